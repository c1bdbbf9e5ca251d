#include "observers/sample_counter.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/stop.hpp"
#include "random/dispatch.hpp"
#include "random/variates.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "observers/sample_counter.cpp"
#include <hwy/foreach_target.h>

#include "random/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

void note_evenly(SampleCounter::Spacing spacing, const float* T, const float* D, std::size_t values,
                 std::uint32_t width, std::uint32_t* adopted, std::uint32_t* recovered) {
  const auto slot_of = [&](Floats time, std::size_t at) HWY_ATTR {
    const Floats position = hn::Ceil((time - floats(spacing.start)) * floats(spacing.per_time));
    const Ints sample =
        hn::NearestInt(hn::Min(hn::Max(position, floats(0)), floats(spacing.samples)));
    return hn::BitCast(as_words, hn::ShiftLeft<4>(sample)) +
           (counting_from(at % block_size) & words(width - 1));
  };
  static_assert(block_size == 1U << 4U);
  // Plain increments beat vector scatters, so the slots are first written out.
  constexpr std::size_t chunk = 256;
  alignas(64) std::array<std::uint32_t, chunk> adoptions;
  alignas(64) std::array<std::uint32_t, chunk> recoveries;
  for (std::size_t done = 0; done < values; done += chunk) {
    const std::size_t count = std::min(chunk, values - done);
    for (std::size_t i = 0; i < count; i += vector_lanes) {
      const Floats time = hn::Load(as_floats, T + done + i);
      hn::Store(slot_of(time, i), as_words, &adoptions[i]);
      if (D == nullptr) continue;
      hn::Store(slot_of(time + hn::Load(as_floats, D + done + i), i), as_words, &recoveries[i]);
    }
    HWY_UNROLL(8)
    for (std::size_t i = 0; i < count; ++i) ++adopted[adoptions[i]];
    if (D == nullptr) continue;
    HWY_UNROLL(8)
    for (std::size_t i = 0; i < count; ++i) ++recovered[recoveries[i]];
  }
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {
namespace {

SampleCounter::Spacing spacing_of(const std::vector<double>& times) {
  const double step = times.size() < 2
                          ? std::max(times.back(), smallest_scale)
                          : (times.back() - times.front()) / static_cast<double>(times.size() - 1);
  for (std::size_t n = 0; n < times.size(); ++n) {
    // Far below what single precision can tell apart.
    const double even = times.front() + static_cast<double>(n) * step;
    if (std::abs(times[n] - even) > 1e-9 * times[n]) return {};
  }
  return {static_cast<float>(times.front()), static_cast<float>(1 / step),
          static_cast<float>(times.size())};
}

}  // namespace

SampleCounter::SampleCounter(const Cell& cell, InstructionSet set, const std::atomic<bool>* stop)
    : cell_(cell),
      times_(cell.times.begin(), cell.times.end()),
      horizon_(static_cast<float>(std::max(cell.last_time(), smallest_scale) * (1 + 0x1p-16))),
      stop_(stop),
      spacing_(spacing_of(cell.times)),
      note_evenly_(BASSIR_KERNEL(set, note_evenly)) {
  times_.push_back(never);
  if (spacing_.per_time > 0) return;
  const float earliest = std::min(horizon_, *std::upper_bound(times_.begin(), times_.end(), 0.0F));
  earliest_bits_ = std::bit_cast<std::uint32_t>(earliest);
  const std::uint32_t span = std::bit_cast<std::uint32_t>(horizon_) - earliest_bits_;
  while (span >> shift_ > 16 * cell.times.size()) ++shift_;
  for (std::uint32_t n = 0; n <= span >> shift_; ++n) {
    const auto time = std::bit_cast<float>(earliest_bits_ + (n << shift_));
    hints_.push_back(static_cast<std::uint32_t>(
        std::lower_bound(times_.begin(), times_.end(), time) - times_.begin()));
  }
}

/// The first sample at or after a time.
std::uint32_t SampleCounter::search(float time) const {
  if (time == 0) return 0;
  const std::uint32_t bits = std::clamp(std::bit_cast<std::uint32_t>(time), earliest_bits_,
                                        std::bit_cast<std::uint32_t>(horizon_));
  std::uint32_t sample = hints_[(bits - earliest_bits_) >> shift_];
  sample += times_[sample] < time ? 1 : 0;
  if (times_[sample] >= time) return sample;
  return static_cast<std::uint32_t>(std::lower_bound(times_.begin() + sample, times_.end(), time) -
                                    times_.begin());
}

/// With the arithmetic of `note_evenly`, where that applies.
std::uint32_t SampleCounter::sample_of(float time) const {
  if (spacing_.per_time == 0) return search(time);
  const float position =
      std::clamp((time - spacing_.start) * spacing_.per_time, 0.0F, spacing_.samples);
  const auto below = static_cast<std::uint32_t>(position);
  return below + (static_cast<float>(below) < position ? 1 : 0);
}

float SampleCounter::cut_at(double time) const {
  auto cut = static_cast<float>(time);
  const auto same = std::lower_bound(cell_.times.begin(), cell_.times.end(), time);
  const bool is_later_sample =
      same != cell_.times.begin() && same != cell_.times.end() && *same == time;
  if (spacing_.per_time == 0 || !is_later_sample) return cut;
  const auto counts = [&, sample = static_cast<float>(same - cell_.times.begin())](float T) {
    return (T - spacing_.start) * spacing_.per_time <= sample;
  };
  while (counts(cut)) cut = std::nextafter(cut, never);
  while (!counts(cut)) cut = std::nextafter(cut, 0.0F);
  return cut;
}

void SampleCounter::count(const Outcome& outcome, BlockCounts& counts) const {
  const std::uint32_t width = outcome.width;
  const std::size_t values = std::size_t{cell_.M} * width;
  const bool recovers = cell_.rates.r > 0;  // r_nl alone has no first recovery
  std::uint32_t* adopted = &counts.adopted[outcome.lane];
  std::uint32_t* recovered = &counts.recovered[outcome.lane];
  // Each event is noted under the first sample that sees it.
  if (spacing_.per_time > 0 && outcome.T != nullptr) {
    each_stretch(values, stop_, [&](std::size_t first, std::size_t end) {
      note_evenly_(spacing_, outcome.T + first, recovers ? outcome.D + first : nullptr, end - first,
                   width, adopted, recovered);
    });
  } else if (outcome.T != nullptr) {
    each_index(values, stop_, [&](std::size_t i) {
      const std::size_t offset = i & (width - 1);
      ++adopted[std::size_t{search(outcome.T[i])} * block_size + offset];
      if (recovers)
        ++recovered[std::size_t{search(outcome.T[i] + outcome.D[i])} * block_size + offset];
    });
  }
  for (const auto [node, lane, T, D] : outcome.reached) {
    ++adopted[std::size_t{sample_of(T)} * block_size + lane];
    if (recovers) ++recovered[std::size_t{sample_of(T + D)} * block_size + lane];
  }
  const std::size_t end = (times_.size() - 1) * block_size;
  for (std::uint32_t* sums : {adopted, recovered}) {
    if (width == 1) {
      for (std::size_t i = block_size; i < end; i += block_size) sums[i] += sums[i - block_size];
    } else {
      for (std::size_t i = block_size; i < end; ++i) sums[i] += sums[i - block_size];
    }
  }
}

}  // namespace bassir
#endif
