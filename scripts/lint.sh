#!/usr/bin/env bash
# Checks the format of all code, and runs the linters on it.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages run plot test benchmark lint
# clang-tidy needs each file's own command; this also shows that each compiles by itself.
build=$root/build-lint
configure -DBUILD_TESTING=ON -DCMAKE_UNITY_BUILD=OFF
compile bassir_commit
cd "$root"

files() { git ls-files --cached --others --exclude-standard -- "$@"; }

# written_in SUFFIX INTERPRETER: by the name, or by the first line.
written_in() {
  { files "*.$1"; git grep --untracked -n "^#!.*$2" | sed -n 's/:1:#!.*//p'; } | sort -u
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
lint flake8 < <(written_in py python)
lint mypy --strict --ignore-missing-imports < <(files '*.py' ':!tests/')

xargs_options=(-n 1 -P "$(job_count)")
lint clang-tidy -p "$build" --quiet --extra-arg=-fno-caret-diagnostics < <(files '*.cpp')

if ((${#failed[@]} > 0)); then
  echo "Failed: ${failed[*]}" >&2
  exit 1
fi
