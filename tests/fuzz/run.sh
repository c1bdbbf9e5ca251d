#!/usr/bin/env bash
# Fuzzes the parsers under ASan and UBSan. What is found is kept in build-fuzz/ for the next run.
# Usage: tests/fuzz/run.sh [SECONDS EACH [TARGET...]]    The targets are the folders in corpus/.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"

seeds=$root/tests/fuzz/corpus
seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]} > 0)) || mapfile -t targets < <(ls "$seeds")
if [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
  echo "Usage: $0 [SECONDS EACH [TARGET...]]" >&2
  exit 2
fi

install_packages run test sanitize
build=$root/build-fuzz
configure -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DBUILD_TESTING=ON -DBASSIR_FUZZ=ON \
  -DBASSIR_SANITIZE=address,undefined -DCMAKE_BUILD_TYPE=Sanitize \
  -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS"
compile fuzz_experiment fuzz_network fuzz_text
for target in "${targets[@]}"; do
  mkdir -p "$build/corpus/$target"
  program=$build/bin/fuzz_$target
  [[ $target == experiment || $target == text ]] || program=$build/bin/fuzz_network
  BASSIR_PARSER=$target "$program" -max_total_time="$seconds" -max_len=2048 -timeout=30 \
    -artifact_prefix="$build/$target-" "$build/corpus/$target" "$seeds/$target"
done
