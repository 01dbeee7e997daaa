#!/bin/bash
# Run a command against a real one-node Slurm that only it can reach, then stop the daemons.
#   with-slurm.sh COMMAND [ARG ...]
# Needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2. There is no
# accounting, so no sacct, and an array may have four tasks, so that the limit is met in tests.
set -eu
PATH=$PATH:/usr/sbin:/sbin
for tool in slurmctld slurmd sbatch munged ip unshare; do
  command -v "$tool" >/dev/null || { echo "$0 needs $tool" >&2; exit 2; }
done
[ "$(id -u)" = 0 ] || { echo "$0 needs root, for a network of its own" >&2; exit 2; }
if [ -z "${IN_OWN_NETWORK:-}" ]; then
  IN_OWN_NETWORK=1 exec unshare --net "$0" "$@"
fi
ip link set lo up
ip addr add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, getaddrinfo resolves nothing

dir=$(mktemp -d) host=$(hostname -s) daemons=()
chmod 755 "$dir"
mkdir "$dir/state" "$dir/spool"
trap 'kill "${daemons[@]}"; wait; rm -rf "$dir"' EXIT
export SLURM_CONF=$dir/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$dir/munge.sock
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=4
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=main Nodes=$host Default=YES MaxTime=60 State=UP
CONF

mungekey --create --keyfile="$dir/munge.key"
munged -F --key-file="$dir/munge.key" --socket="$dir/munge.sock" --pid-file="$dir/munge.pid" \
  --seed-file="$dir/munge.seed" >"$dir/munged.log" 2>&1 &
daemons+=($!)
for _ in $(seq 50); do [ -S "$dir/munge.sock" ] && break; sleep 0.1; done
slurmctld -D >"$dir/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$dir/slurmd.log" 2>&1 &
daemons+=($!)
for _ in $(seq 30); do
  if [ "$(timeout 5 sinfo -h -o %T 2>/dev/null)" = idle ]; then
    "$@"
    exit
  fi
  sleep 1
done
echo "Slurm did not come up:" >&2
tail -n 5 "$dir"/*.log >&2
exit 1
