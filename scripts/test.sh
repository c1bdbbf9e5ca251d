#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests.
# Usage: scripts/test.sh [-DCMAKE_OPTION=VALUE...] [options of ctest]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

options=(-DBUILD_TESTING=ON)
while [[ ${1:-} == -D*=* ]]; do
  options+=("$1")
  shift
done
install_packages run plot test
install_from_pypi
configure "${options[@]}"
compile
run_tests "$@"
