#!/usr/bin/env bash
# Submits a profile to Slurm: an array with a job for each shard, and the report as
# a job that depends on it. Arguments go to `reproduce run`. See docs/cluster.md.
set -euo pipefail

profile=${PROFILE:-quick}
shards=${SHARDS:-4}
results=${RESULTS:-results/$profile}
read -ra sbatch_options <<<"${SBATCH_OPTIONS:-}"

fail() {
  echo "submit.sh: $*" >&2
  exit 1
}

command -v sbatch >/dev/null || fail "sbatch is not on the PATH; run this on the cluster's login node"
reproduce=$(command -v "${REPRODUCE:-bin/reproduce}") || fail "no program ${REPRODUCE:-bin/reproduce}; build it, or set REPRODUCE"
[[ $reproduce == /* ]] || reproduce=$PWD/$reproduce
[[ $shards =~ ^[1-9][0-9]*$ ]] || fail "SHARDS must be a whole number from 1, not '$shards'"

fetch=true
for argument; do
  case ${argument%%=*} in
  --fresh) fail "--fresh would discard a shard's samples at each requeue; remove $results, or set RESULTS" ;;
  --profile | --results | --plots | --shard) fail "set PROFILE, RESULTS, PLOTS or SHARDS in place of $argument" ;;
  --data | --offline) fetch=false ;;
  esac
done

# The datasets are fetched once, here, so that every shard sees the same data.
if $fetch; then
  "$reproduce" datasets >/dev/null
fi
# A mistake shows now, not after the queue. The folder is one that holds nothing,
# as this node need not be of the kind that took the samples so far.
"$reproduce" run "$@" --offline --profile "$profile" --results "$results/none" --shard "1/$shards" --dry-run >/dev/null

mkdir -p "$results/logs"
logs=${results//%/%%}/logs
job=$(dirname "${BASH_SOURCE[0]}")/job.sh
folders=(--profile "$profile" --results "$results" ${PLOTS:+--plots "$PLOTS"})

# A node to itself keeps other jobs out of a shard's timings.
array=$(sbatch --parsable --job-name=velopir --array="1-$shards" --nodes=1 --exclusive --requeue \
  --open-mode=append --output="$logs/shard-%a.log" ${sbatch_options[@]+"${sbatch_options[@]}"} \
  "$job" "$shards" "$reproduce" run "$@" --offline "${folders[@]}")
array=${array%%;*}
# The report also runs after a shard has failed, and names what is missing.
report=$(sbatch --parsable --job-name=velopir-report --dependency="afterany:$array" \
  --output="$logs/report.log" ${sbatch_options[@]+"${sbatch_options[@]}"} \
  "$job" 0 "$reproduce" report "${folders[@]}")

echo "Submitted job array $array with $shards shards, and report job ${report%%;*}."
echo "The logs are in $results/logs; the report will be $results/report.html."
