#!/usr/bin/env bash
# submit.sh ARCHIVE OUT SHARDS [FLAG]...
# submit.sh --source NAME [--from M] [--to M] [--keep-downloads DIR]... OUT SHARDS [FLAG]...
#
# Submits a job array that grids the archive into OUT/grids, and a job that merges those into OUT once
# every task has succeeded. The flags go to both, so give only those that they share: --method, --layer
# and --keep-thin. Set the partition, account and so on through Slurm's SBATCH_* variables.
# In the second form each task downloads its own months, and the flags before OUT, each with a value,
# go to the array alone.
#
# After a failed or cancelled task, cancel the waiting merge and run this again: whatever is
# finished is reused. Each task moves aside the grids of its own months whose orbits have left the
# archive, or names them in its log.
set -euo pipefail
inputs=()
while [[ ${1-} == --* ]] && (($# > 1)); do
  if [[ $1 == *=* ]]; then inputs+=("$1"); else inputs+=("$1=$2") && shift; fi
  shift
done
if ((${#inputs[@]} == 0 && $# > 0)); then inputs=("$1") && shift; fi
if (($# < 2)); then
  echo "usage: submit.sh ARCHIVE OUT SHARDS [FLAG]..." >&2
  echo "       submit.sh --source NAME [--from M] [--to M] OUT SHARDS [FLAG]..." >&2
  exit 2
fi
here=$(dirname "${BASH_SOURCE[0]}")
out=$1 shards=$2
shift 2

mkdir -p "$out/logs"
array=$(sbatch --parsable --array="1-$shards" --output="$out/logs/grid-%A_%a.log" \
  "$here/grid.sbatch" "${inputs[0]}" "$out" "$shards" "${inputs[@]:1}" "$@")
merge=$(sbatch --parsable --dependency="afterok:${array%%;*}" --output="$out/logs/merge-%j.log" \
  "$here/merge.sbatch" "$out" "$@")
echo "grid ${array%%;*} merge ${merge%%;*}"
