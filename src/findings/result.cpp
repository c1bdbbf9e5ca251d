#include "findings/result.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/graph_cache.hpp"
#include "engine/method.hpp"
#include "text/words.hpp"

namespace bassir {

std::string rounding_warning(const Result& result) {
  std::vector<std::size_t> biased;
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    if (result.progress[i].done.size() > 0 && !uses_later_keys(result.cells[i]) &&
        stream_of(result.cells[i]) > result.stream) {
      biased.push_back(i);
    }
  }
  if (biased.empty()) return "";
  return fmt::format(
      "{} may be wrong, since bassir 1.0 rounded too coarsely for rates so far apart. The first is "
      "cell {} ({}). Run them again, into a new file",
      counted(biased.size(), "cell"), biased[0], describe(result.cells[biased[0]]));
}

Result new_result(const Experiment& experiment, Shard shard, const std::atomic<bool>* stop) {
  Result result = {no_work_done(experiment, shard)};
  std::map<NetworkKey, std::shared_ptr<const NodeTable>> tables;
  for (const Ensemble& ensemble : experiment.ensembles) {
    result.stream = std::max(result.stream, stream_of(ensemble));
    if (ensemble.cell.node_times.empty()) continue;
    auto& table = tables[network_key(ensemble)];
    if (!table) table = std::make_shared<NodeTable>(node_table_of(ensemble, stop));
    result.nodes.push_back(table);
  }
  result.bounds = bounds_of(result.cells, stop);
  return result;
}

}  // namespace bassir
