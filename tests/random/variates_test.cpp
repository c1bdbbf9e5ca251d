#include "random/variates.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "base/error.hpp"
#include "model/cell.hpp"
#include "random/philox.hpp"
#include "random/random_integers.hpp"

namespace bassir {
namespace {

constexpr std::uint64_t seed = 0x0123456789abcdef;

/// What a kernel writes for `values` values.
template <class T, class Kernel>
std::vector<T> drawn(std::size_t values, const Kernel& kernel) {
  std::vector<T> room(values + overrun + 64);
  void* start = room.data();
  std::size_t space = room.size() * sizeof(T);
  auto* out = static_cast<T*>(std::align(64, sizeof(T), start, space));
  kernel(out);
  return {out, out + values};
}

std::vector<float> factors(InstructionSet set, Heterogeneity law, Stream stream, Items items) {
  return drawn<float>(std::size_t{items.count} * stream.width, [&](float* out) {
    Variates(set).rates(stream, items, FactorLaw(law), 1, out);
  });
}

// The known answers that Philox's authors publish with their library, Random123.
TEST(Philox, GivesTheKnownAnswers) {
  using Four = std::array<std::uint32_t, 4>;
  EXPECT_EQ(philox_words({}, 0), (Four{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}));
  EXPECT_EQ(philox_words({~0U, ~0U, ~0U, ~0U}, ~std::uint64_t{0}),
            (Four{0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd}));
  EXPECT_EQ(philox_words({0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344}, 0x299f31d0a4093822),
            (Four{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}));
}

TEST(Philox, IsTheSameOnEveryInstructionSetAndWidth) {
  const Items items = {4'000'000'000, 37};
  for (const InstructionSet set : supported_instruction_sets()) {
    for (const std::uint32_t width : {1U, block_size}) {
      const Stream stream = {seed, Purpose::recovery, 3'000'000'000, width, false, 2};
      const auto words = drawn<std::uint32_t>(std::size_t{items.count} * width, [&](auto* out) {
        Variates(set).words(stream, items, out);
      });
      for (std::uint32_t i = 0; i < words.size(); ++i) {
        const std::uint32_t item = items.first + i / width;
        const auto expected = philox_words({item / 4, stream.replica + i % width, 2, 2}, seed);
        ASSERT_EQ(words[i], expected[item % 4]) << name_of(set) << ", value " << i;
      }
    }
  }
}

TEST(Stratified, GivesEachLaneItsOwnSixteenthInARandomOrder) {
  const Items items = {400, 16'000};
  const auto words_of = [&](InstructionSet set, std::uint32_t replica, std::uint32_t width) {
    const Stream stream = {.seed = seed,
                           .purpose = Purpose::recovery,
                           .replica = replica,
                           .width = width,
                           .stratified = true};
    return drawn<std::uint32_t>(std::size_t{items.count} * width,
                                [&](auto* out) { Variates(set).words(stream, items, out); });
  };
  const auto block = words_of(InstructionSet::scalar, 32, block_size);
  std::array<std::array<int, block_size>, block_size> visits{};
  for (std::size_t item = 0; item < items.count; ++item) {
    unsigned seen = 0;
    for (std::size_t lane = 0; lane < block_size; ++lane) {
      const std::uint32_t stratum = block[item * block_size + lane] >> 28U;
      seen |= 1U << stratum;
      ++visits[lane][stratum];
    }
    ASSERT_EQ(seen, 0xFFFF);
  }
  // 256 comparisons, each within 4.5 deviations of its binomial count.
  for (const auto& of_lane : visits) {
    for (const int count : of_lane) EXPECT_NEAR(count, 1000, 4.5 * std::sqrt(1000 * 15.0 / 16));
  }
  EXPECT_NE(words_of(InstructionSet::scalar, 48, block_size), block);
  for (const InstructionSet set : supported_instruction_sets()) {
    EXPECT_EQ(words_of(set, 32, block_size), block);
    const auto alone = words_of(set, 37, 1);
    for (std::size_t item = 0; item < items.count; ++item)
      ASSERT_EQ(alone[item], block[item * block_size + 5]);
  }
}

TEST(Exponential, KeepsItsRelativeAccuracyInBothTails) {
  const Variates variates(chosen_instruction_set());
  const Stream stream = {seed, Purpose::advertising, 0, block_size};
  const Items items = {0, 1U << 18U};
  const std::size_t values = std::size_t{items.count} * block_size;
  const auto words =
      drawn<std::uint32_t>(values, [&](auto* out) { variates.words(stream, items, out); });
  const auto clocks =
      drawn<float>(values, [&](auto* out) { variates.exponentials(stream, items, {}, out); });
  double worst = 0;
  for (std::size_t i = 0; i < values; ++i) {
    const double exact = -std::log((words[i] + 0.5) * 0x1p-32);
    worst = std::max(worst, std::abs(clocks[i] / exact - 1));
  }
  EXPECT_LT(worst, 4 * 0x1p-23);  // four units in the last place
  EXPECT_LT(*std::min_element(clocks.begin(), clocks.end()), 1e-5) << "the tail was not reached";
}

/// The regularised lower incomplete gamma function, by its series.
double gamma_cdf(double shape, double x) {
  double term = std::exp(shape * std::log(x) - x - std::lgamma(shape + 1));
  double sum = 0;
  for (int n = 1; term > 1e-12 * sum; ++n) {
    sum += term;
    term *= x / (shape + n);
  }
  return sum;
}

double factor_cdf(const Heterogeneity& law, double x) {
  const double variance = law.eta * law.eta / 3;
  const double sigma = std::sqrt(std::log1p(variance));
  switch (law.distribution) {
    case Distribution::uniform:
      return (x - 1 + law.eta) / (2 * law.eta);
    case Distribution::lognormal:
      return std::erfc(-(std::log(x) / sigma + sigma / 2) / std::sqrt(2)) / 2;
    default:
      return gamma_cdf(1 / variance, x / variance);
  }
}

/// Kolmogorov's statistic at every 500th value, times sqrt(n).
double distance(std::vector<float> sample, const Heterogeneity& law) {
  std::sort(sample.begin(), sample.end());
  const auto n = static_cast<double>(sample.size());
  double largest = 0;
  for (std::size_t i = 500; i < sample.size(); i += 500) {
    largest = std::max(largest, std::abs(factor_cdf(law, sample[i]) - static_cast<double>(i) / n));
  }
  return largest * std::sqrt(n);
}

TEST(Factors, FollowTheirLawAndNotAWiderOne) {
  // By the DKW inequality, each of the 8 comparisons fails by chance with probability below 1e-5.
  constexpr double limit = 2.5;
  using enum Distribution;
  for (Heterogeneity law : {Heterogeneity{0.5, uniform},
                            {1, uniform},
                            {0.5, lognormal},
                            {5, lognormal},
                            {0.02, gamma},
                            {0.5, gamma},
                            {1.7, gamma},
                            {4, gamma}}) {
    const auto sample = factors(chosen_instruction_set(), law,
                                {seed, Purpose::q_factor, 0, block_size}, {0, 30'000});
    EXPECT_LT(distance(sample, law), limit) << law.eta;
    law.eta *= 1.05;
    EXPECT_GT(distance(sample, law), limit) << law.eta;
  }
}

TEST(Factors, TwoPointTakesItsTwoValuesEquallyOften) {
  const auto sample = factors(chosen_instruction_set(), {std::sqrt(3.0), Distribution::two_point},
                              {seed, Purpose::p_factor}, {0, 40'000});
  const auto high = std::count(sample.begin(), sample.end(), 2.0F);
  EXPECT_EQ(std::count(sample.begin(), sample.end(), 0.0F), 40'000 - high);
  EXPECT_NEAR(high, 20'000, 4 * 100);
}

TEST(Factors, DependOnNeitherInstructionSetNorWidthNorChunk) {
  using enum Distribution;
  for (const Heterogeneity law :
       {Heterogeneity{0.7, uniform}, {0.7, two_point}, {2, lognormal}, {1.5, gamma}, {3, gamma}}) {
    const auto block =
        factors(InstructionSet::scalar, law, {seed, Purpose::r_factor, 32, block_size}, {0, 1500});
    for (const InstructionSet set : supported_instruction_sets()) {
      EXPECT_EQ(factors(set, law, {seed, Purpose::r_factor, 32, block_size}, {0, 1500}), block);
      const auto alone = factors(set, law, {seed, Purpose::r_factor, 37}, {100, 1400});
      for (std::size_t j = 0; j < alone.size(); ++j) {
        ASSERT_EQ(alone[j], block[(100 + j) * block_size + 5]) << name_of(set) << ", node " << j;
      }
    }
  }
}

TEST(RandomIntegers, IsUniformWhereARemainderWouldNotBe) {
  // Without rejection, multiples of 3 would come up half of the time.
  RandomIntegers random(seed, 0);
  int multiples = 0;
  for (int n = 0; n < 90'000; ++n) multiples += random.below(3U << 30U) % 3 == 0 ? 1 : 0;
  EXPECT_NEAR(multiples, 30'000, 4 * std::sqrt(90'000 * 2.0 / 9));
}

TEST(InstructionSet, IsCappedByTheEnvironment) {
  for (const InstructionSet set : supported_instruction_sets()) {
    setenv("BASSIR_SIMD", std::string(name_of(set)).c_str(), 1);
    EXPECT_EQ(chosen_instruction_set(), set);
  }
  setenv("BASSIR_SIMD", "avx3", 1);
  EXPECT_THROW(chosen_instruction_set(), InputError);
  unsetenv("BASSIR_SIMD");
}

// Near zero, 32 bits give only the middles of steps of 2^-32.
TEST(Variates, FineExponentialsFillTheGapsBetweenThePlainOnes) {
  const Variates variates(chosen_instruction_set());
  constexpr std::uint32_t chunk = 4096;
  alignas(64) std::array<float, chunk + overrun> plain{}, fine{};
  Stream stream = {.seed = 1, .purpose = Purpose::advertising};
  double sum = 0, squares = 0, count = 0;
  for (std::uint32_t first = 0; first < 1U << 24U; first += chunk) {
    stream.fine = false;
    variates.exponentials(stream, {first, chunk}, {}, plain.data());
    stream.fine = true;
    variates.exponentials(stream, {first, chunk}, {}, fine.data());
    for (std::uint32_t i = 0; i < chunk; ++i) {
      ASSERT_TRUE(plain[i] > 10 || std::abs(fine[i] - plain[i]) < 1e-5);
      if (plain[i] > 0x1p-15) continue;
      const double offset = (double{fine[i]} - plain[i]) * 0x1p32;
      sum += offset;
      squares += offset * offset;
      ++count;
    }
  }
  // The offsets are uniform between -1/2 and 1/2.
  EXPECT_NEAR(sum / count, 0, 4 * std::sqrt(1 / (12 * count)));
  EXPECT_NEAR(squares / count, 1.0 / 12, 4 * std::sqrt(1 / (180 * count)));
}

}  // namespace
}  // namespace bassir
