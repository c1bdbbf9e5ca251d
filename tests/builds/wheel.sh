#!/usr/bin/env bash
# Installs the last commit's Python package in fresh environments: from git, from its source
# distribution, and from its wheel. The wheel also goes to a fresh Debian, which needs root.
# Each must give the bits of build/bin/bassir.
# Usage: tests/builds/wheel.sh [--quick], which leaves out git and Debian.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"

install_packages run wheel
build_program
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH
export PIP_QUIET=1 PIP_COMPILE=0 PIP_DISABLE_PIP_VERSION_CHECK=1

mkdir trial
cp "$root/tests/builds/use_package.py" "$root/tests/fixtures/format-3.yaml" \
  "$root/tests/fixtures/format-1-edges.txt" trial
"$build/bin/bassir" run trial/format-3.yaml -o trial/expected.h5 --quiet >/dev/null

# try_install NAME WHAT
try_install() {
  /usr/bin/python3 -m venv "$1"
  "$1/bin/pip" install "$2"
  "$1/bin/python" trial/use_package.py
}

git clone --quiet "$root" checkout
[[ ${1:-} == --quick ]] || try_install from-git "git+file://$scratch/checkout"

/usr/bin/python3 -m venv tools
tools/bin/pip install build
tools/bin/python -m build --sdist --outdir dist checkout >/dev/null
rm -rf checkout
# pip installs a source distribution by building its wheel.
tools/bin/pip wheel --no-deps --wheel-dir dist dist/bassir-*.tar.gz
try_install from-wheel dist/bassir-*.whl
[[ ${1:-} != --quick ]] || exit 0

# The wheel is for this machine's Python, so the Debian is of its release.
# shellcheck disable=SC1091
fresh_debian "$(source /etc/os-release && echo "$VERSION_CODENAME")" debian --include=python3
tools/bin/pip download --dest debian/wheels pip dist/bassir-*.whl
cp -r trial debian/
# shellcheck disable=SC2016
in_debian debian / sh -ec '
  if command -v gcc || command -v mpirun; then exit 1; fi
  python3 -m venv --without-pip /environment
  /environment/bin/python "$(echo /wheels/pip-*.whl)/pip" install -q --no-index -f /wheels bassir
  /environment/bin/python /trial/use_package.py'
