#!/usr/bin/env bash
# Installs what is missing, builds, and runs an experiment.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if (($# == 0)); then
  echo "Usage: $0 EXPERIMENT.yaml [options of bassir run]" >&2
  exit 2
fi
build_program
exec "$build/bin/bassir" run "$@"
