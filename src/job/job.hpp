#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "findings/result.hpp"
#include "ranks/world.hpp"

namespace bassir {

/// One call of `bassir run`.
struct Job {
  std::filesystem::path experiment;
  std::vector<std::string> overrides;
  std::optional<std::filesystem::path> frozen;  ///< stands in for the experiment's file
  std::filesystem::path output;
  Shard shard;
  std::optional<Deal> deal;  ///< if the user chose one
  std::optional<std::uint32_t> threads;
  std::optional<double> deadline;  ///< from --walltime, on the clock of `now`
  std::optional<double> checkpoint_every;
  bool overwrite = false;
  bool quiet = false;
};

struct Finished {
  Result result;
  std::vector<CellVerdict> verdicts;  ///< at the default alpha
};

/// All that rank 0 does, while the others work for it: it runs, resumes or extends the job's
/// result. Returns the result if it is complete, and nothing if the job was stopped early. Fails if
/// a whole time limit gained nothing. A thread may still be reading inputs after either of those.
std::optional<Finished> lead(World& world, const Job& job);

}  // namespace bassir
