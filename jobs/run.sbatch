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
requeues=${SLURM_RESTART_COUNT:-0}

# A job that was submitted from inside another inherits the variables of that one's step.
for name in $(compgen -e); do
  case $name in
    PMIX_MCA_* | PMIX_INSTALL_PREFIX) ;;
    PMI_* | PMIX_* | SLURM_STEP* | SLURM_PTY_* | SLURM_CPU_BIND* | SLURM_SRUN_*) unset "$name" ;;
  esac
done

# The tasks that Slurm laid out, from a list such as "2(x3),1".
tasks=0
for group in ${SLURM_TASKS_PER_NODE//,/ }; do
  [[ $group =~ ^([0-9]+)(\(x([0-9]+)\))?$ ]]
  tasks=$((tasks + BASH_REMATCH[1] * ${BASH_REMATCH[3]:-1}))
done
# If no count was asked for, that is one for each core, and any SLURM_NTASKS is inherited. Then each
# node gets one rank.
nodes=$SLURM_JOB_NUM_NODES
if ((tasks != ${SLURM_NTASKS:-0} && tasks != ${SLURM_NTASKS_PER_NODE:-0} * nodes)); then
  tasks=$nodes
  export SLURM_TASKS_PER_NODE="1(x$nodes)" SLURM_NTASKS_PER_NODE=1
fi
export SLURM_NTASKS=$tasks SLURM_NPROCS=$tasks

# A requeued job must not discard its own work. The log gets the brief view, unless one is chosen.
arguments=()
view=(--brief)
for argument in "$@"; do
  if [[ $argument == --brief || $argument == --full ]]; then view=(); fi
  if [[ $argument != --overwrite || $requeues == 0 ]]; then arguments+=("$argument"); fi
done

# With these, srun takes only so many cores for each task, and mpirun uses srun to start one task on
# each other node. Without them, the ranks on a node share all that the job has there.
unset SRUN_CPUS_PER_TASK SLURM_CPUS_PER_TASK SLURM_TRES_PER_TASK
# Open MPI 5.0 cannot read the version of Debian's Slurm, and then starts no rank on another node.
if ((nodes > 1)) && [[ $(srun --version) == slurm-wlm* && $(mpirun --version) == *"(Open MPI) 5."* ]]; then
  : "${BASSIR_LAUNCHER:=srun}"
fi
if ((tasks == 1)); then
  launcher=(env)
elif [[ ${BASSIR_LAUNCHER:-mpirun} == mpirun ]]; then
  launcher=(mpirun -np "$tasks" --bind-to none)
elif [[ $BASSIR_LAUNCHER == srun ]]; then
  # Killing the ranks that are still leaving would turn exit code 75 into 137.
  launcher=(srun --mpi="${SLURM_MPI_TYPE:-pmix}" --kill-on-bad-exit=0 --cpu-bind=none)
else
  echo "BASSIR_LAUNCHER: expected mpirun or srun, not '$BASSIR_LAUNCHER'" >&2
  exit 2
fi

# What comes after a stop is for this script to say.
export BASSIR_REQUEUES=1
# In the background, since bash runs no trap while it waits for a command in the foreground.
"${launcher[@]}" "$bassir" run "${view[@]}" "${arguments[@]}" &
child=$!
if $signalled; then forward; fi
while kill -0 "$child" 2>/dev/null; do wait "$child"; done
wait "$child"
code=$?
child=

# A signal that comes before bassir is up kills it, or its launcher.
if $signalled && ((code > 128)); then code=$stopped_early; fi
if ((code != stopped_early)); then exit "$code"; fi

# This job's state, and its name for scontrol. In an array, the last task's own id stands for all
# the tasks. squeue would not do, since it hides jobs as the user's SQUEUE_ variables say.
ask_slurm() {
  scontrol --all show job "$SLURM_JOB_ID" | awk -F '[ =]+' -v id="$SLURM_JOB_ID" '
    /^JobId=/ { ours = $2 == id; name = $3 == "ArrayJobId" ? $4 "_" $6 : id }
    ours && /^   JobState=/ { print $3, name }'
}
for pause in 0 2 8; do
  sleep "$pause"
  read -r state job < <(ask_slurm) && break
done

# A job that was cancelled stops in the same way, and must stay cancelled.
if [[ -z $state ]]; then
  echo "Slurm does not say whether job $SLURM_JOB_ID was cancelled; submit it again to go on." >&2
elif [[ $state != RUNNING ]]; then
  echo "Job $job is $state, so it does not requeue itself; submit it again to go on." >&2
elif ((requeues >= ${BASSIR_MAX_REQUEUES:-200})); then
  echo "Job $job was requeued $requeues times (BASSIR_MAX_REQUEUES); submit it again to go on." >&2
else
  echo "Requeuing job $job." >&2
  scontrol requeue "$job" || echo "Slurm refused; submit the job again to go on." >&2
fi
exit "$code"
