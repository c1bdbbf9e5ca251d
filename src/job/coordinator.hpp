#pragma once

#include <deque>
#include <string>

#include "host/deadline.hpp"
#include "job/checkpoints.hpp"
#include "job/console.hpp"
#include "ranks/messages.hpp"
#include "ranks/world.hpp"
#include "schedule/scheduler.hpp"

namespace bassir {

/// Rank 0's main thread while the job works: it serves its own threads and the other ranks from the
/// ledger, has checkpoints written meanwhile, and watches for a reason to stop.
class Coordinator {
 public:
  /// Without `checkpoints`, nothing is saved.
  Coordinator(World& world, const Briefing& briefing, Ledger& ledger, Checkpoints* checkpoints,
              Progress& progress);

  /// Returns with all work saved and the other ranks dismissed, and says what stopped it if that
  /// was early. Throws the first error of any rank.
  std::string run(const Deadline& deadline);

 private:
  void work(const Deadline& deadline);
  /// Starts a checkpoint that is due, or ends one. Returns the seconds until it needs another look.
  double tend_saving(double seconds_left);
  void start_saving();
  void finish_saving();
  /// Returns when all that was recorded is in the file.
  void save();
  void read_messages();
  void read(Message message);
  void serve_requests();
  void await_farewells(double seconds);
  void fail(int rank, const std::string& error);

  World& world_;
  const Briefing& briefing_;
  Ledger& ledger_;
  Checkpoints* checkpoints_;
  Progress& progress_;
  Scheduler scheduler_;
  /// Of the other ranks, in the order that they came.
  std::deque<std::pair<int, Request>> requests_;
  int ranks_at_work_;  ///< besides this one
  bool can_save_ = true;
  std::string stop_cause_;
  std::string error_;
};

}  // namespace bassir
