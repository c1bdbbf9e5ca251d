#include "findings/result.hpp"

#include <algorithm>
#include <map>

#include "engine/method.hpp"
#include "observers/observer.hpp"

namespace bassir {

Result new_result(const Experiment& experiment, Shard shard, const std::atomic<bool>* stop) {
  Result result = {no_work_done(experiment, shard)};
  MapByNetwork<std::shared_ptr<const NodeTable>> tables;
  for (const Ensemble& ensemble : experiment.ensembles) {
    result.stream = std::max(result.stream, stream_of(ensemble));
    if (!names_nodes(ensemble.cell)) continue;
    auto& table = tables[ensemble];
    if (!table) table = std::make_shared<NodeTable>(node_table_of(ensemble, stop));
    result.nodes.push_back(table);
  }
  result.bounds = bounds_of(result.cells, stop);
  return result;
}

}  // namespace bassir
