#!/bin/bash
# Joins the shards of array.sbatch into NAME.h5, and logs the verdicts. Site settings are in site.sh.
#
#   sbatch --dependency=afterok:ARRAY_ID jobs/merge.sbatch EXPERIMENT.yaml 7 [-o NAME.h5] \
#       [--overwrite]
#
#SBATCH --job-name=bassir
#SBATCH --output=%x-merge-%j.out
#SBATCH --open-mode=append
#SBATCH --kill-on-invalid-dep=yes
set -euo pipefail

experiment=${1:?expected the experiment}
shards=${2:?expected the number of shards}
name=${experiment##*/}
result=./${name%.*}.h5
shift 2
if [[ ${1:-} == -o ]]; then result=${2:?expected the result} && shift 2; fi
bassir=${BASSIR:-$(command -v bassir || echo "$SLURM_SUBMIT_DIR/build/bin/bassir")}

"$bassir" merge "${result%.h5}".shard-*-of-"$shards".h5 -o "$result" "$@"
# Exit code 3 reports a violation, which is a result and not a failure of the job.
"$bassir" check "$result" --brief || (($? == 3))
