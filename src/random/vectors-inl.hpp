// Short names for the vectors that all kernels use.

// Highway includes this once for each instruction set.
#if defined(BASSIR_VECTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BASSIR_VECTORS_INL
#undef BASSIR_VECTORS_INL
#else
#define BASSIR_VECTORS_INL
#endif

#include <hwy/highway.h>

#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::ScalableTag<float> as_floats;
inline constexpr hn::ScalableTag<std::uint32_t> as_words;
inline constexpr hn::ScalableTag<std::int32_t> as_ints;

using Floats = hn::Vec<hn::ScalableTag<float>>;
using Words = hn::Vec<hn::ScalableTag<std::uint32_t>>;
using Ints = hn::Vec<hn::ScalableTag<std::int32_t>>;

/// Divides `block_size`.
inline constexpr std::uint32_t vector_lanes = hn::MaxLanes(as_floats);

HWY_INLINE Floats floats(float value) { return hn::Set(as_floats, value); }
HWY_INLINE Words words(std::uint32_t value) { return hn::Set(as_words, value); }
HWY_INLINE Ints ints(std::int32_t value) { return hn::Set(as_ints, value); }

/// For words below 2^31.
HWY_INLINE Floats to_floats(Words v) { return hn::ConvertTo(as_floats, hn::BitCast(as_ints, v)); }

}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
