#include "results/result.hpp"

#include <fmt/format.h>
#include <hdf5.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <ctime>

#include "engine/method.hpp"
#include "random/instruction_set.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  gmtime_r(&now, &parts);
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", &parts);
  return text.data();
}

}  // namespace

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

RunRecord new_run_record(const std::string& command) {
  RunRecord record;
  record.command = command;
  record.date = utc_now();
  record.host = host_name();
  record.version = program_version();
  record.commit = program_commit();
  record.instruction_set = name_of(chosen_instruction_set());
  record.libraries = fmt::format("HDF5 {}.{}.{}", H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
  if (const char* job = std::getenv("SLURM_JOB_ID")) record.slurm_job_id = job;
  return record;
}

bool Result::complete() const {
  return std::all_of(progress.begin(), progress.end(),
                     [](const CellProgress& cell) { return cell.finished; });
}

Share Result::share(std::size_t cell_index, Deal deal) const {
  return share_of(shard, settings, cells[cell_index], cell_index, deal);
}

std::string rounding_warning(const Result& result) {
  std::vector<std::size_t> biased;
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    if (result.progress[i].done.size() > 0 && stream_of(result.cells[i]) > result.stream) {
      biased.push_back(i);
    }
  }
  if (biased.empty()) return "";
  return fmt::format(
      "{} may be wrong, since bassir 1.0 rounded too coarsely for rates so far apart. The first is "
      "cell {} ({}). Run them again, into a new file",
      counted(biased.size(), "cell"), biased[0], describe(result.cells[biased[0]]));
}

Result new_result(const Experiment& experiment, Shard shard) {
  Result result;
  result.settings = experiment.settings;
  result.shard = shard;
  for (const Ensemble& ensemble : experiment.ensembles) {
    result.cells.push_back(ensemble.cell);
    result.stream = std::max(result.stream, stream_of(ensemble));
  }
  result.tallies.resize(result.cells.size());
  result.progress.resize(result.cells.size());
  result.bounds = bounds_of(result.cells);
  return result;
}

}  // namespace bassir
