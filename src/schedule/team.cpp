#include "schedule/team.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "host/clock.hpp"

namespace bassir {
namespace {

/// A thousand times what a slice costs in bookkeeping, and little to lose at a stop.
constexpr double slice_seconds = 0.02;
/// Beside such a block the wait for a lease is nothing, while one held in reserve could leave
/// another rank idle at the end.
constexpr double long_block_seconds = 0.25;

/// Each cell of a slice has a tally to make and to hand over.
double seconds_for(const Piece& slice) {
  return slice_seconds * static_cast<double>(std::min<std::size_t>(slice.cells.size(), 5));
}

}  // namespace

Team::Team(std::span<const Ensemble> ensembles, Allotment allotment)
    : ensembles_(ensembles), allotment_(allotment) {
  // The team has a leader of its own, so that OMP_PLACES counts only threads that simulate.
  leader_ = std::thread([this, graphs = std::make_shared<GraphCache>()] {
#pragma omp parallel num_threads(allotment_.threads)
    work(graphs);
  });
}

Team::~Team() {
  stop();
  leader_.join();
}

void Team::add(const Lease& lease) {
  {
    const std::lock_guard lock(mutex_);
    std::uint64_t blocks = 0;
    for (const Piece& piece : lease) blocks += piece.blocks();
    queue_.insert(queue_.end(), lease.begin(), lease.end());
    queued_blocks_ += blocks;
    low_water_ = blocks / 2;
    asked_ = false;
    if (wants_work()) call_main_thread();
  }
  has_work_.notify_all();
}

void Team::wait(double seconds) {
  std::unique_lock lock(mutex_);
  has_news_.wait_for(lock, std::chrono::duration<double>(seconds), [this] { return news_; });
  news_ = false;
}

std::optional<Request> Team::request() {
  const std::lock_guard lock(mutex_);
  if (!wants_work()) return std::nullopt;
  asked_ = true;
  return Request{blocks_are_long_ ? allotment_.threads - busy_ - queued_blocks_
                                  : allotment_.threads};
}

std::vector<Contribution> Team::collect() {
  const std::lock_guard lock(mutex_);
  std::vector<Contribution> finished;
  finished.reserve(outbox_.size());
  for (auto& entry : outbox_) finished.push_back(std::move(entry.second));
  outbox_.clear();
  return finished;
}

bool Team::is_idle() const {
  const std::lock_guard lock(mutex_);
  return queue_.empty() && busy_ == 0;
}

std::string Team::error() const {
  const std::lock_guard lock(mutex_);
  return error_;
}

void Team::rethrow_any_error() const {
  const std::lock_guard lock(mutex_);
  if (exception_) std::rethrow_exception(exception_);
}

void Team::stop() {
  {
    const std::lock_guard lock(mutex_);
    stop_ = true;
  }
  has_work_.notify_all();
}

void Team::work(const std::shared_ptr<GraphCache>& graphs) {
  std::optional<Piece> slice;
  try {
    Simulator simulator(
        {.memory_bytes = allotment_.simulator_bytes, .graphs = graphs, .stop = &stop_});
    while ((slice = take())) simulate(simulator, *slice);
  } catch (const Stopped&) {
    // The rest of the slice stays undone in the ledger.
  } catch (const std::exception& error) {
    fail(slice ? fmt::format("{} (in {})", message_of(error),
                             describe(ensembles_[slice->cells.front()].cell))
               : message_of(error));
  }
}

/// Delivers as it goes, so that a stop or a kill in a long block spares its finished replicas.
void Team::simulate(Simulator& simulator, Piece slice) {
  const double blocks_per_replica =
      static_cast<double>(slice.blocks()) / static_cast<double>(slice.end - slice.first);
  std::vector<Tally> tallies(slice.cells.size());
  std::vector<std::uint64_t> delivered(tallies.size(), slice.first);
  std::vector<Target> targets;
  for (std::size_t n = 0; n < tallies.size(); ++n)
    targets.push_back({ensembles_[slice.cells[n]], tallies[n]});
  double start = now();
  const auto deliver_all = [&](bool ends_slice) {
    std::vector<Contribution> finished;
    double blocks = 0;
    for (std::size_t n = 0; n < tallies.size(); ++n) {
      const Interval positions = {delivered[n], delivered[n] + tallies[n].replicas()};
      if (positions.size() == 0) continue;
      finished.push_back({slice.cells[n],
                          {},
                          std::exchange(tallies[n], {}),
                          blocks_per_replica * static_cast<double>(positions.size())});
      finished.back().positions.add(positions);
      blocks += finished.back().blocks;
      delivered[n] = positions.end;
    }
    const double seconds = now() - start;
    for (Contribution& one : finished) one.seconds = seconds * one.blocks / blocks;
    deliver(std::move(finished), ends_slice);
    start = now();
  };
  const double patience = 2 * seconds_for(slice);
  while (slice.blocks() > 0) {
    const Piece run = slice.split_off(slice.owned.stride == 1 ? slice.blocks() : 1);
    const std::uint64_t first = run.owned.replica_at(run.first);
    simulator.run(targets, first, first + (run.end - run.first), [&] {
      if (now() - start >= patience) deliver_all(false);
    });
  }
  deliver_all(true);
}

std::optional<Piece> Team::take() {
  std::unique_lock lock(mutex_);
  has_work_.wait(lock, [this] { return stop_ || !queue_.empty(); });
  if (stop_) return std::nullopt;
  Piece& front = queue_.front();
  // Slices shrink as the queue empties, so that the threads end together.
  const double fair = static_cast<double>(queued_blocks_) / (2.0 * allotment_.threads);
  const double blocks = std::max(1.0, std::min(seconds_for(front) / front.seconds_per_block, fair));
  Piece slice = front.split_off(static_cast<std::uint64_t>(blocks));
  if (front.blocks() == 0) queue_.pop_front();
  queued_blocks_ -= slice.blocks();
  blocks_are_long_ = slice.seconds_per_block > long_block_seconds;
  ++busy_;
  if (wants_work()) call_main_thread();
  return slice;
}

void Team::deliver(std::vector<Contribution> finished, bool ends_slice) {
  const std::lock_guard lock(mutex_);
  for (Contribution& one : finished) {
    if (!queue_.empty() && queue_.front().cells.front() == one.cell) {
      queue_.front().seconds_per_block =
          one.seconds / one.blocks * static_cast<double>(queue_.front().cells.size());
    }
    Contribution& sum = outbox_[one.cell];
    sum.cell = one.cell;
    sum.blocks += one.blocks;
    sum.seconds += one.seconds;
    absorb(sum.tally, sum.positions, std::move(one));
  }
  if (!ends_slice) return;
  --busy_;
  if (queue_.empty()) call_main_thread();
}

void Team::fail(std::string error) {
  const std::lock_guard lock(mutex_);
  if (exception_) return;
  exception_ = std::current_exception();
  error_ = std::move(error);
  call_main_thread();
}

bool Team::wants_work() const {
  if (asked_) return false;
  return queued_blocks_ + busy_ < allotment_.threads ||
         (!blocks_are_long_ && queued_blocks_ <= low_water_);
}

void Team::call_main_thread() {
  news_ = true;
  has_news_.notify_one();
}

}  // namespace bassir
