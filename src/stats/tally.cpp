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

/// Adds `term` of each replica of a block. It is a template so that the loops vectorise.
template <std::uint64_t (&term)(State)>
void sum_of(const SumArray& array, const Cell& cell, const BlockCounts& counts, Tally& tally) {
  const std::size_t samples = array.by.sample ? cell.times.size() : 1;
  const std::size_t stride = array.size(1);
  const std::size_t batch = array.by.batch ? batch_of(cell, counts.block * block_size) : 0;
  const bool by_lane = array.by.batch && !cell.network_redrawn;
  const std::size_t first = counts.first_lane, end = counts.end_lane;
  const auto add_to = [&](auto member) {
    (tally.*member).resize(samples * stride);
    for (std::size_t sample = 0; sample < samples; ++sample) {
      const std::uint32_t* f = &counts.adopted[sample * block_size];
      const std::uint32_t* R = &counts.recovered[sample * block_size];
      auto* sums = &(tally.*member)[sample * stride + batch];
      std::uint64_t sum = 0;
      if (by_lane) {
        for (std::size_t n = first; n < end; ++n) sums[n] += term({f[n], R[n], counts.connected});
      } else {
        for (std::size_t n = first; n < end; ++n) sum += term({f[n], R[n], counts.connected});
        *sums += sum;
      }
    }
  };
  std::visit(add_to, array.member);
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
     Among::fixed},
    {"recovered_by_batch",
     "sum of recovered nodes",
     &Tally::recovered_by_batch,
     sum_of<recovered>,
     1,
     {.sample = true, .batch = true},
     Among::redrawn},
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
  const auto add_array = [&](auto member) {
    auto& sums = this->*member;
    const auto& more = other.*member;
    if (sums.empty()) sums.resize(more.size());
    for (std::size_t i = 0; i < more.size(); ++i) sums[i] += more[i];
  };
  for (const SumArray& array : sum_arrays()) std::visit(add_array, array.member);
  kept.insert(other.kept.begin(), other.kept.end());
}

}  // namespace bassir
