#!/bin/bash
# Joins the shards of array.sbatch into NAME.h5, and logs the verdicts. Site settings are in site.sh.
#
#   sbatch --dependency=afterok:ARRAY_ID jobs/merge.sbatch EXPERIMENT.yaml 7
#
#SBATCH --job-name=bassir
#SBATCH --output=%x-merge-%j.out
#SBATCH --kill-on-invalid-dep=yes
set -euo pipefail

experiment=${1:?expected the experiment}
shards=${2:?expected the number of shards}
name=${experiment##*/}
name=./${name%.*}
bassir=${BASSIR:-$(command -v bassir || echo "$SLURM_SUBMIT_DIR/build/bin/bassir")}

"$bassir" merge "$name".shard-*-of-"$shards".h5 -o "$name.h5"
# Exit code 3 reports a violation, which is a result and not a failure of the job.
"$bassir" check "$name.h5" --brief || (($? == 3))
