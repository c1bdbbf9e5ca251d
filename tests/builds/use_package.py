"""Run by wheel.sh with an installed package, beside a result of the program."""

import ctypes
import os
import re
import subprocess
import sys
import warnings
from importlib import metadata, resources
from pathlib import Path

import bassir

warnings.simplefilter("ignore", UserWarning)
os.chdir(Path(__file__).parent)
assert bassir.__file__.startswith(sys.prefix) and bassir.__version__ == metadata.version("bassir")
assert all(resources.files("bassir").joinpath(name).is_file() for name in ("py.typed", "_core.pyi"))

# The wheel has each library once, with its notice, and under a name that shadows no other's.
package = Path(bassir.__file__).parent
linked = subprocess.run(["ldd", *package.glob("_core*.so")], check=True, capture_output=True,
                        text=True)
paths = [Path(path).resolve() for path in re.findall(r"=> (/\S+)", linked.stdout)]
own = sorted(package.with_name("bassir.libs").resolve().iterdir())
assert own == sorted(path for path in paths if path in own) and own
assert {path.name.split(".")[0] for path in paths if path not in own} <= {
    "libc", "libm", "libgcc_s", "libstdc++", "libz"}, paths
try:
    ctypes.CDLL("libgomp.so.1", os.RTLD_NOLOAD)
except OSError:
    pass
else:
    sys.exit("the wheel's libgomp stands in for any other")
notice = next(file for file in metadata.files("bassir") if file.name == "NOTICE").read_text()
assert len(list((package / "licenses").iterdir())) == notice.count("https://")

shared = dict(p=[0, 0.01], q=0.1, r=0.1, eta=0.5, initial="10%", seeding="degree", M=20,
              influence="count", distribution="two-point", coupling="opposed")
data = bassir.simulate(
    grid=[{"network": [{"type": "watts-strogatz", "rewiring": [0, 0.2]}, "complete"], **shared},
          {"network": Path("format-1-edges.txt"), "p": 0.01, "q": 0.1, "initial": 1}],
    replicas=200, sampling="stratified", resample={"network": False}, time=[0, 10, 30],
    node_times=[10, 40])
expected = bassir.open("expected.h5")
assert expected.program_commit.startswith(data.program_commit)
for name in ("f_mean", "f_sem", "R_mean", "nodes_f_mean", "nodes_f_sem"):
    assert data[name].values.tobytes() == expected[name].values.tobytes(), name

assert bassir.simulate([(0, 1), (1, 2)], p=1, q=1, replicas=2).M == 3
assert bassir.replay(data, 0, 199).equals(bassir.replay(expected, 0, 199))
assert 0 < bassir.theory(0.01, 0.1).t_half_nonspatial < 30
assert bassir.plot(data, max_panels=1)["curves"]._repr_png_()
subprocess.run([Path(sys.executable).with_name("bassir-plot"), "expected.h5", "--format=svg",
                "--max-panels=1"], check=True, stdout=subprocess.DEVNULL)
print(f"bassir {bassir.__version__} works in {sys.prefix}")
