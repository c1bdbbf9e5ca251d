#!/bin/bash
# A job array with a shard in each task. Each requeues itself until it is done, as run.sbatch does,
# and writes NAME.shard-I-of-N.h5. Follow it with merge.sbatch. Site settings are in site.sh.
#
#   sbatch --array=0-6 [sbatch options] jobs/array.sbatch EXPERIMENT.yaml 7 [-o NAME.h5] \
#       [options of bassir run]
#
#SBATCH --job-name=bassir
#SBATCH --output=%x-%A_%a.out
#SBATCH --open-mode=append
#SBATCH --requeue
#SBATCH --signal=B:USR1@60
set -euo pipefail

experiment=${1:?expected the experiment}
shards=${2:?expected the number of shards}
shard=${SLURM_ARRAY_TASK_ID:?submit this script with --array}
name=${experiment##*/}
result=./${name%.*}.h5
shift 2
if [[ ${1:-} == -o ]]; then result=${2:?expected the result} && shift 2; fi

# Slurm runs a copy of this script, so its own path does not lead to the others.
exec bash "${BASSIR_JOBS:-$SLURM_SUBMIT_DIR/jobs}/run.sbatch" "$experiment" "$@" \
  --shard "$shard/$shards" -o "${result%.h5}.shard-$shard-of-$shards.h5"
