"""The tutorial's commands give the output that it shows, and the manual's Python runs."""

import re
import shlex
import sys

import pytest

from harness import BINARY, ROOT


def snippets_of(page):
    return re.findall(r"```(\w+)\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


def test_the_tutorial_shows_real_output(bassir):
    output, compared = "", 0
    for kind, text in snippets_of("docs/guide/tutorial.md"):
        if kind == "yaml":
            bassir.write("shape.yaml", text)
        elif kind == "sh":
            program, *arguments = shlex.split(text)
            output = bassir(*arguments, program=BINARY.with_name(program)).stdout
        else:
            assert text in output
            compared += 1
    assert compared == 2 and (bassir.folder / "shape-figures/curves.png").exists()


@pytest.mark.parametrize("page", ["README.md", "docs/guide/python.md", "docs/guide/compare.md",
                                  "docs/guide/fit.md"])
def test_the_python_of_the_manual_runs(bassir, page):
    pytest.importorskip("bassir._core")
    (bassir.folder / "examples").symlink_to(ROOT / "examples")
    script = ""
    for kind, text in snippets_of(page):
        if kind == "python":
            script += text
        elif text.startswith("bassir run"):
            command = [str(BINARY), *shlex.split(text)[1:]]
            script += f"import subprocess; subprocess.run({command}, check=True)\n"
    assert "[" in bassir("-W", "error::UserWarning", "-c", script, program=sys.executable).stdout
