// From random words to real variates. Only operations that IEEE 754 rounds in one way are used, so
// the bits depend on neither the instruction set nor the maths library.

// Highway includes this once for each instruction set.
#if defined(BASSIR_TRANSFORMS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BASSIR_TRANSFORMS_INL
#undef BASSIR_TRANSFORMS_INL
#else
#define BASSIR_TRANSFORMS_INL
#endif

#include <numbers>

#include "random/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {

/// c0 + c1 x + c2 x^2 + ...
template <class... Higher>
HWY_INLINE Floats polynomial(Floats x, float c0, Higher... higher) {
  if constexpr (sizeof...(higher) == 0) {
    return floats(c0);
  } else {
    return floats(c0) + x * polynomial(x, higher...);
  }
}

/// x = (1 + excess) 2^exponent, with 1 + excess between 1/sqrt(2) and sqrt(2).
struct Split {
  Floats exponent;
  Floats excess;
};

HWY_INLINE Split split(Floats x) {
  constexpr std::int32_t bits_of_sqrt_half = 0x3f3504f3;
  const Ints offset = hn::BitCast(as_ints, x) - ints(bits_of_sqrt_half);
  const Ints mantissa = (offset & ints(0x7fffff)) + ints(bits_of_sqrt_half);
  return {hn::ConvertTo(as_floats, hn::ShiftRight<23>(offset)),
          hn::BitCast(as_floats, mantissa) - floats(1)};
}

HWY_INLINE Floats minus_log(Split x) {
  // log(1 + e) = 2 atanh(s). The coefficients are a least-squares fit, within 2e-9.
  const Floats s = x.excess / (x.excess + floats(2));
  return x.exponent * floats(-std::numbers::ln2_v<float>) +
         s * polynomial(s * s, -2.0F, -0.66666778F, -0.39977345F, -0.29876138F);
}

/// e^x for x up to 88; about 1e-35 below -80.
HWY_INLINE Floats exp_of(Floats x) {
  x = hn::Max(x, floats(-80));
  const Ints n = hn::NearestInt(x * floats(std::numbers::log2e_v<float>));
  const Floats whole = hn::ConvertTo(as_floats, n);
  // ln 2 in two parts, the first so short that its product is exact.
  const Floats rest = x - whole * floats(0.693359375F) + whole * floats(2.12194440e-4F);
  return polynomial(rest, 1.0F, 1.0F, 1.0F / 2, 1.0F / 6, 1.0F / 24, 1.0F / 120, 1.0F / 720,
                    1.0F / 5040) *
         hn::BitCast(as_floats, hn::ShiftLeft<23>(n + ints(127)));
}

/// Uniform on [-1/2, 1/2] and never 0. Near 0 it keeps all 32 bits.
HWY_INLINE Floats centred(Words word) {
  return (to_floats(word) + floats(0.5F)) * floats(0x1p-32F);
}

/// Uniform on (0, 1].
HWY_INLINE Floats uniform(Words word) {
  return (to_floats(hn::ShiftRight<1>(word)) + floats(0.5F)) * floats(0x1p-31F);
}

/// Exp(1), as -log u, where u is y or else y + 1, for y between -1/2 and 1/2.
///
/// A float near 1 holds only 24 bits of u, too few for the first adoptions among millions of nodes.
/// So there u - 1 goes straight into the logarithm, and the variate is never 0.
HWY_INLINE Floats exponential_from(Floats y) {
  const auto upper_half = y < floats(0);
  Split u = split(hn::IfThenElse(upper_half, y + floats(1), y));
  u.excess = hn::IfThenElse(u.exponent == floats(0), y, u.excess);
  return minus_log(u);
}

/// With u = (word + 1/2) / 2^32.
HWY_INLINE Floats exponential(Words word) { return exponential_from(centred(word)); }

/// Nearly the same variate, with a uniform fraction in place of the 1/2.
HWY_INLINE Floats fine_exponential(Words word, Words fraction) {
  const Words from_zero =
      word ^ hn::BitCast(as_words, hn::ShiftRight<31>(hn::BitCast(as_ints, word)));
  const Floats size = (to_floats(from_zero) + uniform(fraction)) * floats(0x1p-32F);
  return exponential_from(hn::CopySign(size, centred(word)));
}

/// A factor that is uniform between 1 - a and 1 + a, or else takes just those two values. With
/// -a for a, the same word gives 2 minus that factor.
HWY_INLINE Floats bounded_factor(Words word, Floats a, bool two_point) {
  return floats(1) +
         (two_point ? a * hn::CopySign(floats(1), centred(word)) : (a + a) * centred(word));
}

/// N(0, 1), by Box and Muller's method.
HWY_INLINE Floats normal(Words radius, Words angle) {
  const Floats x = centred(angle) * floats(std::numbers::pi_v<float>);
  const Floats sine = x * polynomial(x * x, 1.0F, -1.0F / 6, 1.0F / 120, -1.0F / 5040,
                                     1.0F / 362880, -1 / 39916800.0F);
  return hn::Sqrt(floats(2) * exponential(radius)) * sine;
}

}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
