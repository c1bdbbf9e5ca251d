"""Builds as scikit-build-core does, and then puts the shared libraries into the wheel."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from scikit_build_core import build
from scikit_build_core.build import *  # noqa: F401,F403


def _output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def _with_libraries(wheel: Path, scratch: Path) -> Path:
    """auditwheel gives each library a name of its own, so that it shadows no other package's."""
    _output(sys.executable, "-m", "wheel", "unpack", wheel, "--dest", scratch / "open")
    (module,) = scratch.glob("open/*/bassir/_core*.so")
    # auditwheel expects libexpat.so.1 of every system, but takes it along under its full name.
    for name, path in re.findall(r"(libexpat\S*) => (/.*) \(", _output("ldd", module)):
        real_name = os.path.basename(os.path.realpath(path))
        _output("patchelf", "--replace-needed", name, real_name, module)
    _output(sys.executable, "-m", "wheel", "pack", module.parents[1], "--dest-dir", scratch)
    _output(sys.executable, "-m", "auditwheel", "repair", scratch / wheel.name, "--wheel-dir",
            scratch / "whole")
    (whole,) = scratch.glob("whole/*.whl")
    return whole


def build_wheel(wheel_directory: str, config_settings: dict[str, Any] | None = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        plain = scratch / "plain"
        wheel = plain / build.build_wheel(str(plain), config_settings, metadata_directory)
        try:
            wheel = _with_libraries(wheel, scratch)
        except (OSError, subprocess.CalledProcessError) as error:
            # As with a compiler that is newer than any manylinux. The wheel's tag says so too.
            print(f"warning: this wheel needs the libraries of this machine: {error}",
                  file=sys.stderr)
        os.makedirs(wheel_directory, exist_ok=True)
        shutil.copyfile(wheel, Path(wheel_directory, wheel.name))
        return str(wheel.name)
