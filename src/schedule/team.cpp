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

}  // namespace

Team::Team(std::span<const Ensemble> ensembles, Allotment allotment)
    : ensembles_(ensembles), allotment_(allotment) {
  // The team has a leader of its own, so that OMP_PLACES counts only threads that simulate.
  leader_ = std::thread([this, graphs = std::make_shared<GraphCache>()] {
#pragma omp parallel num_threads(allotment_.threads)
    work(graphs);
    // Shows ThreadSanitizer, which cannot see OpenMP's barrier, that the threads have finished.
    const std::lock_guard lock(mutex_);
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
    fail(slice
             ? fmt::format("{} (in {})", message_of(error), describe(ensembles_[slice->cell].cell))
             : message_of(error));
  }
  const std::lock_guard lock(mutex_);  // pairs with the leader's
}

/// Delivers as it goes, so that a stop or a kill in a long block spares its finished replicas.
void Team::simulate(Simulator& simulator, Piece slice) {
  const double blocks_per_replica =
      static_cast<double>(slice.blocks()) / static_cast<double>(slice.end - slice.first);
  std::uint64_t delivered = slice.first;
  double start = now();
  Tally tally;
  const auto deliver_if_due = [&] {
    const Interval finished = {delivered, delivered + tally.replicas()};
    const bool is_last = finished.end == slice.end;
    if (!is_last && now() - start < 2 * slice_seconds) return;
    Contribution contribution = {slice.cell,
                                 {},
                                 std::exchange(tally, {}),
                                 blocks_per_replica * static_cast<double>(finished.size()),
                                 now() - start};
    contribution.positions.add(finished);
    deliver(std::move(contribution), is_last);
    delivered = finished.end;
    start = now();
  };
  while (slice.blocks() > 0) {
    const Piece run = slice.split_off(slice.owned.stride == 1 ? slice.blocks() : 1);
    const std::uint64_t first = run.owned.replica_at(run.first);
    simulator.run(ensembles_[slice.cell], first, first + (run.end - run.first), tally,
                  deliver_if_due);
  }
}

std::optional<Piece> Team::take() {
  std::unique_lock lock(mutex_);
  has_work_.wait(lock, [this] { return stop_ || !queue_.empty(); });
  if (stop_) return std::nullopt;
  Piece& front = queue_.front();
  // Slices shrink as the queue empties, so that the threads end together.
  const double fair = static_cast<double>(queued_blocks_) / (2.0 * allotment_.threads);
  const double blocks = std::max(1.0, std::min(slice_seconds / front.seconds_per_block, fair));
  const Piece slice = front.split_off(static_cast<std::uint64_t>(blocks));
  if (front.blocks() == 0) queue_.pop_front();
  queued_blocks_ -= slice.blocks();
  blocks_are_long_ = slice.seconds_per_block > long_block_seconds;
  ++busy_;
  if (wants_work()) call_main_thread();
  return slice;
}

void Team::deliver(Contribution finished, bool ends_slice) {
  const std::lock_guard lock(mutex_);
  if (!queue_.empty() && queue_.front().cell == finished.cell) {
    queue_.front().seconds_per_block = finished.seconds / finished.blocks;
  }
  Contribution& sum = outbox_[finished.cell];
  sum.cell = finished.cell;
  sum.blocks += finished.blocks;
  sum.seconds += finished.seconds;
  absorb(sum.tally, sum.positions, std::move(finished));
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
