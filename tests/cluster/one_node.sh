#!/usr/bin/env bash
# one_node.sh COMMAND...: starts a Slurm cluster of one node in the current folder, and runs the command
# on it. Run it in namespaces of its own (network, host name and processes), where loopback is the
# only network and the daemons end with it.
set -euo pipefail
PATH=$PATH:/usr/sbin
ip link set lo up
# Without a second address the resolver takes it that there is no IPv4 at all.
ip address add 127.0.0.2/8 dev lo
hostname localhost
mkdir -p state spool
export SLURM_CONF=$PWD/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MpiDefault=none
SlurmUser=root
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=all Nodes=localhost Default=YES State=UP
END
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D -N localhost >slurmd.log 2>&1 &
for _ in {1..300}; do
  if [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; then
    "$@"
    scontrol shutdown
    exit
  fi
  (($(jobs -r | wc -l) == 2)) || break
  sleep 0.2
done
cat slurmctld.log slurmd.log >&2
exit 1
