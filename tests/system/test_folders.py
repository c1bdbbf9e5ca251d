"""The build's check that includes run one way."""

import subprocess

import pytest

from harness import ROOT


@pytest.mark.parametrize("file, included, allowed", [
    ("late.cpp", "early/a.hpp", True),
    ("late.cpp", "later/a.hpp", False),
    ("late.cpp", "sys/types.h", True),
    ("second/b.hpp", "late/first/a.hpp", True),
    ("first/a.hpp", "late/second/b.hpp", False),
])
def test_an_include_against_the_order_fails(tmp_path, file, included, allowed):
    for folder in ("early", "late/first", "late/second", "later"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "late" / file).write_text(f'#include "{included}"\n')
    check = subprocess.run(["cmake", f"-DFOLDER={tmp_path / 'late'}", "-DUSES=early",
                            "-DSUBFOLDERS=first,second", "-P", ROOT / "cmake/CheckIncludes.cmake"],
                           capture_output=True, text=True)
    assert (check.returncode == 0) == allowed, check.stderr
    assert (f"late/{file}" in check.stderr) != allowed
