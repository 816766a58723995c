#!/usr/bin/env bash
# The batch script of submit.sh: job.sh SHARDS COMMAND... runs the command as this
# array task's shard, or as it is for 0 shards.
set -euo pipefail

shards=$1
shift
if ((shards > 0)); then
  set -- "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards"
fi
exec "$@"
