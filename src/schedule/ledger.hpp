#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <span>
#include <vector>

#include "host/cores.hpp"
#include "schedule/work.hpp"

namespace bassir {

/// A lease ends at so many cells, once it has a block for each thread. That bounds a rank's
/// tallies.
std::size_t most_cells_leased(std::uint32_t threads);

/// How long a lease should last. It grows with the ranks, which keeps rank 0's load level.
double lease_seconds(std::size_t ranks);

/// How far a run has come. Under `precision` the totals are forecasts.
struct Outlook {
  std::size_t cells = 0;
  std::size_t finished_cells = 0;
  std::uint64_t replicas = 0;
  std::uint64_t done_replicas = 0;
  double done_fraction = 0;  ///< of the work
  double seconds_left = 0;
};

/// The account of which replicas are done, leased or still to lease.
class Ledger {
 public:
  /// Keeps the tallies and the progress of `work`, and starts from what they hold.
  /// `guessed_seconds` is the cost of a block of each cell, until it has been measured. The cells
  /// of a bundle are leased together as far as that keeps all threads busy; with no bundles, each
  /// alone.
  Ledger(WorkDone& work, std::span<const double> guessed_seconds,
         std::span<const Allotment> allotments, std::span<const Bundle> bundles = {});

  /// Work for a rank: cells with the longest blocks first, and less as the end nears. Empty if
  /// there is none now; under `precision`, `record` can bring more.
  Lease lease(std::uint32_t threads, std::uint64_t least_blocks);

  void record(Contribution contribution);

  /// Until `release`, the work is only read, so that another thread may save it. Leases go on, and
  /// what is recorded waits.
  void hold() { is_holding_ = true; }
  void release();

  bool complete() const { return unfinished_ == 0; }
  Outlook outlook() const;

 private:
  struct Account {
    OwnedBlocks owned;
    std::uint64_t goal = 0;          ///< positions below this are to be done
    std::uint64_t forecast = 0;      ///< of the last goal
    std::vector<Interval> unleased;  ///< from last to first
    std::uint64_t unleased_blocks = 0;
    std::size_t bundle = 0;
    double guessed_seconds = 0;
    double measured_seconds = 0;
    double measured_blocks = 0;
  };

  void enter(Contribution contribution);
  void set_goal(std::size_t cell, std::uint64_t replicas);
  void examine(std::size_t cell);
  void form_bundles(std::span<const Bundle> wanted);
  Piece next_piece(const Bundle& bundle) const;
  double seconds_per_block(const Account& account) const;
  void count_unleased(const Account& account, double sign);
  double guess_correction() const;

  WorkDone& work_;
  std::vector<Account> accounts_;
  std::vector<Bundle> bundles_;
  std::deque<std::size_t> open_;  ///< the bundles that may have unleased work
  bool is_holding_ = false;
  std::map<std::size_t, Contribution> held_;  ///< by cell
  std::size_t unfinished_ = 0;
  std::size_t ranks_ = 0;
  double threads_ = 0;  ///< of all ranks

  // The unleased work, in cells that have been measured and in those that have not.
  double unleased_measured_seconds_ = 0;
  double unleased_guessed_seconds_ = 0;
  // The work that was done, as it was measured and as it had been guessed.
  double done_measured_seconds_ = 0;
  double done_guessed_seconds_ = 0;
};

}  // namespace bassir
