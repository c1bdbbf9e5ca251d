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

bool Shortlist::streams(const Ensemble& ensemble) {
  const auto edges = static_cast<double>(listed_edges(ensemble.network, ensemble.cell.M));
  const double arcs = Looseness(ensemble).arcs_into_a_node();
  return arcs > tuning::least_arcs_to_stream &&
         arcs * ensemble.cell.M * block_size > tuning::arcs_to_relax_in_lanes * edges;
}

std::uint64_t Shortlist::bytes_for(std::uint32_t M, Looseness looseness, bool is_stored) {
  const double arcs =
      room_for(M, is_stored ? looseness.arcs_into_a_node() : looseness.live_arcs_into_a_node());
  return static_cast<std::uint64_t>(arcs) *
             (is_stored ? bytes_per_stored_arc : bytes_per_live_arc) +
         std::uint64_t{M} * 4 * (block_size + 1);
}

void Shortlist::start(const Graph& graph, const Stream& of_edges, Looseness looseness,
                      std::uint64_t spare_bytes) {
  graph_ = &graph;
  stream_ = of_edges;
  looseness_ = looseness;
  spare_bytes_ = spare_bytes;
  stored_arcs_.reset();
  narrow_.reset();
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
bool Shortlist::in_growing_room(bool is_stored, const Try& attempt) {
  const double all = room_for(graph_->M, looseness_.value().arcs_into_a_node());
  const double usual =
      is_stored ? all : room_for(graph_->M, looseness_.value().live_arcs_into_a_node());
  const double most = std::min(
      {usual + static_cast<double>(spare_bytes_) / bytes_per_stored_arc, 3.5 * all, 0x1p31});
  for (double wanted = usual;; wanted = std::min(1.5 * wanted, most)) {
    const auto room = static_cast<std::uint32_t>(wanted);
    if (room > live_room_) {
      for (auto* arcs : {&waiting_, &next_waiting_}) make_room(*arcs, room, stop_);
      make_room(live_, room, stop_);
      live_room_ = room;
    }
    if (is_stored && room > stored_room_) {
      for (auto* ends : {&from_, &to_}) make_room(*ends, room, stop_);
      make_room(E_, room, stop_);
      stored_room_ = room;
    }
    if (attempt()) return true;
    if (wanted >= most) return false;
  }
}

/// Looks for a `NarrowReach` of the cells that were admitted.
void Shortlist::choose_sieve() {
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
  // The edges are read once, so they should not push the nodes' arrays out of the cache.
  const std::size_t ahead = first_edge + std::size_t{2} * sieve_edges;
  for (std::size_t e = ahead; e < std::min(ahead + sieve_edges, graph_->edges.size());
       e += 64 / sizeof(Edge))
    __builtin_prefetch(&graph_->edges[e], 0, 0);
  Stream stream = stream_;
  if (narrow_) stream.width = 1;
  variates_.words(stream, edges, words.data());
  if (narrow_) return sieve_.sift_narrow(*graph_, *narrow_, edges, words.data(), out);
  const Reach reach = {by_slot_.data(), least_wait_.data()};
  return clocks != nullptr ? sieve_.relax(*graph_, reach, edges, words.data(), out, *clocks, unit_)
                           : sieve_.sift(*graph_, reach, edges, words.data(), out);
}

bool Shortlist::store() {
  const auto sift_all = [&] {
    std::uint32_t count = 0;
    for (std::uint32_t first = 0; first < graph_->edges.size(); first += sieve_edges) {
      if (count + spare_arcs > stored_room_) return false;
      count += sift(first, {from_.data() + count, to_.data() + count, E_.data() + count});
    }
    for (auto* ends : {&from_, &to_}) std::fill_n(ends->data() + count, lookahead, 0);
    stored_arcs_ = count;
    return true;
  };
  choose_sieve();
  if (in_growing_room(true, sift_all)) return true;
  // The narrow sieve lets more arcs pass.
  return std::exchange(narrow_, std::nullopt) && in_growing_room(true, sift_all);
}

bool Shortlist::solve(const ClockArrays& clocks) {
  // A try that fails has only lowered T towards its true value.
  if (!stored_arcs_ && !in_growing_room(false, [&] { return stream(clocks); })) return false;
  each_stretch(std::size_t{graph_->M} * block_size, stop_, [&](std::size_t first, std::size_t end) {
    std::fill(by_slot_.data() + first, by_slot_.data() + end, 0);
  });
  return follow_changes(clocks.T, !stored_arcs_           ? link_streamed(clocks.T)
                                  : clocks.wait_has_lanes ? link_stored<true>(clocks)
                                                          : link_stored<false>(clocks));
}

/// Lists the live arcs of one cell. False if they do not fit.
bool Shortlist::stream(const ClockArrays& clocks) {
  alignas(64) std::array<std::uint32_t, spare_arcs> from, to;
  alignas(64) std::array<float, spare_arcs> W;
  const LaneArcs arcs = {from.data(), to.data(), W.data()};
  live_end_ = 1;
  for (std::uint32_t first = 0; first < graph_->edges.size(); first += sieve_edges) {
    if (live_end_ + spare_arcs > live_room_) {
      prune(clocks.T);
      if (live_end_ + spare_arcs > live_room_ - live_room_ / 16) return false;
    }
    live_end_ = live_arcs_.append(arcs, sift(first, arcs, &clocks), live_.data() + live_end_) -
                live_.data();
  }
  // Plain passes cost a fraction of following changes, so they go on while they shorten the list.
  for (std::uint32_t before = ~0U; live_end_ < before - before / tuning::prune_gain;) {
    before = live_end_;
    prune(clocks.T);
  }
  return true;
}

void Shortlist::prune(float* T) {
  LiveArc* const arcs = live_.data() + 1;
  LiveArc* end = arcs;
  each_stretch(live_end_ - 1, stop_, [&](std::size_t first, std::size_t last) {
    end = live_arcs_.prune(T, arcs + first, last - first, end);
  });
  live_end_ = end - live_.data();
}

// The loops below avoid branches that depend on the clocks, since none could be predicted.

/// Relaxes each arc as it is listed. Where that lowers a time, the arcs out of that slot which came
/// before have to wait for another turn. Returns how many chains of them do.
template <bool wait_has_lanes>
std::uint32_t Shortlist::link_stored(const ClockArrays& clocks) {
  const std::uint32_t *from = from_.data(), *to = to_.data();
  const float *E = E_.data(), *D = clocks.D, *wait = clocks.wait;
  std::uint32_t *last = by_slot_.data(), *waiting = waiting_.data();
  float* T = clocks.T;
  LiveArc* live = live_.data();
  const std::uint32_t stored = stored_arcs_.value();
  std::uint32_t count = 1, chains = 0;
  // First a bit for each arc that fires in time to matter.
  constexpr std::uint32_t at_once = 64;
  for (std::uint32_t first = 0; first < stored;
       first += at_once, from += at_once, to += at_once, E += at_once) {
    throw_if_stopped(stop_);
    std::array<float, at_once> W;
    std::uint64_t firing = 0;
    for (std::uint32_t n = 0; n < std::min(at_once, stored - first); ++n) {
      __builtin_prefetch(D + from[n + lookahead]);
      __builtin_prefetch(T + to[n + lookahead]);
      W[n] = E[n] * wait[wait_has_lanes ? to[n] : to[n] / block_size];
      firing |= std::uint64_t{W[n] < std::min(D[from[n]], T[to[n]])} << n;
    }
    for (std::uint64_t rest = firing; rest != 0; rest &= rest - 1) {
      const int n = std::countr_zero(rest);
      __builtin_prefetch(T + from[n]);
      __builtin_prefetch(last + from[n]);
      __builtin_prefetch(last + to[n]);
    }
    std::array<std::uint32_t, at_once> unsettled;
    std::uint32_t fired = 0;
    for (; firing != 0; firing &= firing - 1) {
      const int n = std::countr_zero(firing);
      const std::uint32_t i = from[n], j = to[n];
      unsettled[fired++] = last[j] * lower(T[j], T[i] + W[n]);
      live[count] = {i, j, W[n], last[i]};
      last[i] = count++;
    }
    for (std::uint32_t n = 0; n < fired; ++n) {
      waiting[chains] = unsettled[n];
      chains += unsettled[n] != 0 ? 1 : 0;
    }
  }
  live_end_ = count;
  return chains;
}

/// The same for arcs that are known to fire.
std::uint32_t Shortlist::link_streamed(float* T) {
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
