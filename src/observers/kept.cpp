// The trajectories of the first replicas.

#include "observers/observer.hpp"

namespace bassir {
namespace {

const SumArray kept_adopted = {{"kept/f", "adopted fraction in one replica", {&sample_axis}},
                               all_nodes,
                               &all_cells,
                               false,
                               true};
const SumArray kept_recovered = {{"kept/R", "recovered fraction in one replica", {&sample_axis}},
                                 all_nodes,
                                 &all_cells,
                                 false,
                                 true};

class KeptObserver : public Observer {
  void add(const Cell& cell, const BlockCounts& counts, Tally& tally) override {
    const Lanes lanes = counts.lanes;
    for (auto lane = lanes.first; lane < lanes.end && lanes.replica(lane) < cell.keep; ++lane) {
      const auto keep = [&](const SumArray& array, const std::vector<std::uint32_t>& nodes) {
        tally.at(array, lanes.replica(lane)).raise(cell.times.size(), cell.M, [&](auto* row) {
          for (std::size_t n = 0; n < cell.times.size(); ++n) row[n] = nodes[n * block_size + lane];
        });
      };
      keep(kept_adopted, counts.adopted);
      keep(kept_recovered, counts.recovered);
    }
  }
};

}  // namespace

const ObserverEntry kept_observer = {.key = "keep",
                                     .value = &Cell::keep,
                                     .group = "kept",
                                     .long_name = "single trajectories; NaN where not yet run",
                                     .make = make_observer<KeptObserver>,
                                     .sums = {&kept_adopted, &kept_recovered},
                                     .reads_chains = true,
                                     .since = Release::v1_0};

}  // namespace bassir
