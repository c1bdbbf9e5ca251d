"""The tutorial's commands give the output that it shows."""

import re
import shlex

from harness import BINARY, ROOT


def test_the_tutorial_shows_real_output(bassir):
    page = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
    output, compared = "", 0
    for kind, text in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if kind == "yaml":
            bassir.write("shape.yaml", text)
        elif kind == "sh":
            program, *arguments = shlex.split(text)
            output = bassir(*arguments, program=BINARY.with_name(program)).stdout
        else:
            assert text in output
            compared += 1
    assert compared == 2 and (bassir.folder / "shape-figures/curves.png").exists()
