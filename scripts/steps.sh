# For scripts to source: runs steps, alone or side by side, and says how long each took.
#
#   step NAME COMMAND...     runs the command now
#   start NAME COMMAND...    runs it in the background, and holds back its output
#   finish NAME...           waits for those steps, and prints their output
#
# A step that fails ends the script, at once or at its `finish`, and the steps that are still running are stopped.
# None of these may be a condition, as in `step … || …`, within which bash passes over failures.

step_logs=$(mktemp -d)

stop_tree() {
  local children child
  children=$(pgrep -P "$1" || true)
  kill "$1" 2>/dev/null || true
  for child in $children; do stop_tree "$child"; done
}

stop_steps() {
  local status=$? file name
  for file in "$step_logs"/*.pid; do
    [[ -f $file ]] || continue
    name=$(basename "$file" .pid)
    [[ -f $step_logs/$name.ended ]] || stop_tree "$(cat "$file")"
    # Nothing would have seen it fail.
    ((status != 0)) || { echo "== $name was started and never finished" >&2; status=1; }
  done
  rm -rf "$step_logs"
  exit $status
}
trap stop_steps EXIT

step() {
  local name=$1 status TIMEFORMAT="== $1: %0R s (CPU %0U + %0S s)"
  shift
  set +e
  time (set -e; "$@")
  status=$?
  set -e
  ((status == 0)) || { echo "== $name FAILED" >&2; exit $status; }
}

start() {
  local files=$step_logs/$1
  (trap ': >"$files.ended"' EXIT; step "$@") >"$files.log" 2>&1 </dev/null &
  echo $! >"$files.pid"
}

finish() {
  local name status=0
  for name; do
    wait "$(cat "$step_logs/$name.pid")" || status=$?
    rm "$step_logs/$name.pid"
    cat "$step_logs/$name.log" >&2
    ((status == 0)) || exit $status
  done
}
