#include "engine/chain.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "base/stop.hpp"
#include "random/dispatch.hpp"
#include "random/variates.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/chain.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>

#include "random/philox-inl.hpp"
#include "random/transforms-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

/// Steps whose random numbers are drawn together.
constexpr std::size_t chunk_steps = 64;
/// A step's node is fetched from memory this many steps early.
constexpr std::size_t lookahead = 2;

template <class T>
struct alignas(64) ByLane : std::array<T, vector_lanes> {};

using Mask = hn::Mask<hn::ScalableTag<float>>;

HWY_INLINE Words select(Mask mask, Words yes, Words no) {
  return hn::IfThenElse(hn::RebindMask(as_words, mask), yes, no);
}

HWY_INLINE ByLane<std::uint32_t> spill(Words v) {
  ByLane<std::uint32_t> out;
  hn::Store(v, as_words, out.data());
  return out;
}

HWY_INLINE ByLane<float> spill(Floats v) {
  ByLane<float> out;
  hn::Store(v, as_floats, out.data());
  return out;
}

/// The random numbers of one step.
struct Step {
  Floats wait;
  Floats kind;
  Words node;
  Words acceptance;  ///< its lowest byte extends `node`
};

/// One counter gives one step of a thinned chain, and two of a plain one.
template <bool thinned>
HWY_INLINE void draw_steps(std::uint64_t seed, Words replicas, std::uint64_t counter, Step* steps) {
  const FourWords w = philox({words(static_cast<std::uint32_t>(counter)), replicas,
                              words(static_cast<std::uint32_t>(Purpose::complete_chain)),
                              words(static_cast<std::uint32_t>(counter >> 32U))},
                             seed);
  steps[0].wait = exponential(w[0]);
  steps[0].kind = uniform(w[1]);
  if (thinned) {
    steps[0].node = w[2];
    steps[0].acceptance = w[3];
  } else {
    steps[1].wait = exponential(w[2]);
    steps[1].kind = uniform(w[3]);
  }
}

/// Writes the counts at the sample times that the lanes of one vector pass.
class Sampler {
 public:
  Sampler(const Chain& chain, std::uint32_t offset, BlockCounts& counts)
      : chain_(chain),
        offset_(offset),
        times_(chain.times),
        halts_(chain.halts),
        adopted_(&counts.adopted[offset]),
        recovered_(&counts.recovered[offset]),
        advertised_(counts.advertised.empty() ? nullptr : &counts.advertised[offset]) {
    next_.fill(never);
    for (std::uint32_t lane = std::max(chain.first_lane, offset);
         lane < std::min(chain.end_lane, offset + vector_lanes); ++lane) {
      next_[lane - offset] = std::min(times_[0], halts_[0].cut);
    }
  }

  /// Infinite for a lane that is finished.
  Floats next_time() const { return hn::Load(as_floats, next_.data()); }

  /// The state has lasted until `now`.
  HWY_INLINE void record(Floats now, Words adopted, Words recovered, Words advertised) {
    const auto t = spill(now);
    const auto f = spill(adopted);
    const auto R = spill(recovered);
    const auto A = spill(advertised);
    for (std::uint32_t bits = bits_of(now > next_time()); bits != 0; bits &= bits - 1) {
      const auto lane = static_cast<std::size_t>(std::countr_zero(bits));
      std::size_t& sample = sample_[lane];
      for (; times_[sample] < t[lane]; ++sample) {
        adopted_[sample * block_size + lane] = f[lane];
        recovered_[sample * block_size + lane] = R[lane];
        if (advertised_ != nullptr) advertised_[sample * block_size + lane] = A[lane];
      }
      std::size_t& halt = halt_[lane];
      for (; halts_[halt].cut < t[lane]; ++halt)
        take_snapshot(halts_[halt], offset_ + lane, f[lane]);
      next_[lane] = std::min(times_[sample], halts_[halt].cut);
    }
  }

 private:
  HWY_NOINLINE void take_snapshot(const Recorder::Halt& halt, std::uint32_t lane,
                                  std::uint32_t adopted) const {
    Snapshot snapshot = {lane, adopted};
    if (const std::uint32_t* nodes = chain_.nodes[lane])
      snapshot.adopters.emplace(nodes + chain_.M - adopted, adopted);
    halt.observer->read(halt.number, snapshot);
  }

  ByLane<float> next_{};
  std::array<std::size_t, vector_lanes> sample_{}, halt_{};
  const Chain& chain_;
  std::uint32_t offset_;
  const float* times_;
  const Recorder::Halt* halts_;
  std::uint32_t* adopted_;
  std::uint32_t* recovered_;
  std::uint32_t* advertised_;
};

/// The period of a campaign that each lane of one vector has reached.
class LanePeriods {
 public:
  explicit LanePeriods(std::span<const Period> periods) {
    for (std::size_t lane = 0; lane < vector_lanes; ++lane)
      enter(lane, periods.empty() ? &throughout_ : periods.data());
  }

  Floats end() const { return hn::Load(as_floats, end_.data()); }
  Floats p_factor() const { return hn::Load(as_floats, p_.data()); }
  Floats q_factor() const { return hn::Load(as_floats, q_.data()); }

  HWY_NOINLINE void advance(std::uint32_t lanes) {
    for (; lanes != 0; lanes &= lanes - 1) {
      const auto lane = static_cast<std::size_t>(std::countr_zero(lanes));
      enter(lane, periods_[lane] + 1);
    }
  }

 private:
  void enter(std::size_t lane, const Period* period) {
    periods_[lane] = period;
    end_[lane] = static_cast<float>(period->end);
    p_[lane] = static_cast<float>(period->p);
    q_[lane] = static_cast<float>(period->q);
  }

  ByLane<float> end_{}, p_{}, q_{};
  std::array<const Period*, vector_lanes> periods_{};
  Period throughout_;
};

/// The nodes of the lanes of one vector: first the susceptible, then the contagious.
class Lists {
 public:
  Lists(const Chain& chain, std::uint32_t offset)
      : nodes_(&chain.nodes[offset]),
        first_(std::max(chain.first_lane, offset) - offset),
        end_(std::min(chain.end_lane - offset, vector_lanes)) {}

  /// Fetches the node of a later step. Each step until then can move its place down by one.
  HWY_INLINE void prefetch_node(Mask adoption, Words S, Words I, const Step& step) const {
    const Words place =
        select(adoption, words(0), S) + multiply_high(step.node, select(adoption, S, I));
    prefetch_below(place, 0);
    prefetch_below(place, lookahead);
  }

  HWY_INLINE void prefetch_below(Words place, std::uint32_t distance) const {
    const auto at = spill(hn::Max(place, words(distance)) - words(distance));
    for (std::size_t lane = first_; lane < end_; ++lane) hwy::Prefetch(nodes_[lane] + at[lane]);
  }

  /// Offers the event to a random node, and asks `accepts` with its number. One that does moves to
  /// the end of its list, which the caller then shortens.
  template <class Accepts>
  HWY_INLINE Mask offer(Mask running, Mask adoption, Words S, Words I, const Step& step,
                        const Accepts& accepts) const {
    const Words start = select(adoption, words(0), S);
    const Words size = select(adoption, S, I);
    // A 40-bit fraction of the size, since 32 bits would favour some nodes among millions.
    const Words low = step.node * size;
    const auto carry = low + multiply_high(hn::ShiftLeft<24>(step.acceptance), size) < low;
    const Words place = multiply_high(step.node, size) - hn::VecFromMask(as_words, carry);
    const Words chosen = select(running, start + place, words(0));
    const auto at = spill(chosen), to = spill(select(running, start + size - words(1), chosen));
    // All lanes load before any stores, so that their trips to memory overlap.
    ByLane<std::uint32_t> node{}, last{};
    each_lane([&](std::size_t lane) {
      node[lane] = nodes_[lane][at[lane]];
      last[lane] = nodes_[lane][to[lane]];
    });
    const Words offered = hn::Load(as_words, node.data()), other = hn::Load(as_words, last.data());
    const Mask accepted = hn::And(running, accepts(offered));
    const auto stays = spill(select(accepted, other, offered)),
               moves = spill(select(accepted, offered, other));
    each_lane([&](std::size_t lane) {
      nodes_[lane][at[lane]] = stays[lane];
      nodes_[lane][to[lane]] = moves[lane];
    });
    return accepted;
  }

 private:
  template <class Visit>
  HWY_INLINE void each_lane(const Visit& visit) const {
    if (end_ - first_ == vector_lanes) {
      HWY_UNROLL(16)
      for (std::size_t lane = 0; lane < vector_lanes; ++lane) visit(lane);
    } else {
      for (std::size_t lane = first_; lane < end_; ++lane) visit(lane);
    }
  }

  std::uint32_t* const* nodes_;
  std::size_t first_;
  std::size_t end_;
};

/// The rate at which a node adopts or recovers. Its factors are computed afresh from its number,
/// which is quicker than fetching them once the nodes outgrow the cache. `by_advertising` gets
/// that part of the rate of adoption.
HWY_INLINE Floats rate_of(const Chain& chain, Words node, Words replicas, Mask adoption,
                          Floats advertising, Floats i, Floats rho, Floats& by_advertising) {
  const FourWords w =
      philox({node, chain.rates_redrawn ? replicas : words(0),
              words(static_cast<std::uint32_t>(Purpose::complete_factors)), words(0)},
             chain.seed.value);
  const auto own = [&](BoundedRate rate, Words word) HWY_ATTR {
    return floats(rate.mean) * bounded_factor(word, floats(rate.spread), chain.two_point);
  };
  by_advertising = own(chain.p, w[0]) * advertising;
  return hn::IfThenElse(adoption, by_advertising + own(chain.q, chain.coupled ? w[0] : w[1]) * i,
                        own(chain.r, w[2]) + floats(chain.r_nl) * rho);
}

/// Runs the lanes of one vector, from lane `offset` on.
template <bool thinned, bool has_campaign>
void run_vector(const Chain& chain, std::uint32_t offset, BlockCounts& counts) {
  const auto largest = [](BoundedRate rate)
                           HWY_ATTR { return floats(rate.mean * (1 + std::abs(rate.spread))); };
  const Floats p = largest(chain.p), q = largest(chain.q), r = largest(chain.r),
               r_nl = floats(chain.r_nl);
  const Words replicas = replicas_of(chain.seed, counting_from(counts.lanes.replica(offset)));
  const Words M = words(chain.M);
  const Floats per_neighbour = floats(1 / static_cast<float>(chain.k));
  Sampler sampler(chain, offset, counts);
  const Lists lists(chain, offset);
  LanePeriods periods(chain.periods);
  // Shorter lists stay in the cache.
  const bool prefetches = chain.M > 1U << 14U;
  Words I = words(chain.initial), S = M - I, R = words(0), advertised = words(0);
  const bool counts_causes = !counts.advertised.empty();
  Floats t = floats(0), t_error = floats(0), next_time = sampler.next_time();
  std::array<Step, chunk_steps> steps{};

  for (std::uint64_t first = 0;; first += chunk_steps) {
    throw_if_stopped(chain.stop);
    for (std::size_t n = 0; n < chunk_steps && (first == 0 || !thinned); n += thinned ? 1 : 2)
      draw_steps<thinned>(chain.seed.value, replicas, (first + n) / (thinned ? 1 : 2), &steps[n]);
    for (std::size_t n = 0; n < chunk_steps; ++n) {
      const Floats rho = to_floats(R) * per_neighbour;
      const Floats each_recovers = r + r_nl * rho;
      Floats wait = steps[n].wait, advertising = floats(1);
      Floats i = wait, each_adopts = wait, adoptions = wait, total = wait;
      // A lane whose wait outlasts its period takes the rest into the next. So each step has the
      // same random numbers under any campaign.
      for (;;) {
        i = to_floats(I) * per_neighbour;
        if (has_campaign) {
          advertising = periods.p_factor();
          i = i * periods.q_factor();
        }
        each_adopts = p * advertising + q * i;
        adoptions = to_floats(S) * each_adopts;
        total = adoptions + to_floats(I) * each_recovers;
        if (!has_campaign) break;
        const Floats rest = wait - total * ((periods.end() - t) + t_error);
        const Mask outlasts = rest > floats(0);
        if (hn::AllFalse(as_floats, outlasts)) break;
        wait = hn::IfThenElse(outlasts, rest, wait);
        t = hn::IfThenElse(outlasts, periods.end(), t);
        t_error = hn::IfThenZeroElse(outlasts, t_error);
        periods.advance(bits_of(outlasts));
      }

      // Kahan's summation, since at large M a step is below the resolution of t.
      const Floats dt = time_for(wait, total) - t_error;
      const Floats now = t + dt;
      t_error = (now - t) - dt;
      t = now;
      if (!hn::AllFalse(as_floats, now > next_time)) {
        sampler.record(now, M - S, R, advertised);
        next_time = sampler.next_time();
        if (hn::AllFalse(as_floats, next_time < floats(never))) return;
      }

      const Mask adoption = steps[n].kind * total <= adoptions;
      Mask happens = next_time < floats(never);
      // The variate that decides for an adoption is still uniform within it, and decides its cause.
      Floats deciding = steps[n].kind * total, by_advertising = floats(0);
      if (thinned) {
        if (prefetches && n + lookahead < chunk_steps) {
          const Step& later = steps[n + lookahead];
          lists.prefetch_node(later.kind * total <= adoptions, S, I, later);
        }
        // The ends of both lists creep down, by a cache line in 16 steps at most.
        if (prefetches && n % 8 == 0) lists.prefetch_below(n % 16 == 0 ? S : S + I, 32);
        deciding = to_floats(hn::ShiftRight<8>(steps[n].acceptance)) * floats(0x1p-24F) *
                   hn::IfThenElse(adoption, each_adopts, each_recovers);
        happens = lists.offer(happens, adoption, S, I, steps[n], [&](Words node) HWY_ATTR {
          // The node's rate takes long to come, so the next chunk's step is drawn meanwhile.
          draw_steps<true>(chain.seed.value, replicas, first + chunk_steps + n, &steps[n]);
          return deciding <
                 rate_of(chain, node, replicas, adoption, advertising, i, rho, by_advertising);
        });
      }
      const Words one = select(happens, words(1), words(0));
      if (counts_causes) {
        const Mask by_p =
            thinned ? deciding < by_advertising : deciding <= to_floats(S) * (p * advertising);
        advertised = select(hn::And(adoption, by_p), advertised + one, advertised);
      }
      S = select(adoption, S - one, S);
      I = select(adoption, I + one, I - one);
      R = select(adoption, R, R + one);
    }
  }
}

void run_lanes(const Chain& chain, BlockCounts& counts) {
  constexpr std::array kernels = {run_vector<false, false>, run_vector<false, true>,
                                  run_vector<true, false>, run_vector<true, true>};
  const auto run =
      kernels[(chain.nodes[chain.first_lane] == nullptr ? 0 : 2) + (chain.periods.empty() ? 0 : 1)];
  for (std::uint32_t offset = chain.first_lane / vector_lanes * vector_lanes;
       offset < chain.end_lane; offset += vector_lanes) {
    run(chain, offset, counts);
  }
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {

void run_chain(InstructionSet set, const Chain& chain, BlockCounts& counts) {
  BASSIR_KERNEL(set, run_lanes)(chain, counts);
}

}  // namespace bassir
#endif
