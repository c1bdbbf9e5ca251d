#!/usr/bin/env bash
# Checks the format of all code, and runs the linters on it.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages run plot test lint
build=$root/build-lint
configure -DBUILD_TESTING=ON -DCMAKE_UNITY_BUILD=ON
compile bassir_commit
cd "$root"

files() { git ls-files --cached --others --exclude-standard -- "$@"; }

# written_in SUFFIX INTERPRETER: by the name, or by the first line.
written_in() {
  { files "*.$1"; git grep --untracked -n "^#!.*$2" | sed -n 's/:1:#!.*//p'; } | sort -u
}

# clang-tidy spends its time on headers, so it too reads each folder as one unit. Then come the
# sources that are in no unit.
translation_units() {
  local units
  mapfile -t units < <(sed -n 's|^ *"file": "\(.*/Unity/.*\)",\?$|\1|p' "$build/compile_commands.json")
  printf '%s\n' "${units[@]}"
  files '*.cpp' | grep -vxFf <(sed -n "s|^#include \"$root/\(.*\)\"|\1|p" "${units[@]}")
}

failed=()
# lint COMMAND... runs it on the files that standard input names, and goes on if it fails.
lint() {
  echo "== $1"
  xargs -d '\n' "${xargs_options[@]}" "$@" || failed+=("$1")
}

xargs_options=()
lint clang-format --dry-run --Werror < <(files '*.cpp' '*.hpp')
lint shellcheck --external-sources < <(written_in sh 'sh$')
lint flake8 < <(written_in py python && files '*.pyi')
lint mypy --strict --ignore-missing-imports < <(files '*.py' '*.pyi' ':!tests/')

xargs_options=(-n 1 -P "$(job_count)")
lint clang-tidy -p "$build" --quiet --extra-arg=-fno-caret-diagnostics < <(translation_units)

if ((${#failed[@]} > 0)); then
  echo "Failed: ${failed[*]}" >&2
  exit 1
fi
