#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "base/version.hpp"
#include "experiment/experiment.hpp"
#include "model/cell.hpp"
#include "results/interval_set.hpp"
#include "results/shard.hpp"
#include "stats/tally.hpp"
#include "theory/bounds.hpp"
#include "verdict/verdict.hpp"

namespace bassir {

struct CellProgress {
  IntervalSet done;  ///< the replicas in the cell's tally, as positions in the shard's `Share`
  /// The shard has no more to do here. True also where it owns nothing.
  bool finished = false;

  bool operator==(const CellProgress&) const = default;
};

/// One call of `run` or `merge` that added to a result.
struct RunRecord {
  std::string command;  ///< "run" or "merge"
  std::string date;     ///< of its start: ISO 8601, in UTC
  std::string host;
  std::string version;
  std::string commit;
  std::string instruction_set;
  std::string libraries;  ///< "HDF5 1.10.8, Open MPI v4.1.4"
  std::string slurm_job_id;
  std::uint32_t ranks = 1;
  std::uint32_t threads = 1;   ///< in each rank
  double seconds = 0;          ///< of wall time, up to its last checkpoint
  std::uint64_t replicas = 0;  ///< that it simulated, over all cells

  bool operator==(const RunRecord&) const = default;
};

std::string host_name();

/// A record of this process, starting now. Of the libraries it names HDF5; append the others.
RunRecord new_run_record(const std::string& command);

/// All that a result file holds, but the estimates and verdicts, which follow from it.
struct Result {
  Settings settings;
  Shard shard;
  int stream = 1;  ///< the earliest version that gives these numbers
  std::vector<RunRecord> runs;

  std::vector<Cell> cells;
  std::vector<Tally> tallies;  ///< one for each cell, like the next two
  std::vector<CellProgress> progress;
  std::vector<SharedBounds> bounds;  ///< none is null
  /// What the file says that the shard owns of each cell. Empty for a file of release 1.0.
  std::vector<Share> recorded_shares;

  /// Whether every cell is finished.
  bool complete() const;
  Share share(std::size_t cell_index, Deal deal = Deal::usual) const;
  Evidence evidence() const { return {cells, tallies, bounds}; }
};

/// Not empty if release 1.0 simulated cells whose rates are too far apart for its rounding. Needs
/// the cells' times.
std::string rounding_warning(const Result& result);

/// The experiment's cells with their bounds, no replicas and no runs.
Result new_result(const Experiment& experiment, Shard shard);

}  // namespace bassir
