#include "runner/launch.hpp"

#include <fmt/core.h>

#include <cstdio>

#include "base/error.hpp"
#include "runner/environment.hpp"

namespace bassir {
namespace {

/// Slurm comes last, since mpirun starts its daemons through srun.
std::uint64_t announced_copies() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (is_set(name)) return count_in(name);
  }
  // `srun --pty` is somebody's shell, however many tasks it holds.
  return is_set("SLURM_PTY_PORT") ? 0 : count_in("SLURM_STEP_NUM_TASKS");
}

[[noreturn]] void refuse_unconnected(std::uint64_t copies) {
  throw InputError(fmt::format(
      "the launcher started {} unconnected copies instead of one MPI job. Use `srun --mpi=pmix`, "
      "or the mpirun of the MPI library that bassir was built with. If the copies are meant to be "
      "independent, set BASSIR_MPI=off",
      copies));
}

}  // namespace

Launch detect_launch(bool open_mpi, bool sharded) {
  const std::string_view choice = variable("BASSIR_MPI");
  if (choice == "off") return {};
  const std::uint64_t copies = announced_copies();
  if (choice == "on") return {true, copies};
  if (!choice.empty()) {
    throw InputError(fmt::format("BASSIR_MPI: expected on or off, not '{}'", choice));
  }

  const bool pmix = is_set("PMIX_RANK") || is_set("OMPI_COMM_WORLD_SIZE");
  if (copies == 0) return {pmix || is_set("PALS_RANKID") || is_set("ALPS_APP_PE"), 0};
  if (copies == 1) return {};
  if (open_mpi && !pmix) {
    if (!is_set("PMI_SIZE")) {
      if (sharded) return {};
      refuse_unconnected(copies);
    }
    if (variable("PMI_RANK") == "0") {
      fmt::print(stderr,
                 "bassir: note: few builds of Open MPI work with this launcher; if it aborts, use "
                 "`srun --mpi=pmix` or Open MPI's mpirun\n");
    }
  }
  return {true, copies};
}

void require_connected(const Launch& launch, int ranks, bool sharded) {
  if (ranks == 1 && launch.copies > 1 && !sharded) refuse_unconnected(launch.copies);
}

}  // namespace bassir
