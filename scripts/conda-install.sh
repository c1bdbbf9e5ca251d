#!/usr/bin/env bash
# Builds the program and the Python package, and installs them into the active conda environment,
# which environment.yml has made.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if (($# > 0)) || [[ ! -x ${CONDA_PREFIX:-}/bin/cmake ]]; then
  echo "Usage, in the environment of environment.yml: micromamba run --name bassir $0" >&2
  exit 2
fi
build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
configure -DBUILD_TESTING=OFF -DCMAKE_PREFIX_PATH="$CONDA_PREFIX" \
  -DCMAKE_INSTALL_PREFIX="$CONDA_PREFIX" -DCMAKE_INSTALL_LIBDIR=lib
compile
cmake --install "$build" >/dev/null
CMAKE_BUILD_PARALLEL_LEVEL=$(job_count) "$CONDA_PREFIX/bin/python" -m pip install \
  --no-build-isolation --no-deps --no-index "$root"
