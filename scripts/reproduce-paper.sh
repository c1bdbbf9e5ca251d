#!/usr/bin/env bash
# Runs the experiments of G. Fibich, "Diffusion of new products with recovering consumers", and
# draws its eight figures. Run it again to go on after an interruption.
set -euo pipefail
export LC_NUMERIC=C

usage="usage: reproduce-paper.sh [FOLDER [OPTIONS OF bassir run...]]
FOLDER defaults to ./paper. BASSIR_BINARY names a bassir to use instead of building one."
case ${1:-} in
  -h | --help) echo "$usage" && exit 0 ;;
  -*) echo "$usage" >&2 && exit 2 ;;
esac
folder=${1:-paper}
shift $(($# > 0))

# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
if [[ -z ${BASSIR_BINARY:-} ]]; then
  install_packages plot
  build_program
fi
bassir=$(command -v "${BASSIR_BINARY:-$build/bin/bassir}")
plot=$(dirname "$bassir")/bassir-plot
"$plot" --help >/dev/null # find a missing Python before the work

# exact OPTIONS...: `bassir theory` for each r on standard input, as one table with r in front.
exact() {
  local r
  while read -r r; do
    "$bassir" theory --p 0.01 --q 0.1 --r "$r" "$@" | sed "1s/^/r,/; 2,\$s/^/$r,/"
  done | awk 'NR == 1 || !/^r,/'
}

mkdir -p "$folder"
for experiment in "$root"/configs/paper/*.yaml; do
  name=$(basename "$experiment" .yaml)
  echo "== $name" >&2
  "$bassir" run "$experiment" -o "$folder/$name.h5" "$@" >"$folder/$name.txt"
done

printf '%s\n' 0 0.001 0.01 0.05 0.2 1 |
  exact --r-nl 0.04 --end 300 --points 301 >"$folder/exact-curves.csv"
awk 'BEGIN { for (i = 0; i <= 160; ++i) print 10 ^ (i / 40 - 3) }' |
  exact --end 1 --points 2 >"$folder/exact-half-lives.csv"

"$plot" --paper "$folder"
