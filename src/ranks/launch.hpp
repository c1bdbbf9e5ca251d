#pragma once

#include <cstdint>

namespace bassir {

/// How this process was started, as far as its environment tells.
struct Launch {
  bool use_mpi = false;
  std::uint64_t copies = 0;  ///< the processes that the launcher started; 0 if it does not say
};

/// Starting MPI takes a third of a second and can fail without a launcher, so it is done only
/// where there are others to join. Copies that each run a shard may be unconnected on purpose.
/// Throws `InputError` where starting Open MPI would abort without naming the cure.
Launch detect_launch(bool open_mpi, bool sharded);

/// Throws `InputError` if MPI joined fewer ranks than the launcher started.
void require_connected(const Launch& launch, int ranks, bool sharded);

/// Whether standard output ends on a terminal. mpirun gives each rank a terminal of its own,
/// wherever the output goes from there.
bool output_is_terminal();

}  // namespace bassir
