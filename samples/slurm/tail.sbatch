#!/usr/bin/env bash
# A rare tail in 16 shards. Submit it, and merge once every task has ended:
#
#   sbatch --wait tail.sbatch && fastfade merge part-*.json
#
# To run a lost shard again, name it:
#
#   sbatch --wait --array=5 tail.sbatch 5/16
#
#SBATCH --job-name=fastfade
#SBATCH --array=0-15
#SBATCH --cpus-per-task=4
#SBATCH --time=00:10:00
set -euo pipefail

fastfade tail --model rice --k-factor 4 --rate 100 --threshold-db -10 --horizon 0.1 --steps 100 --at 0.08 \
  --paths "${PATHS:-1e8}" --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "${1:-auto}" --out 'part-{shard}.json'
