#!/usr/bin/env bash
# cancel_and_resubmit.sh SUBMIT: runs the example once straight through, and once with a task cancelled.
set -euo pipefail
submit=$1

# Until the queue holds no job of this name.
wait_for() {
  for _ in {1..900}; do
    [[ -n $(squeue --noheader --name="$1") ]] || return 0
    sleep 0.2
  done
  squeue >&2
  return 1
}

"$submit" orbits straight 3 --keep-thin
wait_for mwcdr-merge

# No task can start, and so finish, before it is cancelled.
scontrol update PartitionName=all State=DOWN
read -r _ array _ merge < <("$submit" orbits resumed 3 --keep-thin)
scancel "${array}_2"
scontrol update PartitionName=all State=UP
wait_for mwcdr-grid
find resumed -name '*.nc' >before-resubmitting
scancel "$merge"
"$submit" orbits resumed 3 --keep-thin
wait_for mwcdr-merge
