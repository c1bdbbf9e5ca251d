#include "schedule/ledger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "schedule/precision.hpp"

namespace bassir {
namespace {

/// A guess may be this much too low without one rank getting more than its part.
constexpr double guess_margin = 4;
/// A rank holds up to one and a half leases, so each is at most this fraction of its part.
constexpr double lease_fraction = 1.0 / 3;

/// Longer than the wait for the next lease, and long enough for rank 0 to serve all the others.
double shortest_lease_seconds(std::size_t ranks) {
  return std::max(0.015, 0.0005 * static_cast<double>(ranks));
}

}  // namespace

std::size_t most_pieces(std::uint32_t threads) { return std::max(64U, 4 * threads); }

double lease_seconds(std::size_t ranks) { return std::max(1.0, 4 * shortest_lease_seconds(ranks)); }

Ledger::Ledger(WorkDone& work, std::span<const double> guessed_seconds,
               std::span<const Allotment> allotments)
    : work_(work),
      accounts_(work.cells.size()),
      unfinished_(work.cells.size()),
      ranks_(allotments.size()) {
  for (const Allotment& allotment : allotments) threads_ += allotment.threads;
  for (std::size_t cell = 0; cell < accounts_.size(); ++cell) {
    accounts_[cell].owned = work.owned(cell);
    accounts_[cell].guessed_seconds = std::max(guessed_seconds[cell], 1e-7);
    work.progress[cell].finished = false;
    // A cell that has passed a rung was examined there, and did not meet the target.
    set_goal(cell, rung_from(work.settings, work.progress[cell].done.end()));
    examine(cell);
  }
  std::sort(open_.begin(), open_.end(), [this](std::size_t a, std::size_t b) {
    return std::pair(-accounts_[a].guessed_seconds, a) <
           std::pair(-accounts_[b].guessed_seconds, b);
  });
}

Lease Ledger::lease(std::uint32_t threads, std::uint64_t least_blocks) {
  const double unleased =
      unleased_measured_seconds_ + unleased_guessed_seconds_ * guess_correction();
  double budget = threads * std::clamp(lease_fraction * unleased / threads_,
                                       shortest_lease_seconds(ranks_), lease_seconds(ranks_));
  Lease lease;
  while (!open_.empty() && lease.size() < most_pieces(threads)) {
    Account& account = accounts_[open_.front()];
    const double cost = seconds_per_block(account);
    const double charge = account.measured_blocks > 0 ? cost : guess_margin * cost;
    const auto affordable = static_cast<std::uint64_t>(std::max(0.0, budget / charge));
    if (affordable == 0 && least_blocks == 0) break;

    Interval& next = account.unleased.back();
    Piece rest{open_.front(), account.owned, next.first, next.end, cost};
    const Piece& piece = lease.emplace_back(rest.split_off(std::max(affordable, least_blocks)));
    budget -= charge * static_cast<double>(piece.blocks());
    least_blocks -= std::min(least_blocks, piece.blocks());

    count_unleased(account, -1);
    account.unleased_blocks -= piece.blocks();
    count_unleased(account, +1);
    next.first = rest.first;
    if (next.size() == 0) account.unleased.pop_back();
    if (account.unleased.empty()) open_.pop_front();
  }
  return lease;
}

void Ledger::record(Contribution contribution) {
  const std::size_t cell = contribution.cell;
  Account& account = accounts_.at(cell);
  IntervalSet& done = work_.progress[cell].done;
  for (const Interval interval : contribution.positions.intervals()) {
    if (done.overlaps(interval) || interval.end > account.goal) {
      throw std::logic_error(
          fmt::format("replicas came that were not due, in {}", describe(work_.cells[cell])));
    }
  }
  count_unleased(account, -1);
  account.measured_seconds += contribution.seconds;
  account.measured_blocks += contribution.blocks;
  count_unleased(account, +1);
  done_measured_seconds_ += contribution.seconds;
  done_guessed_seconds_ += account.guessed_seconds * contribution.blocks;

  absorb(work_.tallies[cell], done, std::move(contribution));
  examine(cell);
}

Outlook Ledger::outlook() const {
  Outlook outlook{.cells = accounts_.size(), .finished_cells = accounts_.size() - unfinished_};
  double done_seconds = 0;
  double seconds = 0;
  for (std::size_t cell = 0; cell < accounts_.size(); ++cell) {
    const Account& account = accounts_[cell];
    const std::uint64_t done = work_.progress[cell].done.size();
    const double cost = seconds_per_block(account) / block_size;
    outlook.replicas += account.forecast;
    outlook.done_replicas += done;
    seconds += cost * static_cast<double>(account.forecast);
    done_seconds += cost * static_cast<double>(done);
  }
  outlook.done_fraction = seconds > 0 ? done_seconds / seconds : 1;
  outlook.seconds_left = (seconds - done_seconds) / threads_;
  return outlook;
}

/// Only while nothing of the cell is leased.
void Ledger::set_goal(std::size_t cell, std::uint64_t replicas) {
  Account& account = accounts_[cell];
  account.goal = account.forecast = account.owned.size(replicas);
  account.unleased = work_.progress[cell].done.gaps(account.goal);
  if (account.unleased.empty()) return;
  std::reverse(account.unleased.begin(), account.unleased.end());
  for (const Interval gap : account.unleased)
    account.unleased_blocks += blocks_in(gap.first, gap.end);
  count_unleased(account, +1);
  open_.push_front(cell);
}

/// If the cell has reached its goal, finishes it or sets the next.
void Ledger::examine(std::size_t cell) {
  Account& account = accounts_[cell];
  const std::uint64_t n = account.goal;
  if (work_.progress[cell].done.size() < n) return;
  const Settings& settings = work_.settings;
  if (settings.precision && n > 0 && n < settings.precision->max_replicas) {
    const double needed =
        replicas_needed(*settings.precision, work_.cells[cell], work_.tallies[cell]);
    if (needed > static_cast<double>(n)) {
      set_goal(cell, rung_from(settings, n + 1));
      account.forecast = rung_for(settings, needed);
      return;
    }
  }
  work_.progress[cell].finished = true;
  --unfinished_;
}

double Ledger::seconds_per_block(const Account& account) const {
  if (account.measured_blocks == 0) return account.guessed_seconds * guess_correction();
  return std::max(account.measured_seconds / account.measured_blocks, 1e-7);
}

void Ledger::count_unleased(const Account& account, double sign) {
  const double blocks = sign * static_cast<double>(account.unleased_blocks);
  if (account.measured_blocks > 0) {
    unleased_measured_seconds_ += blocks * seconds_per_block(account);
  } else {
    unleased_guessed_seconds_ += blocks * account.guessed_seconds;
  }
}

/// How much slower than guessed this job has turned out.
double Ledger::guess_correction() const {
  return done_measured_seconds_ > 0 ? done_measured_seconds_ / done_guessed_seconds_ : 1;
}

}  // namespace bassir
