# shellcheck shell=bash
# Sourced by the other scripts: installing and building. It prints only to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

packages_for() {
  awk -v purposes=" $* " 'index(purposes, " " $1 " ") { for (i = 2; i <= NF; ++i) print $i }' \
    "$root/scripts/packages.txt" | sort -u
}

apt_install() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  if ((EUID != 0)); then
    command -v sudo >/dev/null || return
    as_root=(sudo "${as_root[@]}")
  fi
  # One dead repository fails the update, yet the others may have all that is needed.
  "${as_root[@]}" sh -c 'apt-get update -q; apt-get install -qy --no-install-recommends "$@"' sh "$@"
}

# install_packages PURPOSE...: where it cannot install, it says what is needed and goes on, since a
# cluster's modules may provide it. BASSIR_INSTALL=no installs nothing.
install_packages() {
  local package missing=()
  for package in $(packages_for "$@"); do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if [[ ${BASSIR_INSTALL:-yes} != no ]] && command -v apt-get >/dev/null; then
    echo "Installing ${missing[*]}"
    apt_install "${missing[@]}" && return
  fi
  echo "Going on without these Debian packages; if that fails, install them or their equivalents"
  echo "(see docs/guide/install.md): ${missing[*]}"
} >&2

# fresh_debian RELEASE FOLDER [OPTIONS OF DEBOOTSTRAP...]
fresh_debian() {
  install_packages chroot
  local mirror log
  # The mirror that this host uses, if it has one.
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  log=$(debootstrap --variant=minbase "${@:3}" "$1" "$2" ${mirror:+"$mirror"} 2>&1) ||
    { tail <<<"$log" && return 1; }
} >&2

# in_debian FOLDER WORKING_FOLDER COMMAND...
in_debian() {
  # The mounts end with the namespace. The root is one too, or tests could make none of their own.
  # shellcheck disable=SC2016
  unshare --mount sh -ec '
    mount --bind "$0" "$0"
    for folder in dev proc sys; do mount --rbind "/$folder" "$0/$folder"; done
    start=$1
    shift
    exec chroot "$0" env -i -C "$start" PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LANG=C.UTF-8 "$@"
  ' "$@"
}

# Puts tests/requirements.txt into $build/pypi. Where it cannot, the tests that need them skip.
install_from_pypi() {
  local wanted=$root/tests/requirements.txt python
  [[ ${BASSIR_INSTALL:-yes} != no ]] && ! cmp -s "$wanted" "$build/pypi/requirements.txt" || return 0
  for python in /usr/bin/python3 python3; do
    "$python" -m pip --version >/dev/null 2>&1 || continue
    PIP_ROOT_USER_ACTION=ignore \
      "$python" -m pip install --quiet --no-deps --upgrade --retries 1 --use-pep517 \
      --target "$build/pypi" --requirement "$wanted" && cp "$wanted" "$build/pypi/" && return
    break
  done
  echo "Going on without the Python packages of tests/requirements.txt"
} >&2

# One job for each core, as far as each can have 1.5 GB.
job_count() {
  local cores bytes limit
  cores=$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)
  bytes=$(($(awk '$1 == "MemAvailable:" { print $2 }' /proc/meminfo) * 1024))
  limit=$(cat "/sys/fs/cgroup$(sed -n 's/^0:://p' /proc/self/cgroup)/memory.max" 2>/dev/null) || true
  if [[ $limit =~ ^[0-9]+$ ]] && ((limit < bytes)); then bytes=$limit; fi
  local fit=$((bytes / 1500000000))
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((fit < 1 ? 1 : fit < cores ? fit : cores))}"
}

# configure [CMAKE OPTIONS...]
configure() {
  if [[ -z ${CMAKE_GENERATOR:-} ]] && command -v ninja >/dev/null; then
    local -x CMAKE_GENERATOR=Ninja
  fi
  cmake -S "$root" -B "$build" --log-level=NOTICE "$@"
} >&2

# compile [TARGET...]
compile() {
  cmake --build "$build" --parallel "$(job_count)" --target "${@:-all}"
} >&2

# Leaves the program in $build/bin/bassir.
build_program() {
  install_packages run
  [[ -f $build/build.ninja || -f $build/Makefile ]] || configure -DBUILD_TESTING=OFF
  compile bassir
}

# run_tests [CTEST OPTIONS...]
run_tests() {
  ctest --test-dir "$build" --parallel "$(job_count)" --output-on-failure --no-tests=error \
    --timeout 900 "$@"
}
