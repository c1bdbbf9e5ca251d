#include "engine/complete.hpp"

#include <algorithm>

#include "base/stop.hpp"
#include "engine/rate_source.hpp"

namespace bassir {
namespace {

Chain chain_of(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  const float spread = FactorLaw(cell.heterogeneity).parameter;
  const auto bounded = [&](const RateSource& rate) {
    return BoundedRate{rate.mean(), rate.is_random() ? spread : 0};
  };
  return {.seed = ensemble.seed,
          .M = cell.M,
          .p = bounded(RateSource::p_of(ensemble)),
          .q = bounded(RateSource::q_of(ensemble)),
          .r = bounded(RateSource::r_of(ensemble)),
          .r_nl = static_cast<float>(cell.rates.r_nl),
          .two_point = cell.heterogeneity.distribution == Distribution::two_point,
          .rates_redrawn = cell.rates_redrawn};
}

/// Some more than M, so that the ends of the lanes' lists fall in different cache sets.
std::size_t lane_stride(std::uint32_t M) { return std::size_t{M} / 1024 * 1024 + 1024 + 80; }

}  // namespace

std::uint64_t CompleteEngine::bytes_for(const Ensemble& ensemble, std::uint32_t width) {
  return has_equal_rates(ensemble) ? 0
                                   : lane_stride(ensemble.cell.M) * width * sizeof(std::uint32_t);
}

void CompleteEngine::run(const Ensemble& ensemble, const SampleCounter& counter,
                         std::uint32_t width, BlockCounts& counts) {
  Chain chain = chain_of(ensemble);
  chain.times = counter.times().data();
  chain.stop = stop_;
  nodes_.resize(bytes_for(ensemble, width) / sizeof(std::uint32_t));
  if (width == 1) leave_long_work(ensemble, counts);
  for (std::uint32_t first = counts.first_lane; first < counts.end_lane; first += width) {
    chain.first_lane = first;
    chain.end_lane = std::min(first + width, counts.end_lane);
    for (std::uint32_t lane = first; lane < chain.end_lane && nodes_.data() != nullptr; ++lane) {
      std::uint32_t* nodes = nodes_.data() + (lane - first) * lane_stride(chain.M);
      each_index(chain.M, stop_, [=](std::size_t j) { nodes[j] = static_cast<std::uint32_t>(j); });
      chain.nodes[lane] = nodes;
    }
    run_chain(set_, chain, counts);
  }
}

}  // namespace bassir
