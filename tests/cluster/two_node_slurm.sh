#!/usr/bin/env bash
# two_node_slurm.sh COMMAND...: run the command on the controller of a SLURM cluster with two compute nodes.
# Each host has its own network, name and temporary folder, and nothing outside can see any of them.
# The command may run `node_down NAME` and `node_up NAME`. All daemons end with it.
set -euo pipefail

if [ -z "${CLUSTER:-}" ]; then
    CLUSTER=$(mktemp -d)
    export CLUSTER
    trap 'rm -rf "$CLUSTER"' EXIT
    unshare --net --mount --uts --pid --fork --kill-child --mount-proc bash "$0" "$@"
    exit
fi

chmod 755 "$CLUSTER"
mkdir "$CLUSTER"/{etc,munge,state,tmp}
export TMPDIR=$CLUSTER/tmp
hostname controller
mkdir -p /run/netns
mount -t tmpfs none /run/netns
printf '127.0.0.1 localhost\n192.0.2.10 controller\n192.0.2.1 node1\n192.0.2.2 node2\n' >"$CLUSTER/hosts"
mount --bind "$CLUSTER/hosts" /etc/hosts

ip link set lo up
ip link add switch type bridge
ip address add 192.0.2.10/24 dev switch
ip link set switch up
for number in 1 2; do
    ip netns add "node$number"
    ip link add "port$number" type veth peer name eth0 netns "node$number"
    ip link set "port$number" master switch up
    ip -n "node$number" address add "192.0.2.$number/24" dev eth0
    ip -n "node$number" link set eth0 up
    ip -n "node$number" link set lo up
done

cat >"$CLUSTER/etc/slurm.conf" <<CONF
ClusterName=test
SlurmctldHost=controller
AuthInfo=socket=$CLUSTER/munge/socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SlurmdParameters=config_overrides
SlurmdTimeout=10
ReturnToService=2
SchedulerParameters=sched_interval=1,batch_sched_delay=0
PreemptType=preempt/partition_prio
PreemptMode=CANCEL
KillWait=2
MinJobAge=3600
StateSaveLocation=$CLUSTER/state
SlurmdSpoolDir=$CLUSTER/spool-%n
SlurmctldPidFile=$CLUSTER/slurmctld.pid
SlurmdPidFile=$CLUSTER/slurmd-%n.pid
JobCompType=jobcomp/filetxt
JobCompLoc=$PWD/completed_jobs.txt
NodeName=node[1-2] CPUs=2 RealMemory=16000
PartitionName=usual Nodes=ALL Default=YES PriorityTier=1
PartitionName=urgent Nodes=ALL PriorityTier=2
CONF
# The plugin that starts job steps drops SLURM_CONF, so the file must be in the default place.
mount --bind "$CLUSTER/etc" /etc/slurm

# Each node has its own processes too, so that all of them die together when it is lost.
node_up() {
    nsenter --net="/run/netns/$1" unshare --uts --mount --pid --fork --kill-child --mount-proc \
        bash -c 'hostname "$0"; mount -t tmpfs none "$TMPDIR"; slurmd -D -b -N "$0" & wait' "$1" >>"$1.log" 2>&1 &
    echo $! >"$CLUSTER/$1.pid"
}
node_down() {
    kill -KILL "$(cat "$CLUSTER/$1.pid")"
}
export -f node_up node_down

mungekey --create --keyfile "$CLUSTER/munge/key"
munged --foreground --force --key-file "$CLUSTER/munge/key" --socket "$CLUSTER/munge/socket" \
    --pid-file "$CLUSTER/munge/pid" --seed-file "$CLUSTER/munge/seed" 2>munged.log &
for _ in $(seq 50); do [ -S "$CLUSTER/munge/socket" ] && break || sleep 0.1; done
slurmctld -D >slurmctld.log 2>&1 &
node_up node1
node_up node2
for _ in $(seq 60); do [ "$(sinfo -h -p usual -o '%D %t' 2>/dev/null)" = "2 idle" ] && break || sleep 0.5; done
sinfo -h -p usual -o '%D %t' | grep -qx "2 idle" || { cat node?.log; exit 1; }

"$@"
