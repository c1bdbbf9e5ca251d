#include "engine/complete.hpp"

#include <algorithm>
#include <bit>

#include "engine/stop.hpp"

namespace bassir {
namespace {

std::array<RateSource, 3> sources_of(const Ensemble& ensemble) {
  return {RateSource::p_of(ensemble), RateSource::q_of(ensemble), RateSource::r_of(ensemble)};
}

bool has_equal_rates(const Ensemble& ensemble) {
  const auto sources = sources_of(ensemble);
  return std::all_of(sources.begin(), sources.end(), [](const auto& s) { return s.is_equal(); });
}

/// Some more than M, so that the ends of the lanes' lists fall in different cache sets.
std::size_t lane_stride(std::uint32_t M) { return std::size_t{M} / 256 * 256 + 256 + 20; }

}  // namespace

bool CompleteEngine::suits(const Ensemble& ensemble) {
  const Heterogeneity& spread = ensemble.cell.heterogeneity;
  const bool bounded = spread.distribution == Distribution::uniform ||
                       spread.distribution == Distribution::two_point;
  return has_equal_rates(ensemble) || (bounded && spread.eta <= 1);
}

std::uint64_t CompleteEngine::bytes_for(const Ensemble& ensemble, std::uint32_t width) {
  return has_equal_rates(ensemble) ? 0 : lane_stride(ensemble.cell.M) * width * sizeof(ChainNode);
}

void CompleteEngine::run(const Ensemble& ensemble, const SampleCounter& counter,
                         std::uint32_t width, BlockCounts& counts) {
  const Cell& cell = ensemble.cell;
  Chain chain = {
      .seed = ensemble.seed, .M = cell.M, .times = counter.times().data(), .stop = stop_};
  const std::array means = {cell.rates.p, cell.rates.q, cell.rates.r, cell.rates.r_nl};
  for (std::size_t column = 0; column < means.size(); ++column) {
    chain.largest[column].fill(static_cast<float>(means[column]));
  }
  const bool equal = has_equal_rates(ensemble);
  nodes_.resize(bytes_for(ensemble, width) / sizeof(ChainNode));
  for (std::uint32_t first = counts.first_lane; first < counts.end_lane; first += width) {
    chain.first_lane = first;
    chain.end_lane = std::min(first + width, counts.end_lane);
    for (std::uint32_t lane = first; lane < chain.end_lane && !equal; ++lane) {
      chain.nodes[lane] = nodes_.data() + (lane - first) * lane_stride(cell.M);
      draw_nodes(ensemble, static_cast<std::uint32_t>(counts.block * block_size + lane), lane,
                 chain);
    }
    run_chain(set_, chain, counts);
  }
}

/// Sets a lane's nodes and its largest rates.
void CompleteEngine::draw_nodes(const Ensemble& ensemble, std::uint32_t replica, std::uint32_t lane,
                                Chain& chain) {
  alignas(64) std::array<Chunk, 3> rates;
  const Variates variates(set_);
  const auto sources = sources_of(ensemble);
  const float r_nl = chain.largest[3][lane];
  // Rates are ordered as their bits are, and compilers vectorise a maximum of integers.
  std::array<std::int32_t, 3> largest{};
  for (std::uint32_t first = 0; first < chain.M; first += chunk_values) {
    heed(stop_);
    const Items items = {first, std::min(chunk_values, chain.M - first)};
    for (std::size_t column = 0; column < sources.size(); ++column) {
      sources[column].fill(variates, replica, 1, items, rates[column].data());
      for (std::size_t j = 0; j < items.count; ++j) {
        largest[column] = std::max(largest[column], std::bit_cast<std::int32_t>(rates[column][j]));
      }
    }
    ChainNode* nodes = chain.nodes[lane] + first;
    for (std::size_t j = 0; j < items.count; ++j)
      nodes[j] = {rates[0][j], rates[1][j], rates[2][j], r_nl};
  }
  for (std::size_t column = 0; column < sources.size(); ++column) {
    chain.largest[column][lane] = std::bit_cast<float>(largest[column]);
  }
}

}  // namespace bassir
