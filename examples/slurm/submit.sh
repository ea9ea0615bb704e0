#!/usr/bin/env bash
# submit.sh ARCHIVE OUT SHARDS [FLAG]...
#
# Submits a job array that grids the archive into OUT/grids, and a job that merges those into OUT once
# every task has succeeded. The flags go to both, so give only those that they share: --method, --layer
# and --keep-thin. Set the partition, account and so on through Slurm's SBATCH_* variables.
#
# After a failed or cancelled task, cancel the waiting merge and run this again: whatever is
# finished is reused. Each task moves aside the grids of its own months whose orbits have left the
# archive, or names them in its log.
set -euo pipefail
if (($# < 3)); then
  echo "usage: submit.sh ARCHIVE OUT SHARDS [FLAG]..." >&2
  exit 2
fi
here=$(dirname "${BASH_SOURCE[0]}")
archive=$1 out=$2 shards=$3
shift 3

mkdir -p "$out/logs"
array=$(sbatch --parsable --array="1-$shards" --output="$out/logs/grid-%A_%a.log" \
  "$here/grid.sbatch" "$archive" "$out" "$shards" "$@")
merge=$(sbatch --parsable --dependency="afterok:${array%%;*}" --output="$out/logs/merge-%j.log" \
  "$here/merge.sbatch" "$out" "$@")
echo "grid ${array%%;*} merge ${merge%%;*}"
