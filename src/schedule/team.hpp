#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <thread>

#include "engine/simulator.hpp"
#include "host/cores.hpp"
#include "schedule/work.hpp"

namespace bassir {

/// A rank's simulating threads. They take slices from a queue of leased work and sum what they
/// finish, cell by cell. The public functions are for the main thread, which does not simulate.
class Team {
 public:
  /// The ensembles must outlive the team. It expects its first lease without asking.
  Team(std::span<const Ensemble> ensembles, Allotment allotment);
  ~Team();

  void add(const Lease& lease);

  /// Sleeps until the team runs low on work, runs out or fails, or the time has passed.
  void wait(double seconds);

  /// Once after each lease, when it is time to ask for the next.
  std::optional<Request> request();
  /// All that was finished since the last call.
  std::vector<Contribution> collect();
  bool is_idle() const;
  /// The first error of any thread; empty if there was none.
  std::string error() const;
  /// Throws that error as it came, if there was one.
  void rethrow_any_error() const;

  /// Abandons the replicas under way, without waiting.
  void stop();

 private:
  void work(const std::shared_ptr<GraphCache>& graphs);
  std::optional<Piece> take();
  void simulate(Simulator& simulator, Piece slice);
  void deliver(std::vector<Contribution> finished, bool ends_slice);
  void fail(std::string error);
  bool wants_work() const;
  void call_main_thread();

  const std::span<const Ensemble> ensembles_;
  const Allotment allotment_;
  std::atomic<bool> stop_{false};

  mutable std::mutex mutex_;  ///< guards all below
  std::condition_variable has_work_;
  std::condition_variable has_news_;
  bool news_ = false;
  std::deque<Piece> queue_;
  std::uint64_t queued_blocks_ = 0;
  std::uint64_t low_water_ = 0;  ///< of `queued_blocks_`
  bool asked_ = true;
  bool blocks_are_long_ = false;
  std::uint32_t busy_ = 0;
  std::map<std::size_t, Contribution> outbox_;
  std::string error_;
  std::exception_ptr exception_;

  std::thread leader_;
};

}  // namespace bassir
