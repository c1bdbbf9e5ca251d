#include "stats/sums.hpp"

#include <gtest/gtest.h>

#include <random>

#include "support/ensembles.hpp"

namespace bassir {
namespace {

TEST(Sums, WidenBeforeTheyOverflow) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    Sums sums;
    std::vector<uint128> expected(5);
    for (unsigned bits = 10; bits < 100; bits += random() % 3) {
      std::vector<uint128> more(expected.size());
      for (std::size_t i = 0; i < more.size(); ++i) {
        more[i] = (uint128{1} << bits) - random() % 2;
        expected[i] += more[i];
      }
      sums.add(Sums(more));
      for (std::size_t i = 0; i < more.size(); ++i) ASSERT_TRUE(sums[i] == expected[i]) << bits;
    }
  }
}

TEST(Sums, OfATallyHoldAllNodesAtEverySize) {
  for (const bool by_block : {false, true}) {
    for (const std::uint32_t M : {63U, 64U, 4095U, 4096U, 65'535U, 65'536U, max_nodes}) {
      Cell cell = {.label = "",
                   .network = "",
                   .M = M,
                   .rates = {},
                   .heterogeneity = {},
                   .times = {1},
                   .network_redrawn = by_block};
      for (const std::uint64_t replicas : {16, 1100}) {
        const Tally tally = support::tally_of(cell, replicas, [](auto, auto) { return 1.0; });
        EXPECT_EQ(tally[curve_sums::adopted].total(), replicas * M);
        EXPECT_TRUE(tally[curve_sums::adopted_squares][0] == uint128{M} * M * replicas);
        EXPECT_EQ(tally[curve_sums::adopted].values().index() == 0,
                  M * (by_block ? 16.0 : 1) * ((replicas + 15) >> 4U) < 65'536);
      }
    }
  }
}

}  // namespace
}  // namespace bassir
