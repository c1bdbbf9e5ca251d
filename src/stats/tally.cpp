#include "stats/tally.hpp"

#include <array>

namespace bassir {
namespace {

/// One replica at one sample time.
struct State {
  std::uint32_t adopted;
  std::uint32_t recovered;
  bool connected;
};

std::uint64_t square(std::uint32_t count) { return std::uint64_t{count} * count; }

std::uint64_t one(State) { return 1; }
std::uint64_t disconnected(State state) { return state.connected ? 0 : 1; }
std::uint64_t adopted(State state) { return state.adopted; }
std::uint64_t recovered(State state) { return state.recovered; }
std::uint64_t adopted_squared(State state) { return square(state.adopted); }
std::uint64_t contagious_squared(State state) { return square(state.adopted - state.recovered); }
std::uint64_t recovered_squared(State state) { return square(state.recovered); }

/// Adds `term` of each replica of a block. As a template, and not unrolled, its loops vectorise.
template <std::uint64_t (&term)(State)>
void sum_of(const SumArray& array, const Cell& cell, const BlockCounts& counts, Tally& tally) {
  const std::size_t samples = array.by.sample ? cell.times.size() : 1;
  const std::size_t stride = array.by.batch ? batch_count : 1;
  const std::size_t batch = array.by.batch ? batch_of(cell, counts.block * block_size) : 0;
  const bool by_lane = array.by.batch && !cell.has_dependent_replicas();
  const auto add_lanes = [&](auto* sums, std::size_t first, std::size_t end) {
    const bool connected = counts.connected;
    const std::uint32_t *f = counts.adopted.data(), *R = counts.recovered.data();
    for (const auto* last = sums + samples * stride; sums < last; sums += stride) {
      std::uint64_t sum = 0;
      if (by_lane) {
#pragma GCC unroll 1
        for (std::size_t n = first; n < end; ++n) sums[batch + n] += term({f[n], R[n], connected});
      } else {
#pragma GCC unroll 1
        for (std::size_t n = first; n < end; ++n) sum += term({f[n], R[n], connected});
        sums[batch] += sum;
      }
      f += block_size;
      R += block_size;
    }
  };
  (tally.*array.member).raise(samples * stride, array.most_from_block(cell), [&](auto* sums) {
    // Constant bounds make the usual case quicker.
    if (counts.end_lane - counts.first_lane == block_size) return add_lanes(sums, 0, block_size);
    add_lanes(sums, counts.first_lane, counts.end_lane);
  });
}

/// Unlike `std::popcount`, this vectorises on every processor.
std::uint16_t count_bits(LaneBits bits) {
  bits -= bits >> 1U & 0x5555U;
  bits = (bits & 0x3333U) + (bits >> 2U & 0x3333U);
  bits = (bits + (bits >> 4U)) & 0x0F0FU;
  return (bits + (bits >> 8U)) & 0x1FU;
}

/// Adds a power of the number of `lanes` in which each node has adopted.
template <int power>
void add_nodes(const SumArray& array, const Cell& cell, const BlockCounts& counts, LaneBits lanes,
               Tally& tally) {
  const std::size_t size = array.size(cell);
  (tally.*array.member)
      .raise(size, array.most_from_block(cell), [&, bits = counts.nodes.data()](auto* sums) {
        for (std::size_t i = 0; i < size && lanes != 0; ++i) {
          const std::uint16_t count = count_bits(bits[i] & lanes);
          sums[i] += static_cast<std::uint16_t>(power == 1 ? count : count * count);
        }
      });
}

void by_node(const SumArray& array, const Cell& cell, const BlockCounts& counts, Tally& tally) {
  add_nodes<1>(array, cell, counts, (1U << counts.end_lane) - (1U << counts.first_lane), tally);
}

/// A block counts when its last lane comes.
template <int power>
void by_node_and_block(const SumArray& array, const Cell& cell, const BlockCounts& counts,
                       Tally& tally) {
  add_nodes<power>(array, cell, counts, counts.end_lane == block_size ? 0xFFFF : 0, tally);
}

void by_block(const SumArray& array, const Cell&, const BlockCounts& counts, Tally& tally) {
  (tally.*array.member).raise(1, 1, [&](auto* sum) { *sum += counts.end_lane / block_size; });
}

const auto sum_rows = std::to_array<SumArray>({
    {"replicas", "replicas done", &Tally::batch_replicas, sum_of<one>, 0, {.batch = true}},
    {"disconnected_replicas", "replicas whose network was not connected",
     &Tally::disconnected_replicas, sum_of<disconnected>},
    {"adopted",
     "sum of adopted nodes",
     &Tally::adopted,
     sum_of<adopted>,
     1,
     {.sample = true, .batch = true}},
    {"recovered",
     "sum of recovered nodes",
     &Tally::recovered,
     sum_of<recovered>,
     1,
     {.sample = true},
     Among::independent},
    {"recovered_by_batch",
     "sum of recovered nodes",
     &Tally::recovered_by_batch,
     sum_of<recovered>,
     1,
     {.sample = true, .batch = true},
     Among::dependent},
    {"adopted_squares",
     "sum of the squared number of adopted nodes",
     &Tally::adopted_squares,
     sum_of<adopted_squared>,
     2,
     {.sample = true}},
    {"contagious_squares",
     "sum of the squared number of contagious nodes",
     &Tally::contagious_squares,
     sum_of<contagious_squared>,
     2,
     {.sample = true}},
    {"recovered_squares",
     "sum of the squared number of recovered nodes",
     &Tally::recovered_squares,
     sum_of<recovered_squared>,
     2,
     {.sample = true}},
    {"adopted",
     "replicas in which the node has adopted",
     &Tally::node_adopted,
     by_node,
     1,
     {.node = true}},
    {"whole_blocks",
     "blocks whose last replica is done",
     &Tally::whole_blocks,
     by_block,
     0,
     {},
     Among::dependent,
     true},
    {"adopted_in_blocks",
     "replicas of those blocks in which the node has adopted",
     &Tally::node_in_blocks,
     by_node_and_block<1>,
     1,
     {.node = true},
     Among::dependent},
    {"block_squares",
     "sum over those blocks of the square of that number",
     &Tally::node_block_squares,
     by_node_and_block<2>,
     2,
     {.node = true},
     Among::dependent},
});

}  // namespace

std::span<const SumArray> sum_arrays() { return sum_rows; }

void Tally::add(const Cell& cell, const BlockCounts& counts, std::uint64_t keep) {
  for (const SumArray& array : sum_arrays()) {
    if (array.is_in(cell)) array.add(array, cell, counts, *this);
  }
  const std::uint64_t first = counts.block * block_size;
  for (std::size_t lane = counts.first_lane; lane < counts.end_lane && first + lane < keep;
       ++lane) {
    Trajectory& trajectory = kept[first + lane] = {};
    for (std::size_t sample = 0; sample < cell.times.size(); ++sample) {
      trajectory.adopted.push_back(counts.adopted[sample * block_size + lane]);
      trajectory.recovered.push_back(counts.recovered[sample * block_size + lane]);
    }
  }
}

void Tally::add(const Tally& other) {
  for (const SumArray& array : sum_arrays()) (this->*array.member).add(other.*array.member);
  kept.insert(other.kept.begin(), other.kept.end());
}

}  // namespace bassir
