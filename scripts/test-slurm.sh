#!/bin/sh
# Starts or stops a private Slurm of one node, for tests: test-slurm.sh start|stop FOLDER
#
# Its configuration, key, sockets, state and logs are all in FOLDER, and it listens and talks on loopback only.
# `start` prints the file to name in SLURM_CONF. It exits with 77, saying why, where Slurm cannot run.
set -eu
PATH="$PATH:/usr/sbin:/sbin"
[ $# -eq 2 ] || { echo 'Usage: test-slurm.sh start|stop FOLDER' >&2; exit 2; }
mkdir -p "$2"
home=$(cd "$2" && pwd)
export SLURM_CONF="$home/slurm.conf"

unable() {
  echo "$1" >&2
  exit 77
}

# Repeats a test five times a second, for up to a minute.
await() {
  for _ in $(seq 300); do
    if "$@"; then return 0; fi
    sleep 0.2
  done
  return 1
}

queue_is_empty() { [ -z "$(squeue --noheader 2>/dev/null)" ]; }
node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }
# The folder in its command line shows that a process number is still our daemon's.
is_ours() { grep -qF "$home" "/proc/$1/cmdline" 2>/dev/null; }
has_ended() { ! is_ours "$1"; }

stop() {
  if [ -f "$home/slurmctld.pid" ] && is_ours "$(cat "$home/slurmctld.pid")"; then
    scancel --partition=test || true
    await queue_is_empty || true
  fi
  for daemon in slurmd slurmctld munged; do
    pid=$(cat "$home/$daemon.pid" 2>/dev/null) || continue
    is_ours "$pid" || continue
    kill "$pid"
    await has_ended "$pid" || kill -KILL "$pid"
  done
}

start() {
  for program in munged slurmctld slurmd sbatch node; do
    command -v $program >/dev/null || unable "$program is not installed (Debian: slurm-wlm and munge)."
  done
  case "$home" in *[!A-Za-z0-9/._-]*) unable "Slurm's configuration cannot name $home." ;; esac

  # The daemons bind to the address of the host's name. Where that is not loopback, they get a name of their own.
  host=$(uname -n)
  address=$(getent ahostsv4 "$host" | awk 'NR == 1 { print $1 }')
  case "$address" in
    127.*) ;;
    *)
      [ "$host" != localhost ] && unshare --uts true 2>/dev/null ||
        unable "The name $host is not a loopback address, and cannot be changed for the daemons alone."
      exec unshare --uts sh -c 'hostname localhost && exec sh "$0" start "$1"' "$0" "$home"
      ;;
  esac
  ports=$(node -e '
    const servers = [0, 1].map(() => require("node:net").createServer().listen(0, process.argv[1]));
    Promise.all(servers.map((server) => require("node:events").once(server, "listening"))).then(() => {
      console.log(servers.map((server) => server.address().port).join(" "));
      process.exit();
    });' "$address")

  mkdir -p "$home/state" "$home/spool"
  (umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
  cat >"$SLURM_CONF" <<END
ClusterName=tcgp
SlurmctldHost=${host%%.*}($address)
SlurmctldPort=${ports% *}
SlurmdPort=${ports#* }
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
SlurmctldLogFile=$home/slurmctld.log
SlurmdLogFile=$home/slurmd.log
ProctrackType=proctrack/pgid
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
MessageTimeout=30
NodeName=node NodeHostname=${host%%.*} NodeAddr=$address CPUs=2 RealMemory=16000
PartitionName=test Nodes=node Default=YES State=UP
END

  trap stop EXIT
  munged --force --socket="$home/munge.socket" --key-file="$home/munge.key" --pid-file="$home/munged.pid" \
    --log-file="$home/munged.log" --seed-file="$home/munged.seed" --origin="$address" >&2
  slurmctld -c -f "$SLURM_CONF" >&2
  slurmd -c -N node -f "$SLURM_CONF" >&2
  await node_is_idle || unable "Slurm's daemons did not start: $(tail -qn 3 "$home"/slurm*.log)"
  trap - EXIT
  echo "$SLURM_CONF"
}

case "$1" in
  start | stop) "$1" ;;
  *) exit 2 ;;
esac
