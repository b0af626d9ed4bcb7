#!/usr/bin/env bash
# Runs a command beside a one-node Slurm of its own. Call it as root, under "unshare --net --uts".
set -euo pipefail
work=$(mktemp -d)
chmod 755 "$work"
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$work"' EXIT

hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # names resolve only if there is an address besides 127.0.0.1
mkdir "$work/state" "$work/spool"
(umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket=$work/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=localhost CPUs=4
PartitionName=all Nodes=localhost Default=YES State=UP
CONF

await() {
  while ((SECONDS < 60)); do
    if "$@"; then return; fi
    sleep 0.2
  done
  tail -n 20 "$work"/*.log >&2
  return 1
}
idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }

munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munged.pid" --seed-file="$work/munged.seed" >"$work/munged.log" 2>&1 &
daemons+=($!)
await test -S "$work/munge.socket"
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$work/slurmd.log" 2>&1 &
daemons+=($!)
await idle
"$@"
