#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/shared_draws.hpp"
#include "network/ensemble.hpp"
#include "random/variates.hpp"

namespace bassir {

/// Rates pass through the stack, so no more than this many values are drawn at a time.
inline constexpr std::uint32_t chunk_values = 2048;
using Chunk = std::array<float, chunk_values + overrun>;

/// How one rate varies over the nodes, and under a campaign over time.
struct RateSpan {
  double least = 0;  ///< before the random factor, like the next two
  double mean = 0;   ///< without the campaign
  double most = 0;
  /// The rate of a clock that lasts as long as the slowest nodes' do on average; 0 if that is
  /// without bound.
  double slow = 0;
};

/// One of p_j, q_j and r_j: the cell's rate or the table's, times the node's random factor and
/// that of its segment.
class RateSource {
 public:
  static RateSource p_of(const Ensemble& ensemble);
  static RateSource q_of(const Ensemble& ensemble);
  static RateSource r_of(const Ensemble& ensemble);

  /// Must come before any draw of a cell with segments. They are the block's, from `SegmentMap`.
  RateSource& among(const std::uint8_t* segments) {
    segments_ = segments;
    return *this;
  }

  bool is_random() const { return random_; }
  bool is_equal() const { return !random_ && table_.empty() && by_segment_.empty(); }
  bool differs_between_lanes() const { return random_ || (!by_segment_.empty() && segments_move_); }
  float mean() const { return mean_; }
  const FactorLaw& law() const { return law_; }
  RateSpan span() const;

  /// Writes the rates of `nodes` for `width` replicas from `replica` on. With `shared`, which
  /// needs a whole block, the same bits come from the variates kept there.
  void fill(const Variates& variates, std::uint32_t replica, std::uint32_t width, Items nodes,
            float* out, SharedDraws* shared = nullptr) const;

  /// Writes a clock of that rate for each node and lane of `stream`, cut off at `ceiling`. It is
  /// exponential, but for a spell of another law and a campaign on p. Single precision cannot hold
  /// the times of the latter for a fine stream, so there the caller must apply the campaign.
  void draw_clocks(const Variates& variates, const Stream& stream, Items nodes, float ceiling,
                   float* out, SharedDraws* shared = nullptr) const;

 private:
  RateSource(const Ensemble& ensemble, Purpose purpose, double mean, bool varies,
             std::vector<float> NodeRates::*column, double Segment::*factor);

  void apply_segments(const Variates& variates, std::uint32_t replica, std::uint32_t width,
                      Items nodes, float* rates) const;

  Stream stream_;
  Purpose kept_as_;  ///< among the shared draws
  FactorLaw law_;
  float mean_;
  bool random_;
  double eta_;
  std::span<const float> table_;
  std::vector<float> by_segment_;  ///< empty if all these factors are 1
  double mean_factor_ = 1;
  bool segments_move_;
  const std::uint8_t* segments_ = nullptr;
  FactorRange in_time_;
  const TimeMap* map_ = nullptr;
  Spell spell_;
};

/// Whether all nodes have the cell's own rates, and no segment tells them apart.
bool has_equal_rates(const Ensemble& ensemble);

}  // namespace bassir
