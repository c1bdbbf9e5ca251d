#pragma once

#include <deque>
#include <string>

#include "runner/checkpoints.hpp"
#include "runner/deadline.hpp"
#include "runner/ledger.hpp"
#include "runner/messages.hpp"
#include "runner/progress.hpp"
#include "runner/team.hpp"
#include "runner/world.hpp"

namespace bassir {

/// Rank 0's main thread while the job works: it serves its own team and the other ranks from the
/// ledger, saves, and watches for a reason to stop.
class Coordinator {
 public:
  Coordinator(World& world, const Briefing& briefing, Ledger& ledger, Checkpoints& checkpoints,
              Progress& progress);

  /// Returns with all work saved and the other ranks dismissed, and says what stopped it if that
  /// was early. Throws the first error of any rank.
  std::string run(const Deadline& deadline);

 private:
  void work(const Deadline& deadline);
  void save();
  void read_messages();
  void read(const Message& message);
  void serve_requests();
  void await_farewells(double seconds);
  void fail(int rank, const std::string& error);

  World& world_;
  const Briefing& briefing_;
  Ledger& ledger_;
  Checkpoints& checkpoints_;
  Progress& progress_;
  Team team_;
  std::deque<std::pair<int, Request>> requests_;  ///< by rank, in the order that they came
  int ranks_at_work_;                             ///< besides this one
  bool can_save_ = true;
  std::string stop_cause_;
  std::string error_;
};

}  // namespace bassir
