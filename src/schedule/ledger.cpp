#include "schedule/ledger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "schedule/precision.hpp"

namespace bassir {
namespace {

/// A guess may be this much too low without one rank getting more than its part.
constexpr double guess_margin = 4;
/// A rank holds up to one and a half leases, so each is at most this fraction of its part.
constexpr double lease_fraction = 1.0 / 3;

/// With several threads, a block of a bundle is at most this fraction of one's work, so that they
/// end together.
constexpr double bundle_fraction = 1.0 / 16;
/// But a few cells together already save more than an uneven end can cost.
constexpr double few_cells = 6;

/// Longer than the wait for the next lease, and long enough for rank 0 to serve all the others.
double shortest_lease_seconds(std::size_t ranks) {
  return std::max(0.015, 0.0005 * static_cast<double>(ranks));
}

}  // namespace

std::size_t most_cells_leased(std::uint32_t threads) { return std::max(64U, 4 * threads); }

double lease_seconds(std::size_t ranks) { return std::max(1.0, 4 * shortest_lease_seconds(ranks)); }

Ledger::Ledger(WorkDone& work, std::span<const double> guessed_seconds,
               std::span<const Allotment> allotments, std::span<const Bundle> bundles)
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
    set_goal(cell, work.quotas.empty() ? rung_from(work.settings, work.progress[cell].done.end())
                                       : work.quotas[cell].replicas);
    examine(cell);
  }
  form_bundles(bundles);
}

void Ledger::form_bundles(std::span<const Bundle> wanted) {
  const double per_thread = unleased_guessed_seconds_ / threads_;
  for (std::size_t cell = 0; wanted.empty() && cell < accounts_.size(); ++cell)
    bundles_.push_back({cell});
  for (const Bundle& bundle : wanted) {
    std::map<std::pair<std::uint64_t, std::uint64_t>, Bundle> by_blocks;
    double slowest = 0;
    for (const std::size_t cell : bundle) {
      const Account& account = accounts_[cell];
      if (account.unleased.empty()) continue;
      by_blocks[{account.owned.first_block, account.owned.stride}].push_back(cell);
      slowest = std::max(slowest, account.guessed_seconds);
    }
    if (by_blocks.empty()) continue;
    const double all_work = per_thread / slowest;  // in cells
    // Under `precision`, most of the work comes after the first goal.
    const double fair = work_.settings.precision ? all_work : bundle_fraction * all_work;
    const double most = threads_ == 1 ? static_cast<double>(bundle.size())
                                      : std::max(fair, std::min(few_cells, all_work));
    for (const auto& entry : by_blocks) {
      cut_into(bundles_, entry.second,
               static_cast<std::size_t>(std::clamp(std::ceil(most), 1.0, 1e9)));
    }
  }
  std::vector<double> seconds(bundles_.size());
  for (std::size_t n = 0; n < bundles_.size(); ++n) {
    for (const std::size_t cell : bundles_[n]) {
      accounts_[cell].bundle = n;
      seconds[n] += accounts_[cell].guessed_seconds;
    }
    open_.push_back(n);
  }
  std::stable_sort(open_.begin(), open_.end(),
                   [&](std::size_t a, std::size_t b) { return seconds[a] > seconds[b]; });
}

/// The cells that are farthest behind, up to where one of them has no more or another joins them.
Piece Ledger::next_piece(const Bundle& bundle) const {
  Piece piece = {{}, accounts_[bundle.front()].owned, max_replicas, max_replicas};
  for (const std::size_t cell : bundle) {
    const std::vector<Interval>& unleased = accounts_[cell].unleased;
    if (!unleased.empty()) piece.first = std::min(piece.first, unleased.back().first);
  }
  for (const std::size_t cell : bundle) {
    const Account& account = accounts_[cell];
    if (account.unleased.empty()) continue;
    const Interval next = account.unleased.back();
    piece.end = std::min(piece.end, next.first == piece.first ? next.end : next.first);
    if (next.first != piece.first) continue;
    piece.cells.push_back(cell);
    piece.seconds_per_block += seconds_per_block(account);
  }
  return piece;
}

Lease Ledger::lease(std::uint32_t threads, std::uint64_t least_blocks) {
  const double unleased =
      unleased_measured_seconds_ + unleased_guessed_seconds_ * guess_correction();
  double budget = threads * std::clamp(lease_fraction * unleased / threads_,
                                       shortest_lease_seconds(ranks_), lease_seconds(ranks_));
  Lease lease;
  for (std::size_t cells = 0;
       !open_.empty() && (cells < most_cells_leased(threads) || least_blocks > 0);) {
    Piece rest = next_piece(bundles_[open_.front()]);
    if (rest.cells.empty()) {
      open_.pop_front();
      continue;
    }
    const bool is_measured = accounts_[rest.cells.front()].measured_blocks > 0;
    const double charge = rest.seconds_per_block * (is_measured ? 1 : guess_margin);
    const auto affordable = static_cast<std::uint64_t>(std::max(0.0, budget / charge));
    if (affordable == 0 && least_blocks == 0) break;

    const Piece& piece = lease.emplace_back(rest.split_off(std::max(affordable, least_blocks)));
    budget -= charge * static_cast<double>(piece.blocks());
    least_blocks -= std::min(least_blocks, piece.blocks());
    cells += piece.cells.size();
    for (const std::size_t cell : piece.cells) {
      Account& account = accounts_[cell];
      Interval& next = account.unleased.back();
      count_unleased(account, -1);
      account.unleased_blocks -= blocks_in(next.first, next.end) - blocks_in(piece.end, next.end);
      count_unleased(account, +1);
      next.first = piece.end;
      if (next.size() == 0) account.unleased.pop_back();
    }
  }
  return lease;
}

void Ledger::record(Contribution contribution) {
  const std::size_t cell = contribution.cell;
  Account& account = accounts_.at(cell);
  const auto held = held_.find(cell);
  for (const Interval interval : contribution.positions.intervals()) {
    if (work_.progress[cell].done.overlaps(interval) || interval.end > account.goal ||
        (held != held_.end() && held->second.positions.overlaps(interval))) {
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

  if (!is_holding_) return enter(std::move(contribution));
  Contribution& sum = held_[cell];
  sum.cell = cell;
  absorb(sum.tally, sum.positions, std::move(contribution));
}

void Ledger::release() {
  is_holding_ = false;
  while (!held_.empty()) enter(std::move(held_.extract(held_.begin()).mapped()));
}

void Ledger::enter(Contribution contribution) {
  const std::size_t cell = contribution.cell;
  const Account& account = accounts_[cell];
  absorb(work_.tallies[cell], work_.progress[cell].done, std::move(contribution));
  if (!work_.settings.precision) return examine(cell);
  // The cells of a bundle climb their ladder together, or they would no longer share their draws.
  const Bundle& bundle = bundles_[account.bundle];
  const auto is_at_goal = [&](std::size_t one) {
    return work_.progress[one].done.size() == accounts_[one].goal;
  };
  if (!std::all_of(bundle.begin(), bundle.end(), is_at_goal)) return;
  for (const std::size_t one : bundle) {
    if (!work_.progress[one].finished) examine(one);
  }
  open_.push_front(account.bundle);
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
