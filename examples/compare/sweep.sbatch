#!/usr/bin/env bash
#SBATCH --job-name=eon
#SBATCH --output=eon-%A-%a.log
#SBATCH --requeue
#
# Runs a sweep as a Slurm job array, one shard a task. From a folder that all nodes see:
#
#   go build -o compare ./examples/compare
#   sbatch --wait --array=0-7 examples/compare/sweep.sbatch parts -scenario fasa-usnet -requests 1e7
#   ./compare -merge parts/*.jsonl
#
# The array must count from 0 with no gaps. Submitting the same command again finishes
# what a time limit or a failure cut short. Set COMPARE if the program is elsewhere.
set -euo pipefail

dir=${1:?give a folder for the parts, then the flags of compare}
shift
mkdir -p "$dir"
exec "${COMPARE:-./compare}" "$@" \
	-workers "${SLURM_CPUS_PER_TASK:-1}" \
	-shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" \
	-out "$dir/part-$SLURM_ARRAY_TASK_ID.jsonl"
