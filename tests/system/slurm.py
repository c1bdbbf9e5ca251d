"""A real Slurm cluster of two nodes, in a network namespace that has only loopback."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from harness import BINARY, ROOT, TIMEOUT, environment
from watching import wait_for

SUBMIT = ROOT / "scripts/submit.sh"
PROGRAMS = ["munged", "slurmctld", "slurmd", "sbatch", "ip", "unshare", "nsenter", "pgrep"]
# mpirun takes a node with any other name for a remote one. The first in order runs the scripts.
HOST = socket.gethostname().split(".")[0]
NODES = [HOST, HOST + "z"]


def why_not():
    """Why this host cannot run the cluster, or None."""
    if os.geteuid() != 0:
        return "a private Slurm needs root"
    if missing := [program for program in PROGRAMS if not shutil.which(program)]:
        return f"not installed: {', '.join(missing)}"
    if subprocess.run(["unshare", "--net", "true"]).returncode != 0:
        return "this host allows no network namespace"
    return None


def configuration(folder):
    settings = {
        "ClusterName": "bassir", "SlurmctldHost": "localhost(127.0.0.1)",
        "SlurmUser": "root", "AuthInfo": f"socket={folder}/munge",
        "CommunicationParameters": "NoCtldInAddrAny,NoInAddrAny",
        "StateSaveLocation": folder, "SlurmdSpoolDir": f"{folder}/%n", "TmpFS": f"{folder}/%n",
        "SlurmctldPidFile": f"{folder}/controller.pid", "SlurmdPidFile": f"{folder}/%n.pid",
        "ProctrackType": "proctrack/linuxproc", "MailProg": "/bin/true",
        "SelectType": "select/cons_tres", "SelectTypeParameters": "CR_CPU",
        "SlurmdParameters": "config_overrides",  # the nodes claim more cores than the host has
        "MaxArraySize": 50,
        "SchedulerParameters": "batch_sched_delay=0,sched_interval=1",
    }
    lines = [f"{key}={value}" for key, value in settings.items()]
    lines += [f"NodeName={node} NodeHostname=localhost NodeAddr=127.0.0.1 Port={7000 + i} CPUs=4 "
              "RealMemory=4000" for i, node in enumerate(NODES)]
    return "\n".join([*lines, "PartitionName=all Nodes=ALL Default=YES State=UP\n"])


class Cluster:
    def __init__(self):
        # A short path, since it holds sockets.
        self.folder = Path(tempfile.mkdtemp(prefix="slurm", dir="/tmp"))
        self.daemons = []
        self.variables = environment({
            "SLURM_CONF": str(self.folder / "slurm.conf"),
            "PATH": f"{BINARY.parent}:{os.environ['PATH']}",
            # Ranks on two nodes of one host would take each other's shared memory.
            "OMPI_MCA_btl": "self,tcp", "OMPI_MCA_btl_tcp_if_include": "lo",
            "PMIX_MCA_gds": "hash"})

    def start(self):
        folder = self.folder
        folder.chmod(0o755)
        (folder / "slurm.conf").write_text(configuration(folder))
        (folder / "key").touch(0o600)
        (folder / "key").write_bytes(os.urandom(64))
        # Name lookups ignore an interface whose only address is 127.0.0.1.
        network = 'ip link set lo up && ip address add 127.0.0.2/8 dev lo && exec "$@"'
        self.spawn("munged", ["unshare", "--net", "sh", "-c", network, "sh", "munged", "-F",
                              f"--socket={folder}/munge", f"--key-file={folder}/key",
                              f"--pid-file={folder}/munged.pid", f"--seed-file={folder}/seed",
                              "--origin=127.0.0.1"])
        wait_for((folder / "munge").exists, self.daemons[0])
        self.spawn("controller", self.inside("slurmctld", "-D"))
        wait_for(lambda: self("ss", "-Hlt").stdout, self.daemons[1])
        for node in NODES:
            (folder / node).mkdir()
            self.spawn(node, self.inside("slurmd", "-D", "-N", node))
        wait_for(lambda: self("sinfo", "-hN", "-o%t").stdout.split() == ["idle", "idle"],
                 self.daemons[-1])

    def stop(self):
        try:
            if len(self.daemons) == 2 + len(NODES):
                self.cancel_all()
        finally:
            for daemon in reversed(self.daemons):
                daemon.kill()
                daemon.wait()
            shutil.rmtree(self.folder, ignore_errors=True)

    def cancel_all(self):
        self("scancel", "--partition=all")
        self.wait_until_empty()

    def wait_until_empty(self):
        wait_for(lambda: not self("squeue", "-h").stdout)

    def inside(self, *command):
        return ["nsenter", "--net", f"--target={self.daemons[0].pid}", *map(str, command)]

    def spawn(self, name, command):
        with open(self.folder / f"{name}.log", "w") as log:
            self.daemons.append(subprocess.Popen(command, env=self.variables, cwd=self.folder,
                                                 stdin=subprocess.DEVNULL, stdout=log, stderr=log))

    def __call__(self, *command, cwd=None, code=0, env=None):
        """Runs a command on the login node, and asserts its exit code unless `code` is None."""
        done = subprocess.run(self.inside(*command), cwd=cwd, env={**self.variables, **(env or {})},
                              stdin=subprocess.DEVNULL, capture_output=True, text=True,
                              timeout=TIMEOUT)
        assert code is None or done.returncode == code, done
        return done

    def state_after(self, job, *passing):
        """The job's first state that is not one of these."""
        def state():
            found = self("squeue", "-h", "--states=all", f"--jobs={job}", "-o%T").stdout.strip()
            return found not in passing and found
        return wait_for(state)

    def end_state(self, job):
        return self.state_after(job, "PENDING", "RUNNING", "COMPLETING")

    def ranks(self, count):
        """The ids of the cluster's bassir processes, once there are so many. Slurm detaches jobs
        from its daemons, so they are known by their network namespace."""
        def found():
            pids = subprocess.run(["pgrep", "--ns", str(self.daemons[0].pid), "--nslist", "net",
                                   "--exact", "bassir"], capture_output=True).stdout.split()
            return len(pids) == count and [int(pid) for pid in pids]
        return wait_for(found)


def submit(cluster, bassir, experiment, *options, name="out", **keywords):
    """Returns the ids of the jobs. The experiment lies in another folder than its result."""
    (bassir.folder / "in").mkdir(exist_ok=True)
    bassir.write(f"in/{name}.yaml", experiment)
    return cluster(SUBMIT, f"in/{name}.yaml", "--parsable", *options, cwd=bassir.folder,
                   **keywords).stdout.split()


def logs(bassir):
    return "".join(path.read_text() for path in sorted(bassir.folder.glob("*.out")))
