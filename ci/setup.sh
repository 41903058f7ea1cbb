# Sourced by the scripts beside it. Its messages go to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# need GROUP...: installs what ci/packages lists for those groups and this machine lacks.
need() {
  local package sign group missing=() sudo=()
  while read -r package sign group; do
    [[ " $* " == *" $group "* ]] || continue
    if [[ $sign == /* ]]; then
      compgen -G "$sign" >/dev/null || compgen -G "/usr/local${sign#/usr}" >/dev/null ||
        missing+=("$package")
    else
      command -v "$sign" >/dev/null || missing+=("$package")
    fi
  done < <(grep -v '^#' "$root/ci/packages")
  ((${#missing[@]} > 0)) || return 0

  if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get here. Install these (Debian's names) and run this again: ${missing[*]}" >&2
    exit 2
  fi
  echo "Installing: ${missing[*]}" >&2
  (($(id -u) == 0)) || sudo=(sudo)
  {
    "${sudo[@]}" apt-get update -qq &&
      "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
  } >&2 </dev/null || {
    echo "Could not install: ${missing[*]}" >&2
    exit 2
  }
}

# as_command FILE: a short path that runs the program, for the commands that it prints.
as_command() {
  local path
  path=$(realpath --relative-base="$PWD" "$1")
  [[ $path == */* ]] || path=./$path
  echo "$path"
}

# build PRESET [TARGET...]: configures if need be, and builds. Silent if nothing is out of date.
build() {
  local preset=$1 folder=$root/build
  shift
  [[ $preset == default ]] || folder+=/$preset
  mkdir -p "$folder"
  (
    flock 9 # shards that start together must not build together
    [[ -f $folder/build.ninja ]] || cmake -S "$root" --preset "$preset" --log-level WARNING || exit
    if [[ -t 2 ]]; then
      ninja -C "$folder" -j "$(nproc)" "$@"
    else
      ninja -C "$folder" -j "$(nproc)" "$@" |
        { grep -vE '^ninja: (Entering|no work)|Re-checking globbed' || true; }
    fi
  ) 9>"$folder/.lock" >&2 </dev/null || {
    echo "The build failed." >&2
    exit 2
  }
}
