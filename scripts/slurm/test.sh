#!/usr/bin/env bash
# Tests submit.sh against a real Slurm of one node, which it starts on loopback with
# its own key, ports and folders, and stops again. It runs the smoke profile in
# shards, requeues one halfway, and checks the merged results.
#
# It installs nothing. On Debian it needs: slurmctld slurmd slurm-client munge iproute2
# REPRODUCE names the program (default bin/reproduce), and PORT the first of two ports.
set -euo pipefail

PATH=$PATH:/usr/sbin
shards=3
port=${PORT:-26817}
scripts=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

fail() {
  echo "test.sh: $*" >&2
  exit 1
}

for program in slurmctld slurmd sbatch munged mungekey ss; do
  command -v "$program" >/dev/null ||
    fail "$program is missing; on Debian: apt-get install slurmctld slurmd slurm-client munge iproute2"
done
REPRODUCE=$(command -v "${REPRODUCE:-bin/reproduce}") || fail "build bin/reproduce, or set REPRODUCE"
REPRODUCE=$(realpath "$REPRODUCE")

# Slurm can bind only to the address of the host's name. Where that is not loopback,
# the test goes on under the name localhost, in a namespace of its own.
if [[ $(getent ahostsv4 "$(hostname)") != 127.* ]]; then
  [[ $(hostname) != localhost ]] || fail "localhost does not resolve to loopback"
  namespace=(unshare --uts)
  ((EUID == 0)) || namespace+=(--map-root-user)
  "${namespace[@]}" true || fail "the name $(hostname) does not resolve to loopback, and unshare cannot change it"
  exec "${namespace[@]}" bash -c 'hostname localhost && exec "$@"' - "$scripts/test.sh"
fi
node=$(hostname -s)
read -r address _ < <(getent ahostsv4 "$(hostname)")

work=$(mktemp -d)
chmod 755 "$work" # munged wants its socket within everyone's reach
mkdir "$work/state" "$work/spool"
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}" PLOTS
export SLURM_CONF=$work/slurm.conf VELOPIR_OFFLINE=1 REPRODUCE
daemons=()
started=false

# await SECONDS WHAT COMMAND... waits until the command succeeds.
await() {
  local deadline=$((SECONDS + $1)) what=$2
  shift 2
  until "$@"; do
    ((SECONDS < deadline)) || fail "timed out waiting for $what"
    sleep 0.2
  done
}

queue_is_empty() {
  local jobs
  jobs=$(squeue --noheader) && [[ -z $jobs ]]
}

stop() {
  local status=$?
  if $started; then
    scancel --user="$(id -un)" || true
    (await 30 "the jobs to end" queue_is_empty) || true
  fi
  if ((${#daemons[@]} > 0)); then
    kill "${daemons[@]}" 2>/dev/null || true
    wait "${daemons[@]}" || true
  fi
  ((status == 0)) || tail -n 20 "$work"/*.log "$work"/results/smoke/logs/*.log >&2 || true
  rm -rf "$work"
}
trap stop EXIT

cat >"$SLURM_CONF" <<CONF
ClusterName=velopir
SlurmctldHost=$node($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
# A requeued job waits until its credential has expired.
AuthInfo=socket=$work/munge.socket,cred_expire=10
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=$address CPUs=$(nproc) RealMemory=4096
PartitionName=test Nodes=$node Default=YES State=UP
CONF

[[ -z $(ss -Hltn "( sport = :$port or sport = :$((port + 1)) )") ]] || fail "port $port or $((port + 1)) is taken; set PORT"
mungekey --create --keyfile="$work/munge.key"
munged --foreground --socket="$work/munge.socket" --key-file="$work/munge.key" --pid-file="$work/munged.pid" \
  --seed-file="$work/munged.seed" --origin="$address" >"$work/munged.log" 2>&1 &
daemons+=($!)
await 10 munged test -S "$work/munge.socket"
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N "$node" >"$work/slurmd.log" 2>&1 &
daemons+=($!)

node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
await 60 "the node" node_is_idle
started=true
listeners=$(ss -Hltn "( sport = :$port or sport = :$((port + 1)) )" | awk '{print $4}')
[[ $(grep -c '^127\.' <<<"$listeners") == 2 && $(wc -l <<<"$listeners") == 2 ]] || fail "Slurm listens on: $listeners"
echo "Slurm is up on" "${listeners//$'\n'/ and }"

cd "$work"
results=results/smoke
PROFILE=smoke SHARDS=$shards RESULTS=$results "$scripts/submit.sh" | tee submitted
read -r _ _ _ array _ <submitted
limits=$(squeue --noheader --jobs="${array}_$shards" --format='%l %m')
[[ $limits =~ ^[0-9:]+\ [1-9] ]] || fail "a shard has no time limit or no memory: $limits"

# samples FOLDER... prints each sample on disk with its file's name.
samples() { find "$@" -maxdepth 1 -name '*.csv' -exec awk 'FNR > 1 {print FILENAME "," $0}' {} + 2>/dev/null | sort; }
first=$results/shard-1-of-$shards
has_begun() { (($(samples "$first" | wc -l) >= 2)); }
await 120 "the first samples" has_begun
samples "$first" >before
scontrol requeue "${array}_1"
await 900 "the jobs" queue_is_empty

log=$results/logs/shard-1.log
if ! grep -q '^Interrupted' "$log" || ! grep -q 'on disk already' "$log"; then
  fail "shard 1 was not stopped and resumed"
fi
[[ -z $(samples "$first" | comm -13 - before) ]] || fail "samples from before the requeue were lost"
for shard in $(seq "$shards"); do
  grep -q "^Shard $shard/$shards is done" "$results/logs/shard-$shard.log" || fail "shard $shard did not finish"
done
taken=$(samples "$results"/shard-* | wc -l)
planned=$("$REPRODUCE" run --profile smoke --results none --dry-run 2>/dev/null | awk '/^In all:/ {print $3}')
((taken == planned)) || fail "the shards took $taken samples, but the profile has $planned"

# The report refuses doubled samples, and must be what all the shards give now.
[[ -s $results/report.html ]] || fail "the report job wrote no report"
cp "$results/report.html" by-job.html
"$REPRODUCE" report --profile smoke >/dev/null
cmp "$results/report.html" by-job.html || fail "the report job did not see every sample"
rm -r "$results/shard-2-of-$shards"
"$REPRODUCE" report --profile smoke >without-2
grep -q "lacks shard 2/$shards" without-2 || fail "the report does not name a missing shard"

echo "Passed: $taken samples in $shards shards, with one requeue."
