#include <algorithm>

#include "base/stop.hpp"
#include "engine/buffer.hpp"
#include "engine/chain.hpp"
#include "engine/engine.hpp"
#include "engine/initial_adopters.hpp"
#include "engine/rate_source.hpp"

namespace bassir {
namespace {

Chain chain_of(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  const auto bounded = [](const RateSource& rate) {
    return BoundedRate{rate.mean(), rate.is_random() ? rate.law().parameter : 0};
  };
  return {.seed = ensemble.seed,
          .M = cell.M,
          .k = complete_k(cell),
          .initial = cell.initial,
          .p = bounded(RateSource::p_of(ensemble)),
          .q = bounded(RateSource::q_of(ensemble)),
          .r = bounded(RateSource::r_of(ensemble)),
          .r_nl = static_cast<float>(cell.rates.r_nl),
          .periods = cell.has_campaign() ? cell.timetable().periods() : std::span<const Period>(),
          .two_point = cell.heterogeneity.distribution == Distribution::two_point,
          .coupled = cell.coupling_in_effect() != Coupling::independent,
          .rates_redrawn = cell.rates_redrawn};
}

/// Some more than M, so that the ends of the lanes' lists fall in different cache sets.
std::size_t lane_stride(std::uint32_t M) { return std::size_t{M} / 1024 * 1024 + 1024 + 80; }

std::uint64_t node_list_bytes(const Ensemble& ensemble, std::uint32_t width) {
  return has_equal_rates(ensemble) ? 0
                                   : lane_stride(ensemble.cell.M) * width * sizeof(std::uint32_t);
}

/// The complete network as a `Chain`: with equal rates, or with rates that thinning suits.
class CompleteEngine : public Engine {
 public:
  explicit CompleteEngine(const SimulatorOptions& options)
      : set_(options.instruction_set), stop_(options.stop), initial_(stop_) {}

  void run(std::span<Recorder> cells, Lanes lanes, Width allowed) override {
    const std::uint32_t width = allowed.lanes;
    for (Recorder& recorder : cells) {
      recorder.start(lanes);
      Chain chain = chain_of(recorder.ensemble());
      chain.times = recorder.samples().times().data();
      chain.halts = recorder.halts().data();
      chain.stop = stop_;
      nodes_.resize(node_list_bytes(recorder.ensemble(), width) / sizeof(std::uint32_t));
      for (chain.first_lane = lanes.first; chain.first_lane < lanes.end;
           chain.first_lane += width) {
        chain.end_lane = std::min(chain.first_lane + width, lanes.end);
        if (nodes_.data() != nullptr)
          list_nodes(chain, initial_.of(recorder.ensemble(), lanes.block));
        run_chain(set_, chain, recorder.counts());
        recorder.finish_up_to(chain.end_lane);
      }
    }
  }

 private:
  void list_nodes(Chain& chain, const LaneBits* initial) {
    for (std::uint32_t lane = chain.first_lane; lane < chain.end_lane; ++lane) {
      std::uint32_t* nodes = nodes_.data() + (lane - chain.first_lane) * lane_stride(chain.M);
      if (initial == nullptr) {
        each_index(chain.M, stop_,
                   [=](std::size_t j) { nodes[j] = static_cast<std::uint32_t>(j); });
      } else {
        std::uint32_t *susceptible = nodes, *contagious = nodes + chain.M - chain.initial;
        each_index(chain.M, stop_, [&](std::size_t j) {
          *(is_initial(initial, j, lane) ? contagious++ : susceptible++) =
              static_cast<std::uint32_t>(j);
        });
      }
      chain.nodes[lane] = nodes;
    }
  }

  InstructionSet set_;
  const std::atomic<bool>* stop_;
  InitialAdopters initial_;
  Buffer<std::uint32_t> nodes_;
};

Cost complete_cost(const Ensemble& ensemble) {
  return side_by_side(node_list_bytes(ensemble, 1), node_list_bytes(ensemble, block_size),
                      (has_equal_rates(ensemble) ? 3.5 : 25) * ensemble.cell.M);
}

}  // namespace

const EngineEntry complete_engine = {complete_cost, make_engine<CompleteEngine>};

}  // namespace bassir
