bassir_module(runner
              SOURCES checkpoints.cpp coordinator.cpp cores.cpp deadline.cpp follower.cpp
                      forecast.cpp job.cpp launch.cpp ledger.cpp machine.cpp memory.cpp messages.cpp
                      precision.cpp probe.cpp progress.cpp resume.cpp stop_signals.cpp team.cpp
                      time_limit.cpp units.cpp world.cpp
              USES results experiment engine stats text
              PRIVATE MPI::MPI_CXX OpenMP::OpenMP_CXX)
