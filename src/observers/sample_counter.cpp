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

/// With segments, only for a whole block.
void note_evenly(SampleCounter::Spacing spacing, SampleCounter::Notes notes, std::size_t first,
                 std::size_t end) {
  const auto [T, D, X, segments, width, cause_stride, segment_stride, adopted, recovered] = notes;
  const auto slot_of = [&](Floats time, std::size_t at) HWY_ATTR {
    const Floats position = hn::Ceil((time - floats(spacing.start)) * floats(spacing.per_time));
    const Ints sample =
        hn::NearestInt(hn::Min(hn::Max(position, floats(0)), floats(spacing.samples)));
    return hn::BitCast(as_words, hn::ShiftLeft<4>(sample)) +
           (counting_from(at % block_size) & words(notes.width - 1));
  };
  static_assert(block_size == 1U << 4U);
  // Plain increments beat vector scatters, so the slots are first written out.
  constexpr std::size_t chunk = 256;
  alignas(64) std::array<std::uint32_t, chunk> adoptions;
  alignas(64) std::array<std::uint32_t, chunk> recoveries;
  for (std::size_t done = first; done < end; done += chunk) {
    const std::size_t count = std::min(chunk, end - done);
    for (std::size_t i = 0; i < count; i += vector_lanes) {
      const Floats time = hn::Load(as_floats, T + done + i);
      Words slot = slot_of(time, i);
      if (segments != nullptr)
        slot = slot + load_bytes(segments + done + i) * words(segment_stride);
      if (X != nullptr) {
        const auto advertised =
            hn::And(time == hn::Load(as_floats, X + done + i), time > floats(0));
        slot = slot + hn::IfThenElseZero(hn::RebindMask(as_words, advertised), words(cause_stride));
      }
      hn::Store(slot, as_words, &adoptions[i]);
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
      note_evenly_(BASSIR_KERNEL(set, note_evenly)),
      causes_(cell.causes ? 2 : 1),
      segments_(std::max<std::size_t>(cell.segments().size(), 1)) {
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

void SampleCounter::clear(BlockCounts& counts, std::vector<std::uint32_t>& tables) const {
  const std::size_t size = times_.size() * block_size, parts = std::size_t{causes_} * segments_;
  counts.adopted.assign(size, 0);
  counts.recovered.assign(size, 0);
  counts.advertised.assign(cell_.causes ? size : 0, 0);
  counts.by_segment.assign(cell_.segments().size() * cell_.times.size() * block_size, 0);
  tables.assign(cell_.causes || cell_.has_segments() ? parts * size : 0, 0);
}

/// Each event goes under the first sample that sees it.
void SampleCounter::note(const Outcome& outcome, const Notes& notes) const {
  const std::uint32_t width = outcome.width;
  const std::size_t values = outcome.T != nullptr ? std::size_t{cell_.M} * width : 0;
  const bool recovers = cell_.rates.r > 0;  // r_nl alone has no first recovery
  const auto note_one = [&](std::size_t node, std::size_t lane, float T, float D, bool advertised) {
    const std::size_t segment =
        notes.segments != nullptr ? notes.segments[node * block_size + outcome.lane + lane] : 0;
    ++notes.adopted[segment * notes.segment_stride + (advertised ? notes.cause_stride : 0) +
                    std::size_t{sample_of(T)} * block_size + lane];
    if (recovers) ++notes.recovered[std::size_t{sample_of(T + D)} * block_size + lane];
  };
  if (spacing_.per_time > 0 && (width == block_size || notes.segments == nullptr)) {
    each_stretch(values, stop_, [&](std::size_t first, std::size_t end) {
      note_evenly_(spacing_, notes, first, end);
    });
  } else {
    each_index(values, stop_, [&, shift = std::countr_zero(width)](std::size_t i) {
      const float T = notes.T[i];
      note_one(i >> shift, i & (width - 1), T, outcome.D[i],
               notes.X != nullptr && T == notes.X[i] && T > 0);
    });
  }
  for (const auto [node, lane, T, D] : outcome.reached) note_one(node, lane, T, D, false);
}

void SampleCounter::add_tables(const Outcome& outcome, const std::uint32_t* table,
                               BlockCounts& counts) const {
  const std::size_t end = cell_.times.size() * block_size;
  const auto add_to = [&](std::uint32_t* sums) {
    if (outcome.width == 1) {
      for (std::size_t i = outcome.lane; i < end; i += block_size) sums[i] += table[i];
    } else {
      for (std::size_t i = 0; i < end; ++i) sums[i] += table[i];
    }
  };
  for (std::size_t part = 0; part < std::size_t{causes_} * segments_;
       ++part, table += end + block_size) {
    add_to(counts.adopted.data());
    if (part % causes_ == 1) add_to(counts.advertised.data());
    if (cell_.has_segments()) add_to(&counts.by_segment[part / causes_ * end]);
  }
}

void SampleCounter::count(const Outcome& outcome, BlockCounts& counts,
                          std::vector<std::uint32_t>& tables) const {
  const auto size = static_cast<std::uint32_t>(times_.size() * block_size);
  std::vector<std::uint32_t>& adopted = tables.empty() ? counts.adopted : tables;
  note(outcome, {outcome.T, cell_.rates.r > 0 ? outcome.D : nullptr, outcome.X, outcome.segments,
                 outcome.width, size, causes_ * size, &adopted[outcome.lane],
                 &counts.recovered[outcome.lane]});
  const auto accumulate = [&, end = size - block_size](std::uint32_t* sums) {
    if (outcome.width == 1) {
      for (std::size_t i = block_size + outcome.lane; i < end; i += block_size)
        sums[i] += sums[i - block_size];
    } else {
      for (std::size_t i = block_size; i < end; ++i) sums[i] += sums[i - block_size];
    }
  };
  accumulate(counts.recovered.data());
  for (std::size_t start = 0; start < adopted.size(); start += size) accumulate(&adopted[start]);
  if (!tables.empty()) add_tables(outcome, tables.data(), counts);
}

}  // namespace bassir
#endif
