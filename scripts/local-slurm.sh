#!/usr/bin/env bash
# Runs a command beside a one-node Slurm that listens on loopback only, and stops it afterwards.
# Needs root, and Debian's slurmctld, slurmd, slurm-client and munge. The cluster test uses it.
set -euo pipefail

home="$(mktemp -d)"
chmod 755 "$home"
daemons=()
stop() {
  [ ${#daemons[@]} -eq 0 ] || kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$home"
}
trap stop EXIT

export SLURM_CONF="$home/slurm.conf" BITTRUE_TEST_SLURM=1
cat >"$SLURM_CONF" <<CONF
ClusterName=bittrue
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$home/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=local Nodes=localhost Default=YES
CONF

# Slurm binds to whatever the host's name resolves to, so its daemons get a name of their own: localhost.
as_localhost() { exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$@"; }

(umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
munged --foreground --force --key-file "$home/munge.key" --socket "$home/munge.socket" \
  --pid-file "$home/munge.pid" --seed-file "$home/munge.seed" >"$home/munged.log" 2>&1 &
daemons+=($!)
for _ in $(seq 50); do [ -S "$home/munge.socket" ] || sleep 0.1; done
as_localhost slurmctld -D >"$home/slurmctld.log" 2>&1 &
daemons+=($!)
as_localhost slurmd -D -N localhost >"$home/slurmd.log" 2>&1 &
daemons+=($!)

for _ in $(seq 60); do
  if [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; then
    "$@"
    exit
  fi
  sleep 0.5
done
echo "Slurm did not come up:" >&2
tail -n 20 "$home"/*.log >&2
exit 1
