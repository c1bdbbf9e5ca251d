#include "engine/listed.hpp"

namespace bassir {

ListedEngine::ListedEngine(InstructionSet set, const std::atomic<bool>* stop, bool may_sweep)
    : set_(set), may_sweep_(may_sweep), sweeps_(set, stop), events_(stop) {}

std::uint64_t ListedEngine::bytes_for(const Ensemble& ensemble, std::uint32_t width) {
  const std::uint64_t M = ensemble.cell.M;
  if (ensemble.cell.rates.r_nl > 0) width = 1;
  // One replica at a time needs room for the events, should the sweeps give up.
  return Clocks::size_for(ensemble, width) * sizeof(float) + Sweeps::bytes_per_node * M +
         (width == 1 ? (EventQueue::bytes_per_expected_event + 1) * M : 0);
}

void ListedEngine::run(const Ensemble& ensemble, const Topology& topology,
                       const SampleCounter& counter, std::uint32_t width, BlockCounts& counts) {
  const Cell& cell = ensemble.cell;
  const bool recovers = cell.rates.r > 0;  // r_nl alone has no first recovery to start from
  const auto replica = static_cast<std::uint32_t>(counts.block * block_size);
  Clocks clocks(ensemble, set_, counter.horizon());
  if (width == block_size && try_sweeps(ensemble, topology, clocks, replica, width)) {
    counter.note(clocks.arrays(), cell.M, 0, block_size, recovers, counts);
  } else {
    for (std::uint32_t lane = counts.first_lane; lane < counts.end_lane; ++lane) {
      if (width > 1 || !try_sweeps(ensemble, topology, clocks, replica + lane, 1)) {
        clocks.start(topology, replica + lane, 1, storage_);
        events_.solve(topology, clocks, static_cast<float>(cell.rates.r_nl));
      }
      counter.note(clocks.arrays(), cell.M, lane, 1, recovers, counts);
    }
  }
  counter.accumulate(counts);
}

bool ListedEngine::try_sweeps(const Ensemble& ensemble, const Topology& topology, Clocks& clocks,
                              std::uint32_t replica, std::uint32_t width) {
  if (!may_sweep_ || ensemble.cell.rates.r_nl > 0) return false;
  if (resting_turns_ > 0 && ensemble.cell == given_up_on_) {
    --resting_turns_;
    return false;
  }
  events_.release();
  clocks.start(topology, replica, width, storage_);
  if (sweeps_.solve(topology, clocks)) return true;
  given_up_on_ = ensemble.cell;
  resting_turns_ = 15;
  return false;
}

}  // namespace bassir
