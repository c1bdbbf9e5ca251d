#!/usr/bin/env bash
# Builds the engines' tests for AArch64 and runs them under QEMU, with NEON and the portable kernels.
# It replaces libraries by those of ARM, so it runs only in a chroot.
# Usage: scripts/try-release.sh RELEASE tests/builds/aarch64.sh
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"

if [[ $root != /bassir ]]; then
  echo "Usage: scripts/try-release.sh RELEASE tests/builds/aarch64.sh" >&2
  exit 2
fi
dpkg --add-architecture arm64
apt_install cmake ninja-build pkgconf g++-aarch64-linux-gnu qemu-user \
  libcli11-dev nlohmann-json3-dev nettle-dev:arm64 \
  lib{boost,cereal,expat1,fmt,gtest,hdf5,hwy,openmpi,rapidcheck,yaml-cpp}-dev:arm64

build=$root/build-aarch64
export PKG_CONFIG_LIBDIR=/usr/lib/aarch64-linux-gnu/pkgconfig
configure -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
  -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
  -DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64 -DBASSIR_WERROR=ON
compile test_engine test_random
run_tests --tests-regex '^(engine|random)$'
