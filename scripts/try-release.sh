#!/usr/bin/env bash
# Tries this checkout on a fresh Debian, in a chroot. It needs root.
# Usage: scripts/try-release.sh RELEASE [COMMAND...]
# RELEASE is a name such as bookworm, trixie or testing. The default commands are the README's two.
# The system is kept in build-RELEASE/, with the checkout at /bassir; remove it for a fresh start.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if [[ ! ${1:-} =~ ^[a-z]+$ ]] || ((EUID != 0)); then
  echo "Usage, as root: $0 RELEASE [COMMAND...]" >&2
  exit 2
fi
release=$1
shift
(($# > 0)) || set -- sh -c 'scripts/run.sh configs/quickstart.yaml && scripts/test.sh'
system=$root/build-$release

if [[ ! -e $system/bassir ]]; then
  fresh_debian "$release" "$system"
  # Installing Slurm must not start its daemons on this host.
  printf '#!/bin/sh\nexit 101\n' >"$system/usr/sbin/policy-rc.d"
  chmod +x "$system/usr/sbin/policy-rc.d"
  mkdir "$system/bassir"
fi
cp /etc/hosts /etc/resolv.conf "$system/etc/"
# So that pip trusts the mirrors that this host trusts.
certificates=/etc/host-certificates.crt
cp /etc/ssl/certs/ca-certificates.crt "$system$certificates"
# With their times, so that a second try compiles only what has changed.
find "$system/bassir" -mindepth 1 -maxdepth 1 ! -name 'build*' -exec rm -rf {} +
git -C "$root" ls-files -z | tar -C "$root" -c --null --files-from=- | tar -C "$system/bassir" -x

in_debian "$system" /bassir PIP_CERT=$certificates "$@"
