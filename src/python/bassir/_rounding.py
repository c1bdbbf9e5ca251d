"""Warns of the cells that release 1.0 may have biased.

Only compiled code knows which cells they are. The package has its own, and the bassir-plot that
comes with the program asks that.
"""

from __future__ import annotations

import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np

from ._contents import Contents


def _of_package(contents: Contents) -> str:
    from . import _core

    arrays = {name: one.values for name, one in contents.variables.items()}
    return _core.rounding_warning(contents.by_cell(), np.ascontiguousarray(arrays["t"], float),
                                  list(arrays.get("node_time", [])),
                                  contents.attributes["stream_version"])


def _of_program(contents: Contents, path: Path, program: str) -> str:
    try:
        said = subprocess.run([program, "export", path.absolute()], stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, errors="replace", check=True).stderr
    except (OSError, subprocess.CalledProcessError):
        # Drawing must not depend on it: a login node may lack the program's libraries.
        if not contents.attributes["program_version"].startswith("1.0"):
            return ""
        return f"bassir 1.0 may have biased some cells, and {program} failed to tell which"
    warnings = (line.partition("warning: ")[2] for line in said.splitlines())
    return next((text for text in warnings if "since bassir 1.0" in text), "")


def with_rounding_warning(contents: Contents, path: Path, program: str | None = None) -> Contents:
    """As an attribute, so that it stays with a dataset until that is drawn."""
    text = _of_program(contents, path, program) if program else _of_package(contents)
    if not text:
        return contents
    return replace(contents, attributes={**contents.attributes, "rounding_warning": text})
