#include "engine/listed.hpp"

namespace bassir {

ListedEngine::ListedEngine(InstructionSet set, const std::atomic<bool>* stop)
    : set_(set), sweeps_(set, stop), events_(stop) {}

std::uint64_t ListedEngine::bytes_for(const Ensemble& ensemble, std::uint32_t width) {
  const std::uint64_t M = ensemble.cell.M;
  const std::uint64_t by_events = Clocks::size_for(ensemble, 1) * sizeof(float) +
                                  (EventQueue::bytes_per_expected_event + 1) * M;
  if (width == 1 || ensemble.cell.rates.r_nl > 0) return by_events;
  return Clocks::size_for(ensemble, width) * sizeof(float) + 5 * M;
}

void ListedEngine::run(const Ensemble& ensemble, const Topology& topology,
                       const SampleCounter& counter, std::uint32_t width, BlockCounts& counts) {
  const Cell& cell = ensemble.cell;
  const bool recovers = cell.rates.r > 0;  // r_nl alone has no first recovery to start from
  const auto replica = static_cast<std::uint32_t>(counts.block * block_size);
  Clocks clocks(ensemble, set_, counter.horizon());
  if (width == block_size && try_sweeps(ensemble, topology, clocks, replica)) {
    counter.note(clocks.arrays(), cell.M, 0, block_size, recovers, counts);
  } else {
    for (std::uint32_t lane = counts.first_lane; lane < counts.end_lane; ++lane) {
      clocks.start(topology, replica + lane, 1, storage_);
      events_.solve(topology, clocks, static_cast<float>(cell.rates.r_nl));
      counter.note(clocks.arrays(), cell.M, lane, 1, recovers, counts);
    }
  }
  counter.accumulate(counts);
}

bool ListedEngine::try_sweeps(const Ensemble& ensemble, const Topology& topology, Clocks& clocks,
                              std::uint32_t replica) {
  if (ensemble.cell.rates.r_nl > 0) return false;
  if (resting_blocks_ > 0 && ensemble.cell == given_up_on_) {
    --resting_blocks_;
    return false;
  }
  events_.release();
  clocks.start(topology, replica, block_size, storage_);
  if (sweeps_.solve(topology, clocks)) return true;
  given_up_on_ = ensemble.cell;
  resting_blocks_ = 15;
  return false;
}

}  // namespace bassir
