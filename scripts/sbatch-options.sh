# shellcheck shell=bash
# Sourced by submit.sh: what the options that it hands to sbatch would do.
shopt -s extglob

# value_of LETTER SHORTEST NAME VARIABLE OPTIONS...
# Prints the value that sbatch would take for --NAME, which it lets one cut down to --SHORTEST.
value_of() {
  local letter=$1 shortest=$2 name=$3 value=${!4:-} word
  shift 4
  while (($# > 0)); do
    word=${1%%=*}
    if [[ $word == --$shortest* && --$name == "$word"* ]]; then
      if [[ $1 == *=* ]]; then value=${1#*=}; else value=${2:-} && shift; fi
    elif [[ -n $letter && $1 =~ ^-[HOQsvW]*$letter(.*)$ ]]; then
      if [[ -n ${BASH_REMATCH[1]} ]]; then value=${BASH_REMATCH[1]}; else value=${2:-} && shift; fi
    fi
    shift || break
  done
  printf '%s' "$value"
}

# In MiB, rounded up, from Slurm's "50", "50M" or "2G" and from the plan's "1.3 GiB".
mebibytes() {
  awk -v text="$1" 'BEGIN {
    size = text + 0
    if (match(toupper(text), /[KGT]/)) size *= 1024 ^ (index("KMGT", toupper(substr(text, RSTART, 1))) - 2)
    printf "%.0f", size == int(size) ? size : int(size) + 1 }'
}

# glob_for PATTERN JOB_NAME: matches each name that Slurm can make of the pattern of a log.
glob_for() {
  local rest=$1 glob='' piece text
  # A backslash turns the patterns off, and is dropped.
  if [[ $rest == *\\* ]]; then rest=${rest//%/%%} && rest=${rest//\\/}; fi
  while [[ $rest =~ ^(%[0-9]*[%AaJjNnstux]|.)(.*)$ ]]; do
    piece=${BASH_REMATCH[1]} rest=${BASH_REMATCH[2]}
    case $piece in
      %*[AaJjnt]) glob+='+([0-9])' && continue ;;
      %*N) glob+='+([[:alnum:]-])' && continue ;;
      %*s) text="batch" ;;
      %*u) text=$(id -un) ;;
      %*x) text=$2 ;;
      *) text=${piece: -1} ;;
    esac
    while [[ -n $text ]]; do
      [[ ${text:0:1} != [][*?\\\(\)] ]] || glob+=\\
      glob+=${text:0:1} text=${text:1}
    done
  done
  printf '%s' "$glob"
}

# harm_of_log GLOB RESULT INPUTS...: prints what a log of that name would spoil, if anything.
harm_of_log() {
  local glob=$1 result=$2 file input
  # shellcheck disable=SC2053
  if [[ $glob == *.[hH]5 || $result == $glob ]]; then echo "a result" && return; fi
  while IFS= read -r file; do
    [[ -f $file || -L $file ]] || continue
    for input in "${@:3}"; do
      if [[ $file -ef $input ]]; then echo "the input $input" && return; fi
    done
    if [[ $(readlink -m "$file") == *.[hH]5 ]] || cmp -s -n 4 "$file" <(printf '\x89HDF'); then
      echo "the result $file" && return
    fi
  done < <(compgen -G "$glob")
}
