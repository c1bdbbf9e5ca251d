#!/usr/bin/env bash
# Runs the tests under ASan and UBSan (address), and the threaded ones under TSan (thread).
# `quick` runs a part of them, and the fuzzers' seeds, under ASan and UBSan.
# Usage: scripts/sanitize.sh [address | thread | quick] [options of ctest]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

# Clang, because only its OpenMP works with TSan. The portable kernels get one lane, since Highway's
# emulated vectors take minutes to compile under the sanitizers.
configure_with() {
  build=$root/build-${1%%,*}
  export BASSIR_SANITIZE=$1
  configure -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DBUILD_TESTING=ON \
    -DBASSIR_SANITIZE="$1" -DCMAKE_BUILD_TYPE=Sanitize \
    -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only -DHWY_BROKEN_EMU128=1"
}

# address TARGETS [options of ctest]
address() {
  configure_with address,undefined
  # shellcheck disable=SC2086
  compile $1
  shift
  export UBSAN_OPTIONS=print_stacktrace=1 LSAN_OPTIONS="suppressions='$root/scripts/leaks.supp'"
  run_tests --label-exclude system "$@"
  # Open MPI leaks from plug-ins that it has unloaded, which no suppression can name.
  ASAN_OPTIONS=detect_leaks=0 run_tests --label-regex system "$@"
}

quick() {
  local units='text|netfile|schedule|results' system='arrays|corners|compatibility'
  local -x GTEST_FILTER='-Random*:RoundTrip*'
  address "bassir fuzz_experiment fuzz_network fuzz_text test_${units//|/ test_}" \
    --tests-regex "^(seeds_.*|$units|system_($system))$" "$@"
}

thread() {
  configure_with thread
  compile bassir test_schedule test_api
  # OpenMP tells TSan how it synchronises through this library, but does not find it by itself.
  local archer
  archer=$(realpath -e "$(clang++ -print-resource-dir)/../../libarcher.so")
  OMP_TOOL_LIBRARIES=$archer TSAN_OPTIONS="ignore_noninstrumented_modules=1 halt_on_error=1" \
    run_tests --tests-regex '^(schedule|api|system_(same_bits|stopping|verify))$' "$@"
}

kind=both
if [[ ${1:--} != -* ]]; then
  kind=$1
  shift
fi
if [[ ! $kind =~ ^(address|thread|quick|both)$ ]]; then
  echo "Usage: $0 [address | thread | quick] [options of ctest]" >&2
  exit 2
fi
install_packages run plot test sanitize
case $kind in
  address | both) address all "$@" ;;&
  thread | both) thread "$@" ;;
  quick) quick "$@" ;;
esac
