#include <gtest/gtest.h>

#include <random>
#include <sstream>

#include "report/report.hpp"
#include "report/screen.hpp"
#include "support/ensembles.hpp"

namespace bassir {
namespace {

using namespace support;

TEST(Screen, MeasuresShortensAndWraps) {
  EXPECT_EQ(columns_of("a\033[31mη\033[0m東"), 4);
  EXPECT_EQ(shortened("abcdefghij", 10), "abcdefghij");
  EXPECT_EQ(shortened("abcdefghijk", 9), "abc...ijk");
  EXPECT_EQ(shortened("東京東京東京", 8), "東...京");
  EXPECT_EQ(shortened("a\033[2Jb\u009b", 20), "a?[2Jb?");
  EXPECT_EQ(wrapped("with p = 0.01, q = 0.1", 16), "with p = 0.01,\nq = 0.1\n");
}

/// A made-up cell that lies `offset` above its conjectured lower bound.
void add_cell(Grid& grid, const Cell& cell, std::uint64_t replicas, double offset) {
  grid.add(cell, {});
  const Bounds& bounds = *grid.bounds.back();
  const std::vector<double>& lower = bounds.f_lower;
  grid.tallies.back() = tally_of(cell, replicas, [&](std::uint64_t replica, std::size_t sample) {
    return std::clamp(lower[sample] + offset + 1e-3 * static_cast<double>(replica % 3), 0.0, 1.0);
  });
}

Cell ring_of(std::uint32_t M, double r = 0.1) {
  return make_ensemble({NetworkType::ring}, M, {0.01, 0.1, r}, {20, 40}).cell;
}

std::string brief_of(const Grid& grid, const Occasion& occasion = {"out.h5"}) {
  return report_in_brief(grid.evidence(), judge(grid.evidence()), occasion);
}

Grid awkward_grid(std::mt19937& random, std::size_t cells) {
  const auto pick = [&](auto... values) {
    return std::array{values...}[random() % sizeof...(values)];
  };
  const auto near = [&](double value) {
    return value * (1 + 1e-4 * static_cast<double>(random() % 9999));
  };
  std::string wide;
  for (int n = 0; n < 200; ++n) wide += "東 ";
  Grid grid;
  while (grid.cells.size() < cells) {
    Cell cell = ring_of(1000);
    cell.label =
        pick(wide, std::string(1000, 'x'), std::string("ring")) + std::to_string(random() % 40);
    cell.rates = {near(1.234e-7), near(1.234e-6), near(1.234e-6), pick(0.0, 0.0, 0.0, near(1e-7))};
    cell.times = {1.2345e6, 3.2345e6};
    cell.weighted = pick(false, false, false, true);
    const double offset = pick(0.02, -0.02, -0.02, -0.3);
    const std::uint64_t replicas = pick(0, 1, 64, 64, 96);
    const bool in_M = pick(false, true);
    for (int step = 0; step < 3 && grid.cells.size() < cells; ++step) {
      cell.M = in_M ? 999'999'997 + step : 1'000'000;
      cell.heterogeneity.eta = in_M ? 0 : step * 0.1234;
      add_cell(grid, cell, replicas, offset * (in_M ? 1 : 1 + step * step));
    }
  }
  return grid;
}

TEST(Brief, FitsOneScreenForAnyGrid) {
  std::mt19937 random(1);
  for (std::size_t trial = 0; trial < 60; ++trial) {
    const Grid grid = awkward_grid(random, trial < 40 ? 1 + trial / 2 : 150);
    const std::string text =
        brief_of(grid, {std::string(3 * trial, 'f'), trial % 2 == 0, trial % 3 == 0});
    std::istringstream lines(text);
    std::size_t count = 0;
    for (std::string line; std::getline(lines, line); ++count)
      ASSERT_LE(columns_of(line), 100) << text;
    ASSERT_LE(count, 50) << text;
    ASSERT_NE(text.find("Answer:"), text.npos);
  }
}

TEST(Brief, RanksTheViolationsAndCountsTheRest) {
  Grid grid;
  for (int n = 0; n < 30; ++n)
    add_cell(grid, ring_of(1'000'000, 0.01 + 0.001 * n), 64, -0.004 - 0.0005 * (n * 7 % 30));
  const std::string text = brief_of(grid);
  std::istringstream rows(text.substr(text.find('\n', text.find("gap in f"))));
  std::string rest;
  for (int rank = 29; rank >= 20; --rank) {
    int cell = 0;
    std::getline(rows >> cell, rest);
    EXPECT_EQ(cell * 7 % 30, rank) << text;
  }
  std::getline(rows, rest);
  EXPECT_TRUE(rest.starts_with("  and 20 more")) << text;
}

TEST(Brief, SaysWhatItMeansToBeBeyondAProvenBound) {
  for (const double offset : {-0.2, 0.3}) {
    Grid grid;
    add_cell(grid, ring_of(1000), 64, 0.02);
    EXPECT_EQ(brief_of(grid).find("defect"), std::string::npos);
    add_cell(grid, ring_of(2000), 64, offset);
    const Report report = judge(grid.evidence());
    for (const std::string& text : {brief_of(grid), report_as_table(grid.evidence(), report)}) {
      EXPECT_NE(text.find("defect"), text.npos) << text;
    }
    EXPECT_NE(report_as_json(grid.evidence(), report).find("\"beyond_proven\": [1]"),
              std::string::npos);
  }
}

}  // namespace
}  // namespace bassir
