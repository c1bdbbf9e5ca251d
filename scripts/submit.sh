#!/bin/bash
# Validates an experiment and submits it to Slurm. The result goes to the current folder.
# Not -u: module systems read unset variables, and bash before 4.4 takes an empty array for one.
set -eo pipefail

usage() {
  cat <<USAGE
usage: ${0##*/} EXPERIMENT.yaml [--shards N] [--set KEY=VALUE]... [sbatch options]

Submits one MPI job that requeues itself until it is done, or with --shards, an array of N such
jobs and one that merges their results. Submitting again resumes or extends.
USAGE
}

refuse() {
  printf '%s: error: %s\n' "${0##*/}" "$1" >&2
  exit 2
}

read_arguments() {
  [[ ${1:-} != -h && ${1:-} != --help ]] || { usage; exit 0; }
  [[ $# -gt 0 && $1 != -* ]] || { usage >&2; exit 2; }
  # Links stay as they are: the name gives the result's, and the folder anchors relative paths.
  if [[ $1 == /* ]]; then experiment=$1; else experiment=$PWD/$1; fi
  shift
  while (($# > 0)); do
    case $1 in
      --shards=* | --set=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" && continue ;;
      --shards)
        [[ ${2:-} =~ ^0*([1-9][0-9]{0,5})$ ]] ||
          refuse "--shards: expected a count from 1 to 999999, not '${2:-}'"
        shards=${BASH_REMATCH[1]}
        shift ;;
      --set)
        (($# > 1)) || refuse "--set: expected KEY=VALUE"
        overrides+=("--set=$2")
        shift ;;
      -a* | --array*) refuse "for an array, use --shards N" ;;
      -W | --wait) last_job_options+=("$1") ;;
      --parsable) submitted='' last_job_options+=("$1") ;;
      *) options+=("$1") ;;
    esac
    shift
  done
}

# Inside an allocation, the new job would take the old one's variables for its own.
forget_allocation() {
  [[ -n ${SLURM_JOB_ID:-} ]] || return 0
  local name
  for name in $(compgen -e); do
    case $name in
      SLURM_CONF* | SLURM_CLUSTERS | SLURM_JWT | SLURM_MPI_TYPE | SLURM_TIME_FORMAT) ;;
      SLURM_* | SLURMD_* | SRUN_CPUS_PER_TASK) unset "$name" ;;
    esac
  done
}

# Beyond the site's limits, sbatch would say only that the array is invalid.
check_array_size() {
  local settings pattern limit most=$shards
  settings=$(scontrol show config 2>/dev/null) || return 0
  for pattern in 'MaxArraySize *= *([0-9]+)' 'max_array_tasks=([0-9]+)'; do
    if [[ $settings =~ $pattern ]] && ((BASH_REMATCH[1] < most)); then
      most=${BASH_REMATCH[1]} limit=${pattern%%[ =]*}
    fi
  done
  ((shards <= most)) ||
    refuse "--shards $shards: this cluster allows arrays of at most $most jobs ($limit). Use fewer \
shards with more cores each, or leave --shards out for one MPI job"
}

# The root is that of a checkout, or share/bassir/ in an installation.
find_files() {
  local root site
  root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
  jobs=$root/jobs
  [[ -f $jobs/run.sbatch ]] || refuse "cannot find the job scripts in $root"
  site=${BASSIR_SITE:-$jobs/site.sh}
  [[ -f $site ]] || refuse "BASSIR_SITE: there is no file $site"
  # shellcheck source=/dev/null
  source "$site"

  bassir=$(command -v "${BASSIR:-bassir}" || command -v "${BASSIR:-$root/build/bin/bassir}" ||
    command -v "${BASSIR:-$root/../../bin/bassir}") ||
    refuse "found no ${BASSIR:-bassir on PATH or in $root/build/bin}; build or install it first"
  [[ $bassir == /* ]] || bassir=$PWD/$bassir
  export BASSIR=$bassir BASSIR_JOBS=$jobs
}

submit_array() {
  local array
  [[ ! -e ./$name.h5 ]] || refuse "$name.h5 exists, and the merge would not replace it; move it away"
  array=$(sbatch --parsable --array="0-$((shards - 1))" "${options[@]}" \
    "$jobs/array.sbatch" "$experiment" "$shards" "${overrides[@]}")
  [[ -n $array ]] || return 0 # as after --test-only
  echo "$submitted$array"
  sbatch "${options[@]}" "${last_job_options[@]}" --nodes=1 --ntasks=1 \
    --dependency="afterok:${array%%;*}" "$jobs/merge.sbatch" "$experiment" "$shards"
}

shards='' submitted='Submitted batch job '
options=() last_job_options=() overrides=()
read_arguments "$@"
forget_allocation
find_files
[[ -z $shards ]] || check_array_size
name=${experiment##*/}
name=${name%.*}
options=(--job-name="$name" --export=ALL "${options[@]}")

# Of the plan, show the totals, which follow the cells and an empty line.
"$bassir" plan "$experiment" "${overrides[@]}" | sed '1,/^$/d' >&2
[[ -w . ]] || refuse "cannot write the result to $PWD"
command -v sbatch >/dev/null || refuse "found no sbatch on PATH; without Slurm, use bassir run"

if [[ -n $shards ]]; then
  submit_array
else
  sbatch "${options[@]}" "${last_job_options[@]}" "$jobs/run.sbatch" "$experiment" "${overrides[@]}"
fi
