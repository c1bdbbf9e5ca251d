#include "random/variates.hpp"

#include <algorithm>
#include <cmath>

#include "model/cell.hpp"
#include "random/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "random/variates.cpp"
#include <hwy/foreach_target.h>

#include "random/philox-inl.hpp"
#include "random/transforms-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

/// Words are drawn first and transformed after, which pipelines better than both at once. This many
/// stay in the fastest cache meanwhile.
constexpr std::uint32_t chunk_values = 1024;
using ChunkWords = std::array<std::uint32_t, chunk_values + overrun>;

HWY_INLINE Words replicas_from(const Stream& stream, std::uint32_t lane) {
  if (stream.lanes_alike) return words(stream.replica);
  if (stream.width == 1) return words(stream.seed.replica(stream.replica));
  return replicas_of(stream.seed, counting_from(stream.replica + lane));
}

HWY_INLINE Words purpose_of(const Stream& stream) {
  return words(static_cast<std::uint32_t>(stream.purpose) + (stream.stratified ? 256 : 0));
}

void draw_independent(const Stream stream, Items items, std::uint32_t* HWY_RESTRICT out) {
  const Words purpose = purpose_of(stream);
  const Words part = words(stream.part);
  const std::uint32_t first = items.first / 4;
  const std::size_t groups = (items.count + 3) / 4;
  const std::uint64_t key = stream.seed.value;
  if (stream.width == 1) {
    const Words replica = replicas_from(stream, 0);
    for (std::size_t g = 0; g < groups; g += vector_lanes) {
      const FourWords w = philox({counting_from(first + g), replica, purpose, part}, key);
      hn::StoreInterleaved4(w[0], w[1], w[2], w[3], as_words, out + 4 * g);
    }
    return;
  }
  for (std::uint32_t lane = 0; lane < block_size; lane += vector_lanes) {
    const Words replicas = replicas_from(stream, lane);
    for (std::size_t g = 0; g < groups; ++g) {
      const FourWords w = philox({words(first + g), replicas, purpose, part}, key);
      HWY_UNROLL(4)
      for (std::size_t i = 0; i < 4; ++i) {
        hn::Store(w[i], as_words, out + (4 * g + i) * block_size + lane);
      }
    }
  }
}

HWY_INLINE Words in_lanes(Words word, Words lanes) {
  return word + hn::ShiftLeft<28>((word + word + words(1)) * lanes);
}

void draw_stratified(Stream stream, Items items, std::uint32_t* HWY_RESTRICT out) {
  const std::uint32_t width = stream.width, own_lane = stream.replica % block_size;
  stream.replica /= block_size;
  stream.width = 1;
  if (width == 1) {
    draw_independent(stream, items, out);
    for (std::size_t i = 0; i < items.count; i += vector_lanes) {
      hn::Store(in_lanes(hn::Load(as_words, out + i), words(own_lane)), as_words, out + i);
    }
    return;
  }
  constexpr std::uint32_t at_once = 64;
  alignas(64) std::array<std::uint32_t, at_once + overrun> of_block;
  for (std::uint32_t done = 0; done < items.count; done += at_once) {
    const Items some = {items.first + done, std::min(at_once, items.count - done)};
    draw_independent(stream, some, of_block.data());
    for (std::size_t i = 0; i < some.count; ++i) {
      for (std::uint32_t lane = 0; lane < block_size; lane += vector_lanes) {
        hn::Store(in_lanes(words(of_block[i]), counting_from(lane)), as_words,
                  out + (done + i) * block_size + lane);
      }
    }
  }
}

HWY_INLINE Words picked_replicas(const Stream& stream, Items items, std::size_t n) {
  if (stream.lanes_alike) return words(stream.replica);
  return replicas_of(stream.seed,
                     words(stream.replica) + hn::LoadU(as_words, items.lanes + items.first + n));
}

void draw_picked(const Stream stream, Items items, std::uint32_t* HWY_RESTRICT out) {
  for (std::size_t n = 0; n < items.count; n += vector_lanes) {
    const Words item = hn::LoadU(as_words, items.picked + items.first + n);
    const Words replicas = picked_replicas(stream, items, n);
    const FourWords w =
        philox({hn::ShiftRight<2>(item), stream.stratified ? hn::ShiftRight<4>(replicas) : replicas,
                purpose_of(stream), words(stream.part)},
               stream.seed.value);
    const auto is_odd = hn::TestBit(item, words(1));
    const Words word =
        hn::IfThenElse(hn::TestBit(item, words(2)), hn::IfThenElse(is_odd, w[3], w[2]),
                       hn::IfThenElse(is_odd, w[1], w[0]));
    hn::Store(stream.stratified ? in_lanes(word, replicas) : word, as_words, out + n);
  }
}

void draw_words(const Stream& stream, Items items, std::uint32_t* out) {
  if (items.picked != nullptr) return draw_picked(stream, items, out);
  (stream.stratified ? draw_stratified : draw_independent)(stream, items, out);
}

/// Sets each vector of `out` to `transform(words, offset)`, from `parts` words for each value.
template <std::size_t parts, class Transform>
HWY_INLINE void fill(Stream stream, Items items, float* out, const Transform& transform) {
  alignas(64) std::array<ChunkWords, parts> drawn;
  const std::uint32_t chunk_items = chunk_values / stream.width;
  for (std::uint32_t done = 0; done < items.count; done += chunk_items) {
    const Items chunk = {items.first + done, std::min(chunk_items, items.count - done),
                         items.picked, items.lanes};
    for (stream.part = 0; stream.part < parts; ++stream.part) {
      draw_words(stream, chunk, drawn[stream.part].data());
    }
    const std::size_t start = std::size_t{done} * stream.width;
    for (std::size_t i = 0; i < std::size_t{chunk.count} * stream.width; i += vector_lanes) {
      std::array<Words, parts> w{};
      for (std::size_t part = 0; part < parts; ++part)
        w[part] = hn::Load(as_words, &drawn[part][i]);
      hn::StoreU(transform(w, start + i), as_floats, out + start + i);
    }
  }
}

template <std::size_t parts>
void draw_clocks(const Stream& stream, Items items, ClockRates rates, float* out) {
  const auto unit = [](const auto& w) HWY_ATTR {
    return parts == 1 ? exponential(w[0]) : fine_exponential(w[0], w[parts - 1]);
  };
  const Floats ceiling = floats(rates.ceiling);
  if (const float* each = rates.each) {
    fill<parts>(stream, items, out, [=](const auto& w, std::size_t at) HWY_ATTR {
      return hn::Min(time_for(unit(w), hn::LoadU(as_floats, each + at)), ceiling);
    });
  } else if (rates.all > 0) {
    const Floats mean = floats(1 / rates.all);
    fill<parts>(stream, items, out, [=](const auto& w, std::size_t) HWY_ATTR {
      return hn::Min(unit(w) * mean, ceiling);
    });
  } else {
    std::fill_n(out, std::size_t{items.count} * stream.width, rates.ceiling);
  }
}

void draw_exponentials(const Stream& stream, Items items, ClockRates rates, float* out) {
  (stream.fine ? draw_clocks<2> : draw_clocks<1>)(stream, items, rates, out);
}

void scale_exponentials(const float* units, std::size_t count, ClockRates rates, float* out) {
  const Floats ceiling = floats(rates.ceiling);
  if (rates.each == nullptr && rates.all == 0) {
    std::fill_n(out, count, rates.ceiling);
    return;
  }
  const Floats mean = floats(1 / rates.all);
  for (std::size_t i = 0; i < count; i += vector_lanes) {
    const Floats unit = hn::Load(as_floats, units + i);
    const Floats time =
        rates.each ? time_for(unit, hn::Load(as_floats, rates.each + i)) : unit * mean;
    hn::Store(hn::Min(time, ceiling), as_floats, out + i);
  }
}

/// One try of Marsaglia and Tsang's method for Gamma(d + 1/3) / d. Negative if it is rejected.
HWY_INLINE Floats try_gamma(const FourWords& word, float d) {
  const Floats z = normal(word[0], word[1]);
  const Floats w = z * floats(1 / std::sqrt(9 * d));
  const Floats base = w + floats(1);
  const Floats v = base * base * base;
  const Floats safe_v = hn::Max(v, floats(1e-30F));
  const Floats direct =
      floats(d) * (safe_v - floats(1) + minus_log(split(safe_v))) - z * z * floats(0.5F);
  // For small w the terms above cancel up to the fourth order.
  const Floats series =
      floats(d) * (w * w) * (w * w) * polynomial(w, 0.75F, -0.6F, 0.5F, -3.0F / 7, 0.375F);
  const Floats minus_log_odds = hn::IfThenElse(hn::Abs(w) < floats(0.1F), series, direct);
  return hn::IfThenElse(hn::And(v > floats(0), exponential(word[2]) > minus_log_odds), v,
                        floats(-1));
}

/// The word as an angle, at which `normal` rises with the word's `exponential`.
HWY_INLINE Words as_angle(Words word) { return word ^ words(0x7FFFFFFF); }

HWY_INLINE Floats lognormal(Words radius, Words angle, float sigma) {
  return exp_of(floats(sigma) * normal(radius, angle) - floats(sigma * sigma / 2));
}

/// `is_spell` puts the first word where it sways the variate most.
template <bool is_spell>
void draw_gamma(const Stream& stream, Items items, float shape, float scale, float* out) {
  // Below shape 1, Gamma(a) = Gamma(a + 1) u^(1/a).
  const bool boosted = shape < 1;
  const float d = marsaglia_d(shape);
  fill<4>(stream, items, out, [&](FourWords w, std::size_t at) HWY_ATTR {
    if (is_spell && boosted) w = FourWords{w[3], w[1], w[2], hn::Not(w[0])};
    if (is_spell && !boosted) w = FourWords{w[1], as_angle(w[0]), w[2], w[3]};
    Floats v = try_gamma(w, d);
    // Few need another try, so each further one has a whole counter, past the four parts above.
    for (std::uint32_t part = 4; !hn::AllFalse(as_floats, v < floats(0)); ++part) {
      const auto item = static_cast<std::uint32_t>(items.first + at / stream.width);
      FourWords counter = {stream.width == 1 ? counting_from(item) : words(item),
                           replicas_from(stream, at % block_size),
                           words(static_cast<std::uint32_t>(stream.purpose)), words(part)};
      if (items.picked != nullptr) {
        counter[0] = hn::LoadU(as_words, items.picked + item);
        counter[1] = picked_replicas(stream, items, at);
      }
      v = hn::IfThenElse(v < floats(0), try_gamma(philox(counter, stream.seed.value), d), v);
    }
    if (boosted) v = v * exp_of(exponential(w[3]) * floats(-1 / shape));
    // A spell is divided by a rate that may be 0.
    return is_spell ? hn::Max(v * floats(scale), floats(1e-30F)) : v * floats(scale);
  });
}

void draw_rates(const Stream& stream, Items items, FactorLaw law, float mean, float* out) {
  const float a = law.parameter;
  switch (law.distribution) {
    case Distribution::uniform:
    case Distribution::two_point:
      return fill<1>(stream, items, out, [=](const auto& w, std::size_t) HWY_ATTR {
        return floats(mean) *
               bounded_factor(w[0], floats(a), law.distribution == Distribution::two_point);
      });
    case Distribution::lognormal:
      return fill<2>(stream, items, out, [=](const auto& w, std::size_t) HWY_ATTR {
        return floats(mean) * lognormal(w[0], w[1], a);
      });
    case Distribution::gamma:
      return draw_gamma<false>(stream, items, a, mean * law.scale, out);
  }
}

void draw_spells(const Stream& stream, Items items, const Spell& spell, float* out) {
  const FactorLaw law(spell);
  switch (spell.law) {
    case SpellLaw::exponential:
      return draw_exponentials(stream, items, {}, out);
    case SpellLaw::fixed:
      // Just short of 1, so that a sample at 1 / r finds the initial adopters recovered, however
      // the rate and the time round.
      std::fill_n(out, std::size_t{items.count} * stream.width, 1 - 0x1p-21F);
      return;
    case SpellLaw::gamma:
      return draw_gamma<true>(stream, items, law.parameter, law.scale, out);
    case SpellLaw::lognormal:
      return fill<2>(stream, items, out, [=](const auto& w, std::size_t) HWY_ATTR {
        return lognormal(w[1], as_angle(w[0]), law.parameter);
      });
  }
}

void map_times(const TimeMap& map, float ceiling, std::size_t count, float* times) {
  // Up to about so many pieces, trying each in all lanes is quicker than a search.
  constexpr std::size_t few = std::size_t{2} * vector_lanes;
  const std::span pieces = map.pieces();
  if (pieces.size() > few) {
    for (std::size_t i = 0; i < count; ++i) times[i] = std::min(map(times[i]), ceiling);
    return;
  }
  for (std::size_t i = 0; i < count; i += vector_lanes) {
    const Floats x = hn::Load(as_floats, times + i);
    Floats time = floats(0);
    for (const auto [from, to, slope] : pieces)
      time =
          hn::IfThenElse(x >= floats(from), floats(to) + (x - floats(from)) * floats(slope), time);
    hn::Store(hn::Min(time, floats(ceiling)), as_floats, times + i);
  }
}

void scale_by_segment(const std::uint8_t* segments, std::span<const float> factors,
                      std::size_t count, float* values) {
  // Up to about so many segments, trying each in all lanes is quicker than looking it up.
  if (factors.size() > vector_lanes) {
    for (std::size_t i = 0; i < count; ++i) values[i] *= factors[segments[i]];
    return;
  }
  for (std::size_t i = 0; i < count; i += vector_lanes) {
    const Words segment = load_bytes(segments + i);
    Floats factor = floats(factors[0]);
    for (std::uint32_t n = 1; n < factors.size(); ++n)
      factor = hn::IfThenElse(hn::RebindMask(as_floats, segment == words(n)), floats(factors[n]),
                              factor);
    hn::StoreU(hn::LoadU(as_floats, values + i) * factor, as_floats, values + i);
  }
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {

Variates::Variates(InstructionSet set)
    : words(BASSIR_KERNEL(set, draw_words)),
      exponentials(BASSIR_KERNEL(set, draw_exponentials)),
      scale(BASSIR_KERNEL(set, scale_exponentials)),
      rates(BASSIR_KERNEL(set, draw_rates)),
      spells(BASSIR_KERNEL(set, draw_spells)),
      map_times(BASSIR_KERNEL(set, map_times)),
      scale_by_segment(BASSIR_KERNEL(set, scale_by_segment)) {}

}  // namespace bassir
#endif
