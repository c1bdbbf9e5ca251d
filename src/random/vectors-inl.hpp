// Short names for the vectors that all kernels use.

// Highway includes this once for each instruction set.
#if defined(BASSIR_VECTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BASSIR_VECTORS_INL
#undef BASSIR_VECTORS_INL
#else
#define BASSIR_VECTORS_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::ScalableTag<float> as_floats;
inline constexpr hn::ScalableTag<std::uint32_t> as_words;
inline constexpr hn::ScalableTag<std::int32_t> as_ints;

// Give an array of these braces: its own constructor is not compiled for the target, as NEON needs.
using Floats = hn::Vec<hn::ScalableTag<float>>;
using Words = hn::Vec<hn::ScalableTag<std::uint32_t>>;
using Ints = hn::Vec<hn::ScalableTag<std::int32_t>>;

/// Divides `block_size`.
inline constexpr std::uint32_t vector_lanes = hn::MaxLanes(as_floats);

HWY_INLINE Floats floats(float value) { return hn::Set(as_floats, value); }
HWY_INLINE Words words(std::uint32_t value) { return hn::Set(as_words, value); }
HWY_INLINE Ints ints(std::int32_t value) { return hn::Set(as_ints, value); }

/// `first`, and one more in each lane. From a variable, `hn::Iota` would go through memory.
HWY_INLINE Words counting_from(std::uint32_t first) { return hn::Iota(as_words, 0) + words(first); }

/// A positive amount over a rate: infinite where that is 0. Highway's portable vectors, which newer
/// compilers get in place of single lanes, would give 0 there.
HWY_INLINE Floats time_for(Floats amount, Floats rate) {
#if HWY_TARGET == HWY_EMU128
  return hn::IfThenElse(rate == floats(0), hn::Inf(as_floats), amount / rate);
#else
  return amount / rate;
#endif
}

/// A bit for each lane.
HWY_INLINE std::uint32_t bits_of(hn::Mask<hn::ScalableTag<float>> mask) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(as_floats, mask, bits.data());
  return vector_lanes > 8 ? bits[0] | bits[1] << 8U : bits[0];
}

/// For words below 2^31.
HWY_INLINE Floats to_floats(Words v) { return hn::ConvertTo(as_floats, hn::BitCast(as_ints, v)); }

}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
