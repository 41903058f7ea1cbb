#!/usr/bin/env bash
# One task of a Slurm job array: checks one shard. `submit-slurm` submits it.
#SBATCH --job-name=cutpoint
#SBATCH --ntasks=1
set -euo pipefail

program=$1 folder=$2 shards=$3
shift 3

# At the time limit Slurm sends SIGTERM, on which the program saves its progress and prints what it has.
exec "$program" check "$@" --json --out "$folder/failures" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$SLURM_ARRAY_TASK_ID/$shards" >"$folder/shard-$SLURM_ARRAY_TASK_ID.json"
