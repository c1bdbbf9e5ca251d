#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/version.hpp"
#include "network/node_table.hpp"
#include "schedule/work.hpp"
#include "theory/bounds.hpp"
#include "verdict/verdict.hpp"

namespace bassir {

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

/// All that a result file holds, but the estimates and verdicts, which follow from it.
struct Result : WorkDone {
  int stream = 1;  ///< the earliest version that gives these numbers
  std::vector<RunRecord> runs = {};
  std::vector<SharedBounds> bounds = {};  ///< one for each cell; none is null
  /// What the file says that the shard owns of each cell. Empty if it does not say.
  std::vector<OwnedBlocks> recorded_blocks = {};

  /// One for each cell if an observer `names_nodes`; cells on one network share theirs.
  std::vector<std::shared_ptr<const NodeTable>> nodes = {};

  Evidence evidence() const { return {cells, tallies, bounds}; }
};

/// The experiment's cells with their bounds, no replicas and no runs. Throws `Stopped` soon after
/// `stop` is set.
Result new_result(const Experiment& experiment, Shard shard,
                  const std::atomic<bool>* stop = nullptr);

}  // namespace bassir
