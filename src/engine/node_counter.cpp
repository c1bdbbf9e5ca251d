#include "engine/node_counter.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/stop.hpp"
#include "random/dispatch.hpp"
#include "random/random_integers.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/node_counter.cpp"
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

NodeCounter::NodeCounter(const Ensemble& ensemble, std::vector<float> times, BlockCounts& counts,
                         InstructionSet set, const std::atomic<bool>* stop)
    : ensemble_(ensemble),
      times_(std::move(times)),
      counts_(counts),
      stop_(stop),
      note_block_(BASSIR_KERNEL(set, note_block)) {
  times_.push_back(never);
}

std::uint64_t NodeCounter::bytes_for(const Cell& cell) {
  const std::uint64_t times = cell.node_times.size();
  // With the nodes' numbers, or a list of the adopters.
  return times > 0 ? cell.M * (times * sizeof(LaneBits) + sizeof(std::uint32_t)) : 0;
}

void NodeCounter::start() {
  counts_.nodes.assign(ensemble_.cell.M * ensemble_.cell.node_times.size(), 0);
}

void NodeCounter::note_times(const ClockArrays& clocks, std::uint32_t lane, std::uint32_t width,
                             const Topology* topology) {
  const std::span times(times_.data(), times_.size() - 1);
  if (times.empty()) return;
  const std::uint32_t* numbers = topology != nullptr ? topology->numbers().data() : nullptr;
  LaneBits* out = counts_.nodes.data();
  constexpr std::size_t cached_nodes = 256;
  for (std::size_t first = 0; first < ensemble_.cell.M; first += cached_nodes) {
    throw_if_stopped(stop_);
    const std::size_t count = std::min(cached_nodes, ensemble_.cell.M - first);
    if (width == block_size) {
      note_block_(clocks.T + first * block_size, {numbers + first, count}, times, out);
      continue;
    }
    for (std::size_t j = first; j < first + count; ++j) {
      LaneBits* own = out + (numbers != nullptr ? numbers[j] : j) * times.size();
      for (const float time : times) *own++ |= (clocks.T[j] <= time ? 1U : 0U) << lane;
    }
  }
}

void NodeCounter::note_adopters(std::size_t time, std::uint32_t lane,
                                std::span<const std::uint32_t> nodes) {
  const std::size_t stride = times_.size() - 1;
  LaneBits* out = counts_.nodes.data() + time;
  each_index(nodes.size(), stop_, [=](std::size_t n) { out[nodes[n] * stride] |= 1U << lane; });
}

void NodeCounter::note_count(std::size_t time, std::uint32_t lane, std::uint32_t adopted) {
  const Cell& cell = ensemble_.cell;
  const std::uint32_t hubs = cell.seeding == Seeding::degree ? cell.initial : 0;
  note_run(time, lane, 0, hubs);
  if (adopted == hubs) return;
  const auto replica = static_cast<std::uint32_t>(counts_.block * block_size + lane);
  const std::uint32_t first =
      hubs +
      RandomIntegers(ensemble_.seed, replica, stop_, Purpose::alike_nodes).below(cell.M - hubs);
  const std::uint32_t before_the_end = std::min(adopted - hubs, cell.M - first);
  note_run(time, lane, first, first + before_the_end);
  note_run(time, lane, hubs, adopted - before_the_end);
}

void NodeCounter::note_run(std::size_t time, std::uint32_t lane, std::size_t first,
                           std::size_t end) {
  const std::size_t stride = times_.size() - 1;
  LaneBits* out = counts_.nodes.data() + time;
#pragma GCC unroll 4
  for (std::size_t j = first; j < end; ++j) out[j * stride] |= 1U << lane;
}

}  // namespace bassir
#endif
