#!/usr/bin/env bash
# cancel_and_resubmit.sh SUBMIT: runs the example once straight through, and once with a running task
# cancelled.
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

mkdir stalling
ln -s "$(dirname "${BASH_SOURCE[0]}")/stall_second_shard.sh" stalling/mwcdr
real=$(command -v mwcdr)
read -r _ array _ merge < <(REAL_MWCDR=$real PATH=$PWD/stalling:$PATH "$submit" orbits resumed 3 --keep-thin)
timeout 180 sh -c 'until [ -e stalled ]; do sleep 0.2; done'
scancel "${array}_2"
wait_for mwcdr-grid
find resumed -name '*.nc' >before-resubmitting
scancel "$merge"
"$submit" orbits resumed 3 --keep-thin
wait_for mwcdr-merge
