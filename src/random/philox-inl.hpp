// Philox with a counter in each lane.

// Highway includes this once for each instruction set.
#if defined(BASSIR_PHILOX_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BASSIR_PHILOX_INL
#undef BASSIR_PHILOX_INL
#else
#define BASSIR_PHILOX_INL
#endif

#include <array>
#include <cstdint>

#include "random/philox.hpp"
#include "random/stream.hpp"
#include "random/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {

using FourWords = std::array<Words, 4>;

/// `Seed::replica` in each lane.
HWY_INLINE Words replicas_of(Seed seed, Words n) {
  return words(seed.first) + n * words(seed.step);
}

#if HWY_TARGET == HWY_SCALAR

/// The upper half of each product.
HWY_INLINE Words multiply_high(Words a, Words b) {
  return words(static_cast<std::uint32_t>(std::uint64_t{hn::GetLane(a)} * hn::GetLane(b) >> 32U));
}

HWY_INLINE FourWords philox(const FourWords& counter, std::uint64_t seed) {
  const auto out = philox_words({hn::GetLane(counter[0]), hn::GetLane(counter[1]),
                                 hn::GetLane(counter[2]), hn::GetLane(counter[3])},
                                seed);
  return {words(out[0]), words(out[1]), words(out[2]), words(out[3])};
}

#else

// Processors give full products of the even lanes only. So even and odd lanes run apart, each word
// in the lower half of a pair whose upper half is ignored.

HWY_INLINE Words upper_to_lower(Words v) {
  return hn::BitCast(as_words,
                     hn::ShiftRight<32>(hn::BitCast(hn::ScalableTag<std::uint64_t>(), v)));
}

HWY_INLINE Words lower_to_upper(Words v) {
  return hn::BitCast(as_words, hn::ShiftLeft<32>(hn::BitCast(hn::ScalableTag<std::uint64_t>(), v)));
}

HWY_INLINE Words multiply_lower(Words a, Words b) {
  return hn::BitCast(as_words, hn::MulEven(a, b));
}

/// The upper half of each product.
HWY_INLINE Words multiply_high(Words a, Words b) {
  return hn::OddEven(multiply_lower(upper_to_lower(a), upper_to_lower(b)),
                     upper_to_lower(multiply_lower(a, b)));
}

HWY_INLINE void philox_round(FourWords& x, Words key0, Words key1) {
  const Words product0 = multiply_lower(x[0], words(philox_multipliers[0]));
  const Words product1 = multiply_lower(x[2], words(philox_multipliers[1]));
  x[0] = hn::Xor3(x[1], key0, upper_to_lower(product1));
  x[1] = product1;
  x[2] = hn::Xor3(x[3], key1, upper_to_lower(product0));
  x[3] = product0;
}

HWY_INLINE FourWords philox(const FourWords& counter, std::uint64_t seed) {
  FourWords even = counter;
  FourWords odd = {upper_to_lower(counter[0]), upper_to_lower(counter[1]),
                   upper_to_lower(counter[2]), upper_to_lower(counter[3])};
  HWY_UNROLL(10)
  for (std::uint32_t round = 0; round < philox_rounds; ++round) {
    const Words key0 = words(philox_key(seed, 0, round));
    const Words key1 = words(philox_key(seed, 1, round));
    philox_round(even, key0, key1);
    philox_round(odd, key0, key1);
  }
  return {
      hn::OddEven(lower_to_upper(odd[0]), even[0]), hn::OddEven(lower_to_upper(odd[1]), even[1]),
      hn::OddEven(lower_to_upper(odd[2]), even[2]), hn::OddEven(lower_to_upper(odd[3]), even[3])};
}

#endif

}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
