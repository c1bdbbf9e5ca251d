#!/bin/bash
# One MPI job that requeues itself until the experiment is done. Site settings are in site.sh.
#
#   sbatch [sbatch options] jobs/run.sbatch EXPERIMENT.yaml [options of bassir run]
#
# bassir stops by itself before the time limit. The signal covers a site where it cannot learn it.
#SBATCH --job-name=bassir
#SBATCH --output=%x-%j.out
#SBATCH --open-mode=append
#SBATCH --requeue
#SBATCH --signal=B:USR1@60
set -uo pipefail

readonly stopped_early=75
signalled=false
child=
forward() {
  signalled=true
  if [[ -n $child ]]; then kill -USR1 "$child" 2>/dev/null; fi
}
trap forward USR1 TERM

bassir=${BASSIR:-$(command -v bassir || echo "$SLURM_SUBMIT_DIR/build/bin/bassir")}
ranks=${SLURM_NTASKS:-$SLURM_JOB_NUM_NODES}
requeues=${SLURM_RESTART_COUNT:-0}
# In an array, the last task's own id stands for all the tasks.
job=${SLURM_ARRAY_JOB_ID:+${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID}
job=${job:-$SLURM_JOB_ID}

# A requeued job must not discard its own work.
arguments=()
for argument in "$@"; do
  if [[ $argument != --overwrite || $requeues == 0 ]]; then arguments+=("$argument"); fi
done

# srun, which mpirun also uses, does not inherit this from the job.
export SRUN_CPUS_PER_TASK=${SLURM_CPUS_PER_TASK:-1}
if ((ranks == 1)); then
  launcher=(env)
elif [[ ${BASSIR_LAUNCHER:-mpirun} == mpirun ]]; then
  launcher=(mpirun -np "$ranks" --bind-to none)
elif [[ $BASSIR_LAUNCHER == srun ]]; then
  # Killing the ranks that are still leaving would turn exit code 75 into 137.
  launcher=(srun --mpi="${SLURM_MPI_TYPE:-pmix}" --kill-on-bad-exit=0)
else
  echo "BASSIR_LAUNCHER: expected mpirun or srun, not '$BASSIR_LAUNCHER'" >&2
  exit 2
fi

# In the background, since bash runs no trap while it waits for a command in the foreground.
"${launcher[@]}" "$bassir" run "${arguments[@]}" &
child=$!
if $signalled; then forward; fi
while kill -0 "$child" 2>/dev/null; do wait "$child"; done
wait "$child"
code=$?
child=

# A signal that comes before bassir is up kills it, or its launcher.
if $signalled && ((code > 128)); then code=$stopped_early; fi
if ((code != stopped_early)); then exit "$code"; fi

# A job that was cancelled stops in the same way, and must stay cancelled.
if [[ $(squeue --noheader --jobs="$job" --format=%T) =~ COMPLETING|CANCELLED|PENDING ]]; then
  exit "$code"
fi
if ((requeues >= ${BASSIR_MAX_REQUEUES:-200})); then
  echo "Job $job was requeued $requeues times (BASSIR_MAX_REQUEUES); submit it again to go on." >&2
else
  echo "Requeuing job $job." >&2
  scontrol requeue "$job" || echo "Slurm refused; submit the job again to go on." >&2
fi
exit "$code"
