#include "engine/listed.hpp"

namespace bassir {

ListedEngine::ListedEngine(InstructionSet set, const std::atomic<bool>* stop, bool may_sweep)
    : set_(set), stop_(stop), may_sweep_(may_sweep), sweeps_(set, stop) {}

bool ListedEngine::can_sweep(const Ensemble& ensemble, Method method) {
  return method == Method::listed && ensemble.cell.rates.r_nl == 0;
}

std::uint64_t ListedEngine::bytes_for(const Ensemble& ensemble, Method method,
                                      std::uint32_t width) {
  std::uint64_t bytes = Clocks::size_for(ensemble, width) * sizeof(float);
  if (can_sweep(ensemble, method)) bytes += Sweeps::bytes_per_node * ensemble.cell.M;
  // One replica at a time needs room for the events, should the sweeps give up.
  if (width > 1) return bytes;
  return bytes + (method == Method::listed ? Events<float>::bytes_for(ensemble)
                                           : Events<FineTime>::bytes_for(ensemble));
}

template <class Time>
Events<Time>& ListedEngine::events_for(const Ensemble& ensemble) {
  if (auto* events = std::get_if<Events<Time>>(&events_)) return *events;
  return events_.emplace<Events<Time>>(ensemble, stop_);
}

void ListedEngine::run(const Ensemble& ensemble, Method method, const Topology& topology,
                       const SampleCounter& counter, std::uint32_t width, BlockCounts& counts) {
  const Cell& cell = ensemble.cell;
  if (cell != cell_) {
    cell_ = cell;
    events_ = std::monostate();
    resting_replicas_ = 0;
  }
  const bool sweeps = may_sweep_ && can_sweep(ensemble, method);
  const bool fine = method == Method::fine_events;
  const bool recovers = cell.rates.r > 0;  // r_nl alone has no first recovery to start from
  const auto replica = static_cast<std::uint32_t>(counts.block * block_size);
  Clocks clocks(ensemble, set_, counter.horizon(), fine);
  if (sweeps && width == block_size && try_sweeps(topology, clocks, replica, width)) {
    counter.note(clocks.arrays(), cell.M, 0, block_size, recovers, counts);
  } else {
    leave_long_work(ensemble, counts);
    for (std::uint32_t lane = counts.first_lane; lane < counts.end_lane; ++lane) {
      if (!sweeps || width > 1 || !try_sweeps(topology, clocks, replica + lane, 1)) {
        --resting_replicas_;
        clocks.start(topology, replica + lane, 1, storage_);
        if (fine) {
          events_for<FineTime>(ensemble).solve(topology, clocks);
        } else {
          events_for<float>(ensemble).solve(topology, clocks);
        }
      }
      counter.note(clocks.arrays(), cell.M, lane, 1, recovers, counts);
    }
  }
  counter.accumulate(counts);
}

bool ListedEngine::try_sweeps(const Topology& topology, Clocks& clocks, std::uint32_t replica,
                              std::uint32_t width) {
  if (resting_replicas_ > 0) return false;
  events_ = std::monostate();
  clocks.start(topology, replica, width, storage_);
  if (sweeps_.solve(topology, clocks)) return true;
  resting_replicas_ = 16 * std::int64_t{width};
  return false;
}

}  // namespace bassir
