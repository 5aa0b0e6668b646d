#!/usr/bin/env bash
# one_node_slurm.sh COMMAND...: run the command against a one-node SLURM that only it can see.
set -euo pipefail

if [ -z "${IN_PRIVATE_NAMESPACE:-}" ]; then
    IN_PRIVATE_NAMESPACE=1 exec unshare --net --mount bash "$0" "$@"
fi

state=$(mktemp -d)
daemons=()
stop() {
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$state"
}
trap stop EXIT
chmod 755 "$state"
mkdir "$state"/{etc,munge,state,spool}

ip link set lo up
# getaddrinfo gives nothing unless there is an address besides 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

cat >"$state/etc/slurm.conf" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$state/munge/socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SlurmdParameters=config_overrides
StateSaveLocation=$state/state
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
JobCompType=jobcomp/filetxt
JobCompLoc=$PWD/completed_jobs.txt
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=debug Nodes=ALL Default=YES State=UP
CONF
# The plugin that starts job steps drops SLURM_CONF, so the file must be in the default place.
mount --bind "$state/etc" /etc/slurm

mungekey --create --keyfile "$state/munge/key"
munged --foreground --force --key-file "$state/munge/key" --socket "$state/munge/socket" \
    --pid-file "$state/munge/pid" --seed-file "$state/munge/seed" 2>munged.log &
daemons+=($!)
for _ in $(seq 50); do [ -S "$state/munge/socket" ] && break || sleep 0.1; done
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N localhost >slurmd.log 2>&1 &
daemons+=($!)
for _ in $(seq 60); do [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ] && break || sleep 0.5; done

"$@"
