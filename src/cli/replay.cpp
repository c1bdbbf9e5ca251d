#include "engine/replay.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/csv.hpp"
#include "experiment/recorded.hpp"
#include "job/console.hpp"
#include "results/ownership.hpp"
#include "results/read.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

void require_counted(const Result& result, std::size_t cell, std::uint64_t replica) {
  std::string doubt;
  const OwnedBlocks held = blocks_held(result, doubt)[cell];
  warn_if_any(doubt);
  const IntervalSet& done = result.progress[cell].done;
  const Interval position = {held.size(replica), held.size(replica + 1)};
  if (position.size() > 0 && done.overlaps(position)) return;
  const bool has_the_first = done.size() > 0 && held.replica_at(done.end() - 1) + 1 == done.size();
  throw InputError(fmt::format("--replica: {} is not among the {} of cell {}{}", replica,
                               counted(done.size(), "replica"), cell,
                               has_the_first ? fmt::format(", which are 0 to {}", done.size() - 1)
                                             : ", since the result is unfinished or one shard"));
}

}  // namespace

ExitCode execute(const ReplayOptions& options) {
  const auto replica =
      static_cast<std::uint32_t>(index_below(max_replicas, "--replica", options.replica));
  const Result result = read_result(options.result);
  const std::size_t cell = index_below(result.cells.size(), "--cell", options.cell);
  require_counted(result, cell, replica);
  const Replay told =
      replay(recorded_ensembles(result.settings, result.stream, {&result.cells[cell], 1},
                                inputs_for(options.result, options.inputs, "--inputs"))[0],
             replica);

  const NodeTable& nodes = told.nodes;
  fmt::print("node,t_adopted,t_recovered,cause,source{}\n", options.places ? ",x,y" : "");
  for (std::size_t j = 0; j < told.cause.size(); ++j) {
    const auto place = [&](const std::vector<float>& along) {
      return along.empty() ? "" : csv_number(along[j]);
    };
    fmt::print("{},{},{},{},{}{}\n", csv_text(nodes.label(j)), csv_number(told.t_adopted[j]),
               csv_number(told.t_recovered[j]),
               cause_names.at(static_cast<std::size_t>(told.cause[j])),
               told.source[j] < 0 ? "" : csv_text(nodes.label(told.source[j])),
               options.places ? fmt::format(",{},{}", place(nodes.x), place(nodes.y)) : "");
  }
  return ExitCode::done;
}

}  // namespace bassir
