#include "engine/shortlist.hpp"

#include <algorithm>
#include <bit>

#include <cmath>
#include <utility>
#include "base/stop.hpp"
#include "engine/tuning.hpp"

namespace bassir {
namespace {

/// Room for the most that one turn of the sieve can add.
constexpr std::uint32_t spare_arcs = 2 * block_size * sieve_edges + overrun;
/// How many arcs ahead to ask the memory for their ends.
constexpr std::uint32_t lookahead = 16;

double room_for(std::uint32_t M, double arcs_into_a_node) {
  return 1.05 * arcs_into_a_node * M * block_size + 2 * spare_arcs;
}

/// Lowers `time` to `offer`, and returns 1 if that changed it. Times are not negative, so their
/// bits are in the same order as they are, and on those the compiler makes no branch.
std::uint32_t lower(float& time, float offer) {
  const auto before = std::bit_cast<std::uint32_t>(time);
  const auto offered = std::bit_cast<std::uint32_t>(offer);
  time = std::min(time, offer);
  return offered < before ? 1 : 0;
}

/// The room is touched, so that a shortage of memory shows at the start of a run.
template <class T>
void make_room(Buffer<T>& buffer, std::size_t size, const std::atomic<bool>* stop) {
  buffer.resize(size);
  each_stretch(size, stop, [&](std::size_t first, std::size_t end) {
    std::fill(buffer.data() + first, buffer.data() + end, T{});
  });
}

}  // namespace

Looseness::Looseness(const Ensemble& ensemble) {
  const RateSource q = RateSource::q_of(ensemble);
  // The sieve goes by a node's largest q in any lane, which a long tail puts higher still.
  const double eta = q.is_random() ? ensemble.cell.heterogeneity.eta : 0;
  const double largest_q = std::max(
      q.span().most * full_influence(ensemble) * (1 + eta + eta * eta / 3), smallest_scale);
  recovery_ = RateSource::r_of(ensemble).span().slow / largest_q;
  advertising_ = RateSource::p_of(ensemble).span().slow / largest_q;
  horizon_ = ensemble.cell.last_time() * largest_q;
}

void Looseness::widen(const Looseness& other) {
  recovery_ = std::min(recovery_, other.recovery_);
  advertising_ = std::min(advertising_, other.advertising_);
  horizon_ = std::max(horizon_, other.horizon_);
}

double Looseness::arcs_into_a_node() const {
  return std::min(1 / (recovery_ + advertising_), horizon_);
}

double Looseness::live_arcs_into_a_node() const {
  const double all = arcs_into_a_node();
  // Once advertising has set it off, word of mouth takes a time of about log(q / p).
  return advertising_ * horizon_ < 1 ? all : std::min(all, 1 + 1.3 * std::log1p(all));
}

bool Shortlist::fits(const Ensemble& ensemble) {
  const std::uint32_t M = ensemble.cell.M;
  return M < 1U << 28U && room_for(M, Looseness(ensemble).arcs_into_a_node()) < 0x1p30;
}

std::uint64_t Shortlist::bytes_for(std::uint32_t M, Looseness looseness) {
  const auto arcs = static_cast<std::uint64_t>(room_for(M, looseness.live_arcs_into_a_node()));
  return arcs * bytes_per_live_arc + std::uint64_t{M} * 4 * (block_size + 1);
}

std::uint64_t Shortlist::bytes_to_share(std::uint32_t M, Looseness looseness) {
  return static_cast<std::uint64_t>(room_for(M, looseness.arcs_into_a_node())) *
         bytes_per_shared_arc;
}

void Shortlist::start(const Graph& graph, const Stream& of_edges, Looseness looseness,
                      std::uint64_t spare_bytes) {
  graph_ = &graph;
  stream_ = of_edges;
  looseness_ = looseness;
  spare_bytes_ = spare_bytes;
  shared_arcs_.reset();
  by_slot_.resize(std::size_t{graph.M} * block_size);
  least_wait_.resize(graph.M);
  each_stretch(graph.M, stop_, [&](std::size_t first, std::size_t end) {
    std::fill(by_slot_.data() + first * block_size, by_slot_.data() + end * block_size, 0);
    std::fill(least_wait_.data() + first, least_wait_.data() + end, never);
  });
}

void Shortlist::admit(const ClockArrays& clocks, double q) {
  if (q == 0) return;
  // In units of 1 / q, cells with the same p / q and r / q need the same list.
  const float unit = unit_ = static_cast<float>(q);
  const std::size_t lanes = clocks.wait_has_lanes ? block_size : 1;
  each_stretch(graph_->M, stop_, [&](std::size_t first, std::size_t end) {
    const std::size_t at = first * block_size;
    sieve_.widen(clocks.D + at, clocks.T + at, unit, (end - first) * block_size,
                 by_slot_.data() + at);
    for (std::size_t j = first; j < end; ++j) {
      const float* wait = clocks.wait + j * lanes;
      float least = wait[0];
      for (std::size_t lane = 1; lane < lanes; ++lane) least = std::min(least, wait[lane]);
      least_wait_.data()[j] = std::min(least_wait_.data()[j], least * unit);
    }
  });
}

/// Calls `attempt` with ever more room, since a few hubs that stay contagious for long can make a
/// list longer than usual.
template <class Try>
bool Shortlist::in_growing_room(double usual, std::uint64_t bytes_per_arc, const Try& attempt) {
  const double most =
      std::min({usual + static_cast<double>(spare_bytes_) / static_cast<double>(2 * bytes_per_arc),
                3.5 * room_for(graph_->M, looseness_.value().arcs_into_a_node()), 0x1p31});
  for (double room = usual; !attempt(static_cast<std::uint32_t>(room));
       room = std::min(1.5 * room, most)) {
    if (room >= most) return false;
  }
  return true;
}

/// Looks for a `NarrowReach` of the cells that were admitted.
void Shortlist::choose_sieve() {
  narrow_.reset();
  if (!stream_.stratified || !graph_->weights.empty()) return;
  const float wait = *std::min_element(least_wait_.data(), least_wait_.data() + graph_->M);
  const std::uint32_t wide = std::bit_cast<std::uint32_t>(wait / block_size) >> 16U;
  std::size_t wide_nodes = 0;
  spells_.resize(std::size_t{graph_->M} * block_size);
  each_index(graph_->M, stop_, [&](std::size_t j) {
    std::uint16_t* own = &spells_[j * block_size];
    std::uint16_t longest = 0;
    for (std::size_t lane = 0; lane < block_size; ++lane)
      longest = std::max(longest, own[lane] = by_slot_.data()[j * block_size + lane] >> 16U);
    if (longest < wide) return;
    std::fill_n(own, block_size, NarrowReach::wide);
    ++wide_nodes;
  });
  if (wide_nodes * tuning::nodes_for_each_wide <= graph_->M)
    narrow_ = {spells_.data(), by_slot_.data(), wait};
}

/// With `clocks` it uses `Sieve::relax`.
std::uint32_t Shortlist::sift(std::uint32_t first_edge, LaneArcs out, const ClockArrays* clocks) {
  throw_if_stopped(stop_);
  alignas(64) std::array<std::uint32_t, sieve_edges * block_size + overrun> words;
  const Items edges = {
      first_edge,
      std::min(sieve_edges, static_cast<std::uint32_t>(graph_->edges.size()) - first_edge)};
  Stream stream = stream_;
  if (narrow_) stream.width = 1;
  variates_.words(stream, edges, words.data());
  if (narrow_) return sieve_.sift_narrow(*graph_, *narrow_, edges, words.data(), out);
  const Reach reach = {by_slot_.data(), least_wait_.data()};
  return clocks != nullptr ? sieve_.relax(*graph_, reach, edges, words.data(), out, *clocks, unit_)
                           : sieve_.sift(*graph_, reach, edges, words.data(), out);
}

bool Shortlist::share() {
  choose_sieve();
  const double usual = room_for(graph_->M, looseness_.value().arcs_into_a_node());
  return in_growing_room(usual, bytes_per_shared_arc, [&](std::uint32_t room) {
    if (room > shared_room_) {
      for (auto* ends : {&from_, &to_}) make_room(*ends, room, stop_);
      make_room(E_, room, stop_);
      shared_room_ = room;
    }
    std::uint32_t count = 0;
    for (std::uint32_t first = 0; first < graph_->edges.size(); first += sieve_edges) {
      if (count + spare_arcs > shared_room_) return false;
      count += sift(first, {from_.data() + count, to_.data() + count, E_.data() + count});
    }
    shared_arcs_ = count;
    return true;
  });
}

bool Shortlist::solve(const ClockArrays& clocks) {
  if (!shared_arcs_) choose_sieve();
  const std::size_t slots = std::size_t{graph_->M} * block_size;
  const double usual = room_for(graph_->M, looseness_.value().live_arcs_into_a_node());
  // A try that fails has only lowered T towards its true value.
  const bool is_listed = in_growing_room(usual, bytes_per_live_arc, [&](std::uint32_t room) {
    if (room > live_room_) {
      for (auto* arcs : {&waiting_, &next_waiting_}) make_room(*arcs, room, stop_);
      make_room(live_, room, stop_);
      live_room_ = room;
    }
    return list_live_arcs(clocks);
  });
  if (!is_listed) return false;
  // Plain passes cost a fraction of following changes, so they go on while they shorten the list.
  for (std::uint32_t before = ~0U;
       live_end_ > slots && live_end_ < before - before / tuning::prune_gain;) {
    before = live_end_;
    prune(clocks.T);
  }
  each_stretch(slots, stop_, [&](std::size_t first, std::size_t end) {
    std::fill(by_slot_.data() + first, by_slot_.data() + end, 0);
  });
  return follow_changes(clocks.T, link(clocks.T));
}

/// False if they do not fit.
bool Shortlist::list_live_arcs(const ClockArrays& clocks) {
  // Some are sifted before any is taken, so that their trips to memory overlap.
  constexpr std::uint32_t at_once = 256;
  alignas(64) std::array<std::uint32_t, at_once + spare_arcs> from, to;
  alignas(64) std::array<float, at_once + spare_arcs> E;
  const double arcs_of_an_edge = looseness_.value().arcs_into_a_node() * graph_->M * block_size /
                                 static_cast<double>(graph_->edges.size());
  const bool in_lanes =
      !shared_arcs_ && !narrow_ && arcs_of_an_edge > tuning::arcs_to_relax_in_lanes;
  live_end_ = 1;
  const std::size_t end = shared_arcs_.value_or(graph_->edges.size());
  for (std::uint32_t next = 0; next < end;) {
    if (live_end_ + from.size() > live_room_) {
      prune(clocks.T);
      if (live_end_ + from.size() > live_room_ - live_room_ / 16) return false;
    }
    LaneArcs arcs = {from.data(), to.data(), E.data()};
    std::uint32_t count = 0;
    if (shared_arcs_) {
      throw_if_stopped(stop_);
      arcs = {from_.data() + next, to_.data() + next, E_.data() + next};
      next += count = std::min<std::size_t>(at_once, end - next);
    }
    for (; next < end && count < at_once; next += sieve_edges)
      count += sift(next, {&from[count], &to[count], &E[count]}, in_lanes ? &clocks : nullptr);
    LiveArc* const out = live_.data() + live_end_;
    live_end_ +=
        (in_lanes ? filter_.append(arcs, count, out) : filter_.take(clocks, arcs, count, out)) -
        out;
  }
  return true;
}

void Shortlist::prune(float* T) {
  LiveArc* const arcs = live_.data() + 1;
  LiveArc* end = arcs;
  each_stretch(live_end_ - 1, stop_, [&](std::size_t first, std::size_t last) {
    end = filter_.prune(T, arcs + first, last - first, end);
  });
  live_end_ = end - live_.data();
}

// The loops below avoid branches that depend on the clocks, since none could be predicted.

/// Relaxes each arc as it joins the chain of its source. Where that lowers a time, the arcs out of
/// that slot which came before have to wait for another turn. Returns how many chains of them do.
std::uint32_t Shortlist::link(float* T) {
  std::uint32_t *last = by_slot_.data(), *waiting = waiting_.data();
  LiveArc* const live = live_.data();
  std::fill_n(live + live_end_, lookahead, LiveArc{});
  std::uint32_t chains = 0;
  constexpr std::uint32_t at_once = 64;
  for (std::uint32_t first = 1, end = live_end_; first < end; first += at_once) {
    throw_if_stopped(stop_);
    std::array<std::uint32_t, at_once> unsettled;
    const std::uint32_t count = std::min(at_once, end - first);
    for (std::uint32_t n = 0; n < count; ++n) {
      LiveArc& arc = live[first + n];
      const std::uint32_t anywhere = std::min((&arc)[lookahead].from, (&arc)[lookahead].to);
      __builtin_prefetch(T + anywhere);
      __builtin_prefetch(last + anywhere);
      unsettled[n] = last[arc.to] * lower(T[arc.to], T[arc.from] + arc.W);
      arc.next = std::exchange(last[arc.from], first + n);
    }
    for (std::uint32_t n = 0; n < count; ++n) {
      waiting[chains] = unsettled[n];
      chains += unsettled[n] != 0 ? 1 : 0;
    }
  }
  return chains;
}

bool Shortlist::follow_changes(float* T, std::uint32_t waiting) {
  const std::uint32_t* last = by_slot_.data();
  const LiveArc* live = live_.data();
  std::int64_t budget =
      tuning::shortlist_patience * (live_end_ + std::int64_t{graph_->M} * block_size);
  while (waiting > 0) {
    budget -= waiting;
    if (budget < 0) return false;
    std::uint32_t *now = waiting_.data(), *next = next_waiting_.data();
    std::fill_n(now + waiting, 2 * lookahead, 1);
    std::uint32_t count = 0;
    for (std::size_t n = 0; n < waiting; ++n) {
      if (n % 1024 == 0) {
        throw_if_stopped(stop_);
        if (count + spare_arcs > live_room_) return false;
      }
      __builtin_prefetch(live + now[n + std::size_t{2} * lookahead]);
      const LiveArc& coming = live[now[n + lookahead]];
      __builtin_prefetch(T + coming.from);
      __builtin_prefetch(T + coming.to);
      __builtin_prefetch(last + coming.to);
      const LiveArc arc = live[now[n]];
      next[count] = arc.next;
      count += arc.next != 0 ? 1 : 0;
      const std::uint32_t unsettled = last[arc.to] * lower(T[arc.to], T[arc.from] + arc.W);
      next[count] = unsettled;
      count += unsettled != 0 ? 1 : 0;
    }
    std::swap(waiting_, next_waiting_);
    waiting = count;
  }
  return true;
}

}  // namespace bassir
