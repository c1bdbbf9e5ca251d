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
inline constexpr hn::Rebind<std::uint8_t, hn::ScalableTag<float>> as_bytes;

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

/// A byte into each lane.
HWY_INLINE Words load_bytes(const std::uint8_t* bytes) {
  return hn::PromoteTo(as_words, hn::LoadU(as_bytes, bytes));
}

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

/// For indices below 2^31.
template <class T>
HWY_INLINE auto gather(const T* array, Words indices) {
  return hn::GatherIndex(hn::ScalableTag<T>(), array, hn::BitCast(as_ints, indices));
}

/// Moves the lanes that a mask chooses to the front of a vector.
class Packer {
 public:
  template <class Mask>
  HWY_INLINE explicit Packer(Mask chosen) : chosen_(hn::RebindMask(as_floats, chosen)) {}

  HWY_INLINE std::uint32_t count() const { return hn::CountTrue(as_floats, chosen_); }

  template <class Vector>
  HWY_INLINE Words operator()(Vector values) const {
    const Words bits = hn::BitCast(as_words, values);
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_SSE4
    // Highway 1.0 would copy its own table at each call.
    return hn::TableLookupLanes(bits,
                                hn::SetTableIndices(as_words, orders[bits_of(chosen_)].data()));
#else
    return hn::Compress(bits, hn::RebindMask(as_words, chosen_));
#endif
  }

  /// Overwrites a whole vector's length.
  template <class Vector, class T>
  HWY_INLINE void store(Vector values, T* out) const {
    hn::StoreU(hn::BitCast(hn::ScalableTag<T>(), (*this)(values)), hn::ScalableTag<T>(), out);
  }

 private:
  static constexpr auto orders = [] {
    std::array<std::array<std::int32_t, 8>, 256> table{};
    for (std::size_t bits = 0; bits < table.size(); ++bits) {
      for (std::int32_t lane = 0, count = 0; lane < 8; ++lane) {
        if ((bits >> lane & 1U) != 0) table[bits][count++] = lane;
      }
    }
    return table;
  }();

  hn::Mask<hn::ScalableTag<float>> chosen_;
};

/// For words below 2^31.
HWY_INLINE Floats to_floats(Words v) { return hn::ConvertTo(as_floats, hn::BitCast(as_ints, v)); }

}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
