#!/usr/bin/env bash
# Measures the figures of docs/methods/performance.md. Let nothing else run meanwhile.
# Usage: scripts/benchmark.sh [PART]..., with the parts that benchmarks/report.py names.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages run plot test
install_from_pypi
configure -DBUILD_TESTING=ON
compile bassir benchmarks bassir_python

if [[ $# == 0 || " $* " == *" release "* ]]; then
  old=$build/last-release
  install_packages release
  [[ -d $old ]] || git -C "$root" archive --prefix=last-release/ 0a1ee0a | tar -x -C "$build"
  root=$old build=$old/build configure -DBUILD_TESTING=OFF
  build=$old/build compile bassir
fi

# All ranks are on this machine.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1 OMPI_MCA_oob_tcp_if_include=lo
python=$(sed -n 's/^BASSIR_TEST_PYTHON:.*=//p' "$build/CMakeCache.txt")
PYTHONPATH=$build/python:$build/pypi exec "$python" -B "$root/benchmarks/report.py" "$build/bin" "$@"
