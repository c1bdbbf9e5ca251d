#!/bin/bash
# Validates an experiment, freezes it and submits it to Slurm.
# Not -u: module systems read unset variables, and bash before 4.4 takes an empty array for one.
set -eo pipefail

usage() {
  cat <<USAGE
usage: ${0##*/} EXPERIMENT.yaml [options] [sbatch options]

Submits one MPI job that requeues itself until it is done. Submitting again resumes or extends.

  -o RESULT.h5     the result (default: the experiment's name with .h5, in this folder)
  --log FILE       Slurm's log
  --set KEY=VALUE  override a key of the experiment; may be repeated
  --threads N      threads in each rank
  --overwrite      discard an existing result and start again
  --shards N       submit an array of N such jobs, and one that merges their results
  --throttle N     run at most N shards at a time
USAGE
}

refuse() {
  printf '%s: error: %s\n' "${0##*/}" "$1" >&2
  exit 2
}

warn() { printf '%s: warning: %s\n' "${0##*/}" "$1" >&2; }

# Links stay as they are: the name gives the result's, and the folder anchors relative paths.
under() { if [[ $2 == /* ]]; then printf '%s' "$2"; else printf '%s' "$1/$2"; fi; }

count_from() {
  [[ $2 =~ ^0*([1-9][0-9]{0,5})$ ]] || refuse "$1: expected a count from 1 to 999999, not '$2'"
  echo "${BASH_REMATCH[1]}"
}

read_arguments() {
  [[ ${1:-} != -h && ${1:-} != --help ]] || { usage; exit 0; }
  [[ $# -gt 0 && $1 != -* ]] || { usage >&2; exit 2; }
  experiment=$(under "$PWD" "$1")
  shift
  while (($# > 0)); do
    case $1 in
      --shards=* | --set=* | --log=* | --threads=* | --throttle=*)
        set -- "${1%%=*}" "${1#*=}" "${@:2}" && continue ;;
      -o?*) set -- -o "${1#-o}" "${@:2}" && continue ;;
      --set | --log | -o) [[ -n ${2:-} ]] || refuse "$1: expected a value" ;;&
      --set) overrides+=("--set=$2") && shift ;;
      --log) options+=("--output=$2") && shift ;;
      -o) if [[ $2 == *.h5 ]]; then result=$(under "$PWD" "$2"); else options+=(-o "$2"); fi && shift ;;
      --shards) shards=$(count_from "$1" "${2:-}"); shift ;;
      --throttle) throttle=$(count_from "$1" "${2:-}"); shift ;;
      --threads) threads=--threads=$(count_from "$1" "${2:-}"); shift ;;
      --overwrite) overwrite=$1 ;;
      -a* | --array*) refuse "for an array, use --shards N" ;;
      -W | --wait) waits=true last_job_options+=("$1") ;;
      --parsable) submitted='' last_job_options+=("$1") ;;
      *) options+=("$1") ;;
    esac
    shift
  done
  [[ -z $throttle || -n $shards ]] || refuse "--throttle limits an array, so it needs --shards"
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
  local root
  root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
  jobs=$root/jobs
  [[ -f $jobs/run.sbatch ]] || refuse "cannot find the job scripts in $root"
  # shellcheck source=scripts/sbatch-options.sh
  source "$root/scripts/sbatch-options.sh"
  site=$(under "$PWD" "${BASSIR_SITE:-$jobs/site.sh}")
  [[ -f $site ]] || refuse "BASSIR_SITE: there is no file $site"
  # shellcheck source=/dev/null
  source "$site"

  bassir=$(command -v "${BASSIR:-bassir}" || command -v "${BASSIR:-$root/build/bin/bassir}" ||
    command -v "${BASSIR:-$root/../../bin/bassir}") ||
    refuse "found no ${BASSIR:-bassir on PATH or in $root/build/bin}; build or install it first"
  bassir=$(under "$PWD" "$bassir")
}

place_result() {
  folder=$(under "$PWD" "$(value_of D chd chdir SBATCH_CHDIR "${options[@]}")")
  folder=${folder%/}
  : "${result:=$folder/$name.h5}"
  [[ -d ${result%/*}/ && -w ${result%/*}/ ]] || refuse "cannot write the result to ${result%/*}"
  [[ -z $shards || -n $overwrite || ! -e $result ]] ||
    refuse "${result#"$PWD"/} exists, and the merge would not replace it; move it away"
}

# The jobs read this copy, and the last one removes it once the result is complete.
plan_and_freeze() {
  frozen=$(mktemp "${result%/*}/.bassir-frozen-XXXXXX")
  trap 'rm -f "$frozen"' EXIT
  # Of the plan, show the totals, which follow the cells and an empty line.
  totals=$("$bassir" plan "$experiment" "${overrides[@]}" ${threads:+"$threads"} \
    ${shards:+"--shards=$shards"} --freeze "$frozen" | sed '1,/^$/d')
  echo "$totals" >&2
}

keep_frozen() { if $keeps; then trap - EXIT; fi; }

planned() { sed -n "s/^$1: *\([0-9.]* .iB\).*/\1/p" <<<"$totals"; }

check_log() {
  local log=$1 job_name harm path inputs=("$experiment" "$site")
  [[ -n $log ]] || return 0
  while IFS= read -r path; do
    inputs+=("$(under "${experiment%/*}" "${path/#\~\//$HOME/}")")
  done < <(sed -n '/^# input /!q; s/^# input [^ ]* //p' "$frozen")
  job_name=$(value_of J job job-name SBATCH_JOB_NAME "${options[@]}")
  harm=$(harm_of_log "$(glob_for "$(under "${folder//%/%%}" "$log")" "$job_name")" "$result" "${inputs[@]}")
  [[ -z $harm ]] ||
    refuse "Slurm's log '$log' would replace $harm. Name the result with -o RESULT.h5, and give the \
log another name with --log"
}

check_memory() {
  local asked least per_core cores
  asked=$(value_of '' mem mem SBATCH_MEM_PER_NODE "${options[@]}")
  least=$(planned 'least memory')
  if (($(mebibytes "$asked") == 0)); then # which asks for all of the node's
    per_core=$(value_of '' mem-per-c mem-per-cpu SBATCH_MEM_PER_CPU "${options[@]}")
    cores=$(value_of c cpus-per-t cpus-per-task SBATCH_CPUS_PER_TASK "${options[@]}")
    [[ -z $per_core || ! ${cores:=1} =~ ^[1-9][0-9]*$ ]] ||
      (($(mebibytes "$per_core") * cores >= $(mebibytes "$least"))) ||
      warn "--mem-per-cpu=$per_core may be too little: rank 0 needs at least $least"
  elif (($(mebibytes "$asked") < $(mebibytes "$least"))); then
    refuse "--mem=$asked is too little: a job needs at least $least"
  elif (($(mebibytes "$asked") < $(mebibytes "$(planned 'memory per rank')"))); then
    warn "--mem=$asked is less than full speed needs, so a job may use fewer threads or lanes"
  fi
  if (($(mebibytes "$asked") > 0 && $(mebibytes "$asked") < $(mebibytes "$(planned merge)"))); then
    merge_memory=--mem=$(mebibytes "$(planned merge)")M
  fi
}

# script_for JOB ARGUMENTS...: a job script with all that it needs, whatever --export lets through.
script_for() {
  local variable
  sed '/^set /,$d' "$jobs/$1.sbatch"
  printf '%s %q\n' "[[ -n \${BASSIR_JOBS:-} ]] || source" "$site"
  printf 'export SLURM_EXPORT_ENV=ALL BASSIR=%q BASSIR_JOBS=%q\n' "$bassir" "$jobs"
  for variable in BASSIR_LAUNCHER BASSIR_MAX_REQUEUES SLURM_MPI_TYPE; do
    [[ -z ${!variable:-} ]] || printf 'export %s=%q\n' "$variable" "${!variable}"
  done
  if [[ $1 != array ]]; then
    printf 'frozen=%q\n' "$frozen"
    echo "trap 'exit 143' HUP INT TERM; trap '((\$? != 0)) || rm -f \"\$frozen\"' EXIT"
  fi
  printf 'set --' && printf ' %q' "${@:2}" && echo
  sed -n '/^set /,$p' "$jobs/$1.sbatch"
}

# An array that has begun keeps its deal.
deals_whole_cells() {
  local begun=("${result%.h5}".shard-*-of-"$shards".h5)
  if [[ -z $overwrite && -e ${begun[0]} ]]; then
    [[ $("$bassir" status "${begun[0]}") == *"/$shards of whole cells, "* ]]
  else
    [[ $totals == *"--deal whole"* ]]
  fi
}

submit_array() {
  local array
  if deals_whole_cells; then run_options+=(--deal=whole); fi
  array=$(script_for array "$experiment" "$shards" -o "$result" "${run_options[@]}" |
    sbatch --parsable --array="0-$((shards - 1))${throttle:+%$throttle}" "${options[@]}")
  [[ -n $array ]] || return 0 # as after --test-only
  keep_frozen
  echo "$submitted$array"
  script_for merge "$experiment" "$shards" -o "$result" ${overwrite:+"$overwrite"} |
    sbatch "${options[@]}" "${last_job_options[@]}" ${merge_memory:+"$merge_memory"} --nodes=1 \
      --ntasks=1 --dependency="afterok:${array%%;*}"
}

submit_job() {
  if $waits; then keep_frozen; fi
  script_for run "$experiment" -o "$result" "${run_options[@]}" |
    sbatch "${options[@]}" "${last_job_options[@]}"
  keep_frozen
}

shards='' throttle='' threads='' overwrite='' result='' merge_memory=''
submitted='Submitted batch job ' waits=false keeps=true
options=() last_job_options=() overrides=()
read_arguments "$@"
forget_allocation
find_files
[[ -z ${SBATCH_WAIT+set} ]] || waits=true
[[ -z $shards ]] || check_array_size
name=${experiment##*/}
name=${name%.*}
options=(--job-name="$name" --export=ALL "${options[@]}")
place_result
plan_and_freeze
check_log "$(value_of o ou output SBATCH_OUTPUT "${options[@]}")"
check_log "$(value_of e er error SBATCH_ERROR "${options[@]}")"
check_memory
command -v sbatch >/dev/null || refuse "found no sbatch on PATH; without Slurm, use bassir run"

export BASSIR_JOBS=$jobs
run_options=(--frozen "$frozen" "${overrides[@]}" ${threads:+"$threads"} ${overwrite:+"$overwrite"})
[[ " ${options[*]}" != *" --test"* ]] || waits=false keeps=false
if [[ -n $shards ]]; then submit_array; else submit_job; fi

# sbatch --wait exits with 0 for a job that was cancelled before it started, as the merge is when a
# shard fails.
if $waits && [[ -e $frozen ]]; then
  printf '%s: error: %s\n' "${0##*/}" "a job failed or was cancelled, so $result is not complete; \
the logs say why" >&2
  exit 1
fi
