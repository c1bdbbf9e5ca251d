#include "base/spelling.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <random>

namespace bassir {
namespace {

// The texts are those of release 1.0 on Debian 12.
TEST(Spelling, NeverChanges) {
  EXPECT_EQ(hexadecimal(0), "0x0p+0");
  EXPECT_EQ(hexadecimal(1), "0x1p+0");
  EXPECT_EQ(hexadecimal(3), "0x1.8p+1");
  EXPECT_EQ(hexadecimal(0.01), "0x1.47ae147ae147bp-7");
  EXPECT_EQ(hexadecimal(1e15), "0x1.c6bf52634p+49");
  EXPECT_EQ(hexadecimal(1e-320), "0x0.00000000007e8p-1022");
  EXPECT_EQ(shortest_decimal(0), "0");
  EXPECT_EQ(shortest_decimal(0.05), "0.05");
  EXPECT_EQ(shortest_decimal(123456), "123456");
  EXPECT_EQ(shortest_decimal(1e-4), "0.0001");
  EXPECT_EQ(shortest_decimal(1e-5), "1e-05");
  EXPECT_EQ(shortest_decimal(1e15), "1000000000000000");
  EXPECT_EQ(shortest_decimal(1e16), "1e+16");
}

TEST(Spelling, ReadsBackAsTheSameNumber) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 10'000; ++trial) {
    const auto digits = static_cast<double>(random() >> (11 + random() % 53));
    const double value = std::ldexp(digits, static_cast<int>(random() % 160) - 110);
    ASSERT_EQ(std::strtod(hexadecimal(value).c_str(), nullptr), value);
    ASSERT_EQ(std::strtod(shortest_decimal(value).c_str(), nullptr), value);
  }
}

}  // namespace
}  // namespace bassir
