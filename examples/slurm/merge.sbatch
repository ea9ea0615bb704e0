#!/usr/bin/env bash
# Merges the grids into records: the Slurm job that follows the array.
#SBATCH --job-name=mwcdr-merge
#SBATCH --cpus-per-task=1
#SBATCH --mem=4G
# merge.sbatch OUT [FLAG]...
set -euo pipefail
out=$1
shift

mwcdr merge "$out/grids" --jobs "$SLURM_CPUS_PER_TASK" -o "$out" "$@"
