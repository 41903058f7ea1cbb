# Sourced by the tests that are scripts. Each test is a function, run in a folder of its own.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "$*"
  exit 1
}

# exits CODE COMMAND...: leaves the command's output in ./out and ./err.
exits() {
  local status=0
  "${@:2}" >out 2>err </dev/null || status=$?
  ((status == $1)) || fail "${*:2}: exit code $status, not $1"$'\n'"$(tail -n 30 out err)"
}

# holds FILTER FILE...: jq finds the filter true of each file.
holds() {
  local file
  for file in "${@:2}"; do
    [[ $(jq "$1" "$file") == true ]] || fail "$file: not so: $1"$'\n'"$(head -c 3000 "$file")"
  done
}

# says PATTERN FILE
says() { grep -qE -- "$1" "$2" || fail "$2 lacks \"$1\":"$'\n'"$(tail -n 30 "$2")"; }

# eventually COMMAND...: waits for it to succeed.
eventually() {
  local end=$((SECONDS + 180))
  until ("$@") >/dev/null 2>&1; do
    ((SECONDS < end)) || fail "it never came to pass: $*"
    sleep 0.2
  done
}

# ends_with CODE: waits for the last background job.
ends_with() {
  local status=0
  wait $! || status=$?
  ((status == $1)) || fail "exit code $status, not $1"$'\n'"$(tail -n 30 out err)"
}

# A failed test must not leave a campaign running.
stop_jobs() { for job in $(jobs -p); do kill "$job" 2>/dev/null || true; done; }

# run_test NAME: prints its outcome, and leaves a mark if it passed.
run_test() {
  local status start=$SECONDS
  mkdir "$scratch/$1"
  # Not as a condition, in which bash would ignore `set -e`.
  set +e
  (set -e && trap stop_jobs EXIT && cd "$scratch/$1" && "test_$1") >"$scratch/$1.log" 2>&1
  status=$?
  set -e
  if ((status == 0)); then
    touch "$scratch/$1.passed"
    echo "ok    $1 ($((SECONDS - start))s)"
  else
    echo "FAIL  $1"$'\n'"$(sed 's/^/      /' "$scratch/$1.log")"
  fi
}

# run_tests [NAME...]: those named, or every function whose name starts with test_. They run one
# after another, unless $at_once allows more.
run_tests() {
  local name passed
  # shellcheck disable=SC2046
  (($# > 0)) || set -- $(compgen -A function test_ | cut -c6-)
  for name; do
    if ((${at_once:-1} == 1)); then
      run_test "$name" # a background job would ignore the SIGINT that some tests send
    else
      while (($(jobs -rp | wc -l) >= at_once)); do wait -n || true; done
      run_test "$name" &
    fi
  done
  ((${at_once:-1} == 1)) || wait
  passed=$(find "$scratch" -maxdepth 1 -name '*.passed' | wc -l)
  echo "$passed passed, $(($# - passed)) failed"
  ((passed == $#))
}
