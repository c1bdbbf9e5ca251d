"""Runs the built program, alone or under mpirun, and compares result files."""

import functools
import os
import subprocess
from pathlib import Path

import h5py
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("BASSIR_BINARY", ROOT / "build/bin/bassir")).resolve()
MPIEXEC = os.environ.get("BASSIR_MPIEXEC") or "mpirun"
TIMEOUT = 300  # only ends a hang

LOOPBACK_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}


@functools.lru_cache(maxsize=None)
def mpirun_options():
    version = subprocess.run([MPIEXEC, "--version"], capture_output=True, text=True).stdout
    is_open_mpi = "Open MPI" in version or "OpenRTE" in version
    return ["--oversubscribe", "--bind-to", "none"] if is_open_mpi else []


def environment(extra=None):
    """Ours, less any Slurm job that the tests themselves run in."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("SLURM")}
    return {**inherited, **LOOPBACK_MPI, **(extra or {})}


class Bassir:
    """The program in one folder. `ranks=N` starts it under mpirun; `env` adds variables."""

    def __init__(self, folder):
        self.folder = folder
        self.started = []

    def write(self, name, text):
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def start(self, *arguments, ranks=None, env=None, program=BINARY, **popen):
        """Starts it in the background. It is ended with the test."""
        launcher = [MPIEXEC, *mpirun_options(), "-np", ranks] if ranks else []
        defaults = dict(stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                        cwd=self.folder, env=environment(env), encoding="utf-8", errors="replace")
        command = [str(word) for word in [*launcher, program, *arguments]]
        self.started.append(subprocess.Popen(command, **{**defaults, **popen}))
        return self.started[-1]

    def __call__(self, *arguments, code=0, **options):
        """Runs it to its end, and asserts the exit code unless `code` is None."""
        process = self.start(*arguments, **options)
        stdout, stderr = process.communicate(timeout=TIMEOUT)
        assert code is None or process.returncode == code, f"{process.args}\n{stdout}\n{stderr}"
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def run(self, experiment, *arguments, name="out", **options):
        """Runs the experiment with this text, and returns the path of its result."""
        self("run", self.write(f"{name}.yaml", experiment), *arguments, **options)
        return self.folder / f"{name}.h5"

    def end_all(self):
        for process in self.started:
            process.terminate()  # mpirun passes this on to its ranks; SIGKILL would orphan them
            try:
                process.wait(timeout=10)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def contents(path):
    """The datasets of a result by name, but for those that tell which runs made it."""
    found = {}

    def visit(name, item):
        if isinstance(item, h5py.Dataset) and not name.startswith(("runs/", "text/")):
            found[name] = item.asstr()[()] if h5py.check_string_dtype(item.dtype) else item[()]

    with h5py.File(path, "r") as file:
        file.visititems(visit)
    return found


def bits(array):
    return array.dtype, array.shape, array.tolist() if array.dtype == object else array.tobytes()


def differences(path, other_path):
    """The names of the datasets that differ in any bit, or that one file lacks."""
    one, other = contents(path), contents(other_path)
    absent = np.array([None])
    return [name for name in sorted({*one, *other})
            if bits(one.get(name, absent)) != bits(other.get(name, absent))]


def assert_same_bits(path, other_path):
    assert differences(path, other_path) == []


def biased_by_release_1_0(bassir):
    """A result that says that its second cell was run in too coarse a precision."""
    path = bassir.run("replicas: 64\ntime: [1e8]\nheterogeneity: {distribution: lognormal}\n"
                      "grid: {network: complete, M: 10, p: 1e-9, q: 2, r: 1, eta: [0, 0.5]}\n")
    with h5py.File(path, "r+") as file:
        file.attrs.modify("stream_version", 1)
    return path
