// Which nodes have adopted by each node time.

#include "observers/nodes.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/stop.hpp"
#include "observers/observer.hpp"
#include "random/dispatch.hpp"
#include "random/random_integers.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "observers/nodes.cpp"
#include <hwy/foreach_target.h>

#include "random/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

void note_block(const float* T, std::span<const std::uint32_t> numbers,
                std::span<const float> times, LaneBits* out) {
  for (std::size_t n = 0; n < times.size(); ++n) {
    const Floats time = floats(times[n]);
    for (std::size_t j = 0; j < numbers.size(); ++j) {
      std::uint32_t lanes = 0;
      for (std::uint32_t lane = 0; lane < block_size; lane += vector_lanes) {
        lanes |= bits_of(hn::Load(as_floats, T + j * block_size + lane) <= time) << lane;
      }
      out[numbers[j] * times.size() + n] = static_cast<LaneBits>(lanes);
    }
  }
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {
namespace {

constexpr Axis node_time_axis = {"nodes/node_time", "time",
                                 *[](const Cell& cell) { return cell.node_times.size(); },
                                 &Cell::node_times};
constexpr CellSet stratified_cells = {
    "nodes/sums/stratified_cell", "cell with stratified sampling",
    *[](const Cell& cell) { return cell.has_dependent_replicas(); }};

Array by_node(std::string_view path, std::string_view long_name) {
  return {path, long_name, {&node_axis, &node_time_axis}};
}

/// Unlike `std::popcount`, this vectorises on every processor.
std::uint16_t count_bits(LaneBits bits) {
  bits -= bits >> 1U & 0x5555U;
  bits = (bits & 0x3333U) + (bits >> 2U & 0x3333U);
  bits = (bits + (bits >> 4U)) & 0x0F0FU;
  return (bits + (bits >> 8U)) & 0x1FU;
}

class NodesObserver : public Observer {
  void start(const Scene& scene) override {
    scene_ = scene;
    const std::size_t size = scene.ensemble->cell.M * scene.cuts.size();
    if (is_sparse_ && bits_.size() == size) {
      for (const std::size_t entry : touched_) bits_[entry] = 0;
    } else {
      bits_.assign(size, 0);
    }
    touched_.clear();
    is_sparse_ = false;
  }

  void read(const Outcome& outcome) override {
    const std::span times = scene_.cuts;
    const std::uint32_t M = scene_.ensemble->cell.M, *numbers = outcome.numbers;
    is_sparse_ = outcome.T == nullptr;
    if (outcome.width == 1 || is_sparse_) {
      return outcome.each(M, [&](const Reached& one) {
        std::size_t entry = (numbers != nullptr ? numbers[one.node] : one.node) * times.size();
        for (const float time : times) {
          if (is_sparse_ && one.T <= time && bits_[entry] == 0) touched_.push_back(entry);
          bits_[entry++] |= (one.T <= time ? 1U : 0U) << one.lane;
        }
      });
    }
    constexpr std::size_t cached_nodes = 256;
    for (std::size_t first = 0; first < M; first += cached_nodes) {
      throw_if_stopped(scene_.stop);
      const std::size_t count = std::min(cached_nodes, M - first);
      BASSIR_KERNEL(scene_.instruction_set, note_block)
      (outcome.T + first * block_size, {numbers + first, count}, times, bits_.data());
    }
  }

  void read(std::size_t time, const Snapshot& snapshot) override {
    const auto note = [out = &bits_[time], stride = scene_.cuts.size(),
                       bit = 1U << snapshot.lane](std::size_t node) { out[node * stride] |= bit; };
    if (const auto nodes = snapshot.adopters)
      return each_index(nodes->size(), scene_.stop, [=](std::size_t n) { note((*nodes)[n]); });
    const auto note_run = [=](std::size_t first, std::size_t end) {
#pragma GCC unroll 4
      for (std::size_t j = first; j < end; ++j) note(j);
    };
    // All nodes are alike, but for the hubs that were seeded. A run of them from a random start
    // gives each its exact chance.
    const Cell& cell = scene_.ensemble->cell;
    const std::uint32_t hubs = cell.seeding == Seeding::degree ? cell.initial : 0;
    note_run(0, hubs);
    if (snapshot.adopted == hubs) return;
    RandomIntegers random(scene_.ensemble->seed, Lanes{scene_.block}.replica(snapshot.lane),
                          scene_.stop, Purpose::alike_nodes);
    const std::uint32_t first = hubs + random.below(cell.M - hubs);
    const std::uint32_t before_the_end = std::min(snapshot.adopted - hubs, cell.M - first);
    note_run(first, first + before_the_end);
    note_run(hubs, snapshot.adopted - before_the_end);
  }

  void add(const Cell& cell, const BlockCounts& counts, Tally& tally) override {
    const auto [block, first, end] = counts.lanes;
    add_power<1>(node_sums::adopted, cell, (1U << end) - (1U << first), tally);
    if (!cell.has_dependent_replicas()) return;
    // A block counts when its last lane comes.
    const LaneBits whole = end == block_size ? all_lanes : 0;
    tally.raise(node_sums::whole_blocks, cell, [&](auto* sum) { *sum += whole & 1U; });
    add_power<1>(node_sums::in_blocks, cell, whole, tally);
    add_power<2>(node_sums::block_squares, cell, whole, tally);
  }

  /// Adds a power of the number of `lanes` in which each node has adopted.
  template <int power>
  void add_power(const SumArray& array, const Cell& cell, LaneBits lanes, Tally& tally) const {
    tally.raise(array, cell, [&, bits = std::span(bits_)](auto* sums) {
      const auto add = [=](std::size_t i) {
        const std::uint16_t count = count_bits(bits[i] & lanes);
        sums[i] += static_cast<std::uint16_t>(power == 1 ? count : count * count);
      };
      for (const std::size_t i : touched_) add(i);
      for (std::size_t i = 0, end = is_sparse_ || lanes == 0 ? 0 : bits.size(); i < end; ++i)
        add(i);
    });
  }

  Scene scene_;
  std::vector<LaneBits> bits_;  ///< as [node][node time], the lanes in which it has adopted
  bool is_sparse_ = false;      ///< a short list has set only the entries that are `touched_`
  std::vector<std::size_t> touched_;
};

}  // namespace

namespace node_sums {
const SumArray adopted = {by_node("nodes/sums/adopted", "replicas in which the node has adopted"),
                          once};
const SumArray whole_blocks = {
    {"nodes/sums/whole_blocks", "blocks whose last replica is done"}, once, &stratified_cells};
const SumArray in_blocks = {by_node("nodes/sums/adopted_in_blocks",
                                    "replicas of those blocks in which the node has adopted"),
                            once, &stratified_cells};
const SumArray block_squares = {
    by_node("nodes/sums/block_squares", "sum over those blocks of the square of that number"),
    *[](const Cell&) { return uint128{block_size}; }, &stratified_cells};
}  // namespace node_sums

const ObserverEntry nodes_observer = {
    .key = "node_times",
    .value = &node_time_axis,
    .group = "nodes",
    .long_name = "results for single nodes",
    .make = make_observer<NodesObserver>,
    .sums = {&node_sums::adopted, &node_sums::whole_blocks, &node_sums::in_blocks,
             &node_sums::block_squares},
    .estimates = {by_node("nodes/f_mean", "chance that the node has adopted"),
                  by_node("nodes/f_sem", "standard error of f_mean")},
    .estimate = [](const Cell& cell,
                   const Tally& tally) { return estimate_nodes(cell, tally).take_both(); },
    .reads_chains = true,
    .names_nodes = true,
    .needs_whole_blocks = &stratified_cells.has,
    // With the nodes' numbers, or a list of the adopters.
    .bytes = [](const Cell& cell) -> std::uint64_t {
      return cell.M * (cell.node_times.size() * sizeof(LaneBits) + sizeof(std::uint32_t));
    },
    .since = Release::v1_1};

}  // namespace bassir
#endif
