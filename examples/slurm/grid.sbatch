#!/usr/bin/env bash
# Grids one shard of an archive: a task of the Slurm array that submit.sh starts.
#SBATCH --job-name=mwcdr-grid
#SBATCH --cpus-per-task=1
#SBATCH --mem=1G
# grid.sbatch ARCHIVE OUT SHARDS [FLAG]...; ARCHIVE may be --source=NAME.
archive=$1 out=$2 shards=$3
shift 3

mwcdr grid "$archive" --shard "$SLURM_ARRAY_TASK_ID/$shards" --jobs "$SLURM_CPUS_PER_TASK" \
  -o "$out/grids" "$@"
status=$?
# 3 means done, with the skipped files named in the log. A real archive always has some.
exit $((status == 3 ? 0 : status))
