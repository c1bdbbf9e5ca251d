#include "ranks/launch.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>

#include "base/error.hpp"
#include "host/environment.hpp"

namespace bassir {
namespace {

/// What a process has open under that number; empty if we may not know.
std::string open_file_of(std::uint64_t process, int number) {
  std::error_code unknown;
  return std::filesystem::read_symlink(fmt::format("/proc/{}/fd/{}", process, number), unknown);
}

std::uint64_t parent_of(std::uint64_t process) {
  std::ifstream status(fmt::format("/proc/{}/status", process));
  std::uint64_t parent = 0;
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("PPid:\t")) parent = leading_count(line.substr(6)).value_or(0);
  }
  return parent;
}

/// Whether somebody typed the command into the shell of `srun --pty`. That shell has the variables
/// of an MPI rank, but the other tasks of its step will never join.
bool is_in_interactive_shell() {
  const bool under_mpirun = is_set("OMPI_COMM_WORLD_SIZE") || is_set("MPI_LOCALNRANKS");
  const std::uint64_t task = count_in("SLURM_TASK_PID");
  if (!is_set("SLURM_PTY_PORT") || under_mpirun || task == static_cast<std::uint64_t>(getpid()))
    return false;
  // The tasks of an srun in that shell inherit the port, but not the terminal.
  const std::string input = open_file_of(task, STDIN_FILENO);
  return input.empty() || input.starts_with("/dev/pts/");
}

/// Slurm comes last, since mpirun starts its daemons through srun.
std::uint64_t announced_copies() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (is_set(name)) return count_in(name);
  }
  return 0;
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
  const bool is_alone = is_in_interactive_shell();
  const std::uint64_t copies = is_alone ? 0 : announced_copies();
  if (choice == "on") return {true, copies};
  if (!choice.empty()) {
    throw InputError(fmt::format("BASSIR_MPI: expected on or off, not '{}'", choice));
  }

  if (is_alone) return {};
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

bool output_is_terminal() {
  if (isatty(STDOUT_FILENO) == 0) return false;
  if (!is_set("OMPI_COMM_WORLD_SIZE")) return true;
  // The launcher is the nearest ancestor whose output goes elsewhere.
  std::uint64_t process = getpid();
  const std::string own = open_file_of(process, STDOUT_FILENO);
  while (!own.empty() && open_file_of(process, STDOUT_FILENO) == own) process = parent_of(process);
  const std::string output = open_file_of(process, STDOUT_FILENO);
  return output.starts_with("/dev/pts/") || output.starts_with("/dev/tty");
}

}  // namespace bassir
