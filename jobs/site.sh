# shellcheck shell=bash
# ==================================== SITE SETTINGS ====================================
# The one place for what depends on your cluster. The submit command reads this file, or the one
# that BASSIR_SITE names, and its jobs inherit the environment that it leaves.

# The modules that bassir was built with:
# module load gcc openmpi hdf5

# Defaults for sbatch. Options on the command line override them.
# export SBATCH_ACCOUNT=my-project
# export SBATCH_PARTITION=compute
# export SBATCH_TIMELIMIT=04:00:00

# What starts a job of several ranks: mpirun or srun. The default is mpirun, except for several
# nodes under Debian's Slurm with Open MPI 5, where only srun works.
# export BASSIR_LAUNCHER=srun
# The kind of MPI, for srun; see `srun --mpi=list`. The default is pmix.
# export SLURM_MPI_TYPE=pmi2

# How often a job may requeue itself. The default is 200.
# export BASSIR_MAX_REQUEUES=200
# =======================================================================================
