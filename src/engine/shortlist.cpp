#include "engine/shortlist.hpp"

#include <algorithm>
#include <bit>

#include "base/stop.hpp"
#include "engine/tuning.hpp"

namespace bassir {
namespace {

/// Room for the most that one turn of the sieve can add.
constexpr std::uint32_t spare_arcs = 2 * block_size * sieve_edges + overrun;
/// How many arcs ahead to ask the memory for their ends.
constexpr std::uint32_t lookahead = 16;

double capacity_for(std::uint32_t M, Looseness looseness) {
  return 1.05 * looseness.arcs_into_a_node() * M * block_size + 2 * spare_arcs;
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

bool Shortlist::fits(const Ensemble& ensemble) {
  return ensemble.cell.M < 1U << 28U && capacity_for(ensemble.cell.M, Looseness(ensemble)) < 0x1p30;
}

std::uint64_t Shortlist::bytes_for(std::uint32_t M, Looseness looseness) {
  const auto arcs = static_cast<std::uint64_t>(capacity_for(M, looseness));
  return arcs * bytes_per_arc + std::uint64_t{M} * 4 * (block_size + 1);
}

void Shortlist::start(std::uint32_t M) {
  M_ = M;
  by_slot_.resize(std::size_t{M} * block_size);
  least_wait_.resize(M);
  each_stretch(M, stop_, [&](std::size_t first, std::size_t end) {
    std::fill(by_slot_.data() + first * block_size, by_slot_.data() + end * block_size, 0);
    std::fill(least_wait_.data() + first, least_wait_.data() + end, never);
  });
}

void Shortlist::admit(const ClockArrays& clocks, double q) {
  if (q == 0) return;
  // In units of 1 / q, cells with the same p / q and r / q need the same list.
  const auto unit = static_cast<float>(q);
  const std::size_t lanes = clocks.wait_has_lanes ? block_size : 1;
  each_stretch(M_, stop_, [&](std::size_t first, std::size_t end) {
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

bool Shortlist::draw(const Graph& graph, const Stream& stream, Looseness looseness,
                     std::uint64_t spare_bytes) {
  const double usual = capacity_for(M_, looseness);
  const double most = std::min(usual + static_cast<double>(spare_bytes) / bytes_per_arc, 0x1p31);
  // A few hubs that stay contagious for long can make the list longer than usual.
  for (const double margin : {1.0, 1.3, 2.0, 3.5}) {
    const auto needed = static_cast<std::uint32_t>(std::min(margin * usual, most));
    if (needed > capacity_) {
      for (auto* arcs : {&from_, &to_, &waiting_, &next_waiting_}) make_room(*arcs, needed, stop_);
      make_room(E_, needed, stop_);
      make_room(live_, needed, stop_);
      capacity_ = needed;
    }
    if (sift_all(graph, stream)) return true;
    if (margin * usual >= most) break;
  }
  return false;
}

bool Shortlist::sift_all(const Graph& graph, const Stream& stream) {
  alignas(64) std::array<std::uint32_t, sieve_edges * block_size + overrun> words;
  const auto edges = static_cast<std::uint32_t>(graph.edges.size());
  listed_ = 0;
  for (std::uint32_t first = 0; first < edges; first += sieve_edges) {
    throw_if_stopped(stop_);
    if (listed_ + spare_arcs > capacity_) return false;
    const Items some = {first, std::min(sieve_edges, edges - first)};
    variates_.words(stream, some, words.data());
    listed_ += sieve_.sift(graph, {by_slot_.data(), least_wait_.data()}, some, words.data(),
                           {from_.data() + listed_, to_.data() + listed_, E_.data() + listed_});
  }
  for (auto* ends : {&from_, &to_}) std::fill_n(ends->data() + listed_, lookahead, 0);
  return true;
}

bool Shortlist::solve(const ClockArrays& clocks) {
  each_stretch(std::size_t{M_} * block_size, stop_, [&](std::size_t first, std::size_t end) {
    std::fill(by_slot_.data() + first, by_slot_.data() + end, 0);
  });
  return follow_changes(clocks.T, clocks.wait_has_lanes ? list_live_arcs<true>(clocks)
                                                        : list_live_arcs<false>(clocks));
}

// The loops below avoid branches that depend on the clocks, since none could be predicted.

/// Relaxes each arc as it is listed. Where that lowers a time, the arcs out of that slot which came
/// before have to wait for another turn. Returns how many chains of them do.
template <bool wait_has_lanes>
std::uint32_t Shortlist::list_live_arcs(const ClockArrays& clocks) {
  const std::uint32_t *from = from_.data(), *to = to_.data();
  const float *E = E_.data(), *D = clocks.D, *wait = clocks.wait;
  std::uint32_t *last = by_slot_.data(), *waiting = waiting_.data();
  float* T = clocks.T;
  Live* live = live_.data();
  std::uint32_t count = 1, chains = 0;
  // First a bit for each arc that fires in time to matter.
  constexpr std::uint32_t at_once = 64;
  for (std::uint32_t first = 0; first < listed_;
       first += at_once, from += at_once, to += at_once, E += at_once) {
    throw_if_stopped(stop_);
    std::array<float, at_once> W;
    std::uint64_t firing = 0;
    for (std::uint32_t n = 0; n < std::min(at_once, listed_ - first); ++n) {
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
  return chains;
}

bool Shortlist::follow_changes(float* T, std::uint32_t waiting) {
  const std::uint32_t* last = by_slot_.data();
  const Live* live = live_.data();
  std::int64_t budget =
      tuning::shortlist_patience * (std::int64_t{listed_} + std::int64_t{M_} * block_size);
  while (waiting > 0) {
    budget -= waiting;
    if (budget < 0) return false;
    std::uint32_t *now = waiting_.data(), *next = next_waiting_.data();
    std::fill_n(now + waiting, 2 * lookahead, 1);
    std::uint32_t count = 0;
    for (std::size_t n = 0; n < waiting; ++n) {
      if (n % 1024 == 0) {
        throw_if_stopped(stop_);
        if (count + spare_arcs > capacity_) return false;
      }
      __builtin_prefetch(live + now[n + std::size_t{2} * lookahead]);
      const Live& coming = live[now[n + lookahead]];
      __builtin_prefetch(T + coming.from);
      __builtin_prefetch(T + coming.to);
      __builtin_prefetch(last + coming.to);
      const Live arc = live[now[n]];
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
