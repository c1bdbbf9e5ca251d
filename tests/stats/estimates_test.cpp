#include "stats/estimates.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "stats/sales.hpp"
#include "stats/shift.hpp"
#include "support/ensembles.hpp"
#include "support/reference.hpp"
#include "theory/closed_forms.hpp"

namespace bassir {
namespace {

using namespace support;
using Numbers = std::vector<double>;

Cell cell_of(std::uint32_t M, bool redrawn = false, double eta = 0) {
  Cell cell;
  cell.M = M;
  cell.times = {1};
  cell.network_redrawn = redrawn;
  cell.heterogeneity.eta = eta;
  return cell;
}

/// Replica n has n / 100 adopted.
double rising(std::uint64_t replica, std::size_t) { return static_cast<double>(replica) / 100; }

/// Any function of means, with its error from leaving out each batch in turn.
template <class Quantity>
Batched jackknife(std::span<const Batched> means, std::uint64_t batches, const Quantity& quantity) {
  // A mean without one batch is the whole mean, less that batch's share of the error over this.
  const double scale = std::sqrt(1 - 1 / static_cast<double>(batches));
  std::vector<double> values(means.size());
  std::transform(means.begin(), means.end(), values.begin(), std::mem_fn(&Batched::value));
  Batched result{quantity(values)};
  for (std::size_t batch = 0; batch < batch_count; ++batch) {
    for (std::size_t n = 0; n < means.size(); ++n)
      values[n] = means[n].value - means[n].errors[batch] / scale;
    result.errors[batch] = (result.value - quantity(values)) * scale;
  }
  return result;
}

TEST(Jackknife, LeavesOutEachBatchOfAllCellsAtOnce) {
  const Cell cell = cell_of(10'000);
  const auto other = [](std::uint64_t n, std::size_t) {
    return static_cast<double>(n * n % 89 + 5) / 100;
  };
  const Tally one = tally_of(cell, 64, rising), two = tally_of(cell, 64, other);
  const std::array means = {BatchMeans(cell, one).f(0), BatchMeans(cell, two).f(0)};
  const Batched ratio = jackknife(means, 32, [](auto f) { return f[0] / f[1]; });
  double squares = 0;
  for (std::uint64_t batch = 0; batch < 32; ++batch) {
    double above = 0, below = 0;
    for (std::uint64_t n = 0; n < 64; ++n) {
      above += n % 32 == batch ? 0 : rising(n, 0);
      below += n % 32 == batch ? 0 : other(n, 0);
    }
    squares += std::pow(above / below - ratio.value, 2);
  }
  EXPECT_NEAR(ratio.sem(), std::sqrt(squares * 31 / 32), 1e-12);

  Batched difference = means[0];
  difference.add(-1, means[1]);
  EXPECT_NEAR(jackknife(means, 32, [](auto f) { return f[0] - f[1]; }).sem(), difference.sem(),
              1e-12);
}

TEST(Jackknife, AgreesWithTheErrorOfTheHalfLife) {
  Ensemble ensemble =
      make_ensemble({NetworkType::scale_free}, 200, {0.01, 0.1, 0.1}, evenly_spaced(1, 100, 100));
  const Tally tally = simulate(ensemble, 2048);
  std::vector<Batched> f;
  for (std::size_t n = 0; n < 100; ++n) f.push_back(BatchMeans(ensemble.cell, tally).f(n));
  const Batched t_half = jackknife(f, 32, [&](std::span<const double> means) {
    return estimate_half_life(ensemble.cell.times, {{means.begin(), means.end()}, Numbers(100)})
        .time;
  });
  // Both use the same batches, and differ only in where they take the curve's slope.
  EXPECT_NEAR(t_half.sem() / estimate_half_life(ensemble.cell, tally).sem, 1, 0.1);
}

TEST(Estimates, OfIndependentReplicasComeFromTheirSquares) {
  const Cell cell = cell_of(200);
  const Estimates estimates = estimate(cell, tally_of(cell, 41, rising));
  const double spread = std::sqrt(41.0 * 42 / 12) / 100;  // of the numbers 0 to 40
  EXPECT_EQ(estimates.degrees_of_freedom, 40);
  EXPECT_DOUBLE_EQ(estimates.f.mean[0], 0.2);
  EXPECT_DOUBLE_EQ(estimates.f_std[0], spread);
  EXPECT_DOUBLE_EQ(estimates.f.sem[0], spread / std::sqrt(41));
  for (const MeanCurve& half : {estimates.I, estimates.R}) {
    EXPECT_DOUBLE_EQ(half.mean[0], 0.1);
    EXPECT_DOUBLE_EQ(half.sem[0], spread / std::sqrt(41) / 2);
  }
}

TEST(Estimates, OnARedrawnNetworkComeFromTheBlocks) {
  const Cell cell = cell_of(200, true);
  const Estimates estimates = estimate(cell, tally_of(cell, 48, rising));
  const double sem = 0.16 / std::sqrt(3);  // of the blocks' means 0.075, 0.235 and 0.395
  EXPECT_EQ(estimates.degrees_of_freedom, 2);
  EXPECT_NEAR(estimates.f.sem[0], sem, 1e-15);
  EXPECT_NEAR(estimates.I.sem[0], sem / 2, 1e-15);
  EXPECT_NEAR(estimates.R.sem[0], sem / 2, 1e-15);
  EXPECT_DOUBLE_EQ(estimates.f_std[0], std::sqrt(48.0 * 49 / 12) / 100);
}

TEST(Estimates, LoseNoSpreadBesideAHugeMean) {
  const Cell cell = cell_of(1'000'000'000);
  const auto one_short = [](std::uint64_t replica, std::size_t) {
    return replica % 2 ? 1 : 1 - 1e-9;
  };
  EXPECT_DOUBLE_EQ(estimate(cell, tally_of(cell, 64, one_short)).f_std[0],
                   0.5e-9 * std::sqrt(64.0 / 63));
}

TEST(Estimates, AreNaNWhereTheReplicasCannotTell) {
  const Cell cell = cell_of(100);
  const Estimates none = estimate(cell, {});
  for (const double value : {none.f.mean[0], none.I.sem[0], none.f_std[0], none.t_half.time}) {
    EXPECT_TRUE(std::isnan(value));
  }
  const Estimates one = estimate(cell, tally_of(cell, 1, [](auto, auto) { return 0.8; }));
  EXPECT_EQ(one.f.mean[0], 0.8);
  EXPECT_DOUBLE_EQ(one.t_half.time, 0.625);
  EXPECT_TRUE(std::isnan(one.f.sem[0]) && std::isnan(one.t_half.sem));

  const Cell redrawn = cell_of(100, true);
  const Estimates block = estimate(redrawn, tally_of(redrawn, 16, rising));
  EXPECT_TRUE(std::isnan(block.f.sem[0]) && std::isnan(block.R.sem[0]));
  EXPECT_TRUE(std::isnan(block.t_half.time));
  EXPECT_GT(block.f_std[0], 0);
}

HalfLife bass_half_life(const Rates& rates, const Numbers& times, double sem) {
  return estimate_half_life(times, {bass_curve(rates, times).f, Numbers(times.size(), sem)});
}

TEST(HalfLife, IsFarBetterThanLinearAndHasTheErrorOfFOverItsSlope) {
  const HalfLife half_life = bass_half_life({0.01, 0.1}, evenly_spaced(0, 400, 201), 1e-3);
  EXPECT_NEAR(half_life.time, reference::half_lives[0].nonspatial, 1e-5);
  EXPECT_LT(half_life.interpolation_error, 1e-3);
  EXPECT_NEAR(half_life.sem, 1e-3 / (0.5 * (0.01 + 0.1 / 2)), 1e-5);
}

TEST(HalfLife, OwnsUpToCoarseTimes) {
  for (const Rates& rates : {Rates{0.01, 0.1}, Rates{1e-6, 1}}) {
    std::vector<Numbers> grids{{10, 20, 40, 80}, {100}, {1, 1.001, 1.002, 50, 50.001}};
    for (int points = 3; points < 100; points += 3) grids.push_back(evenly_spaced(0, 97, points));
    for (const Numbers& times : grids) {
      const HalfLife half_life = bass_half_life(rates, times, 0);
      EXPECT_EQ(half_life.sem, half_life.interpolation_error);
      EXPECT_NEAR(half_life.time, bass_curve(rates, {}).t_half, 2 * half_life.sem) << times.size();
    }
  }
}

TEST(Shift, FromItselfIsKnownWhereTheHalfLifeIs) {
  const Cell cell = cell_of(100);
  for (const double f : {0.49, 0.5, 0.51}) {
    const Tally tally = tally_of(cell, 64, [f](auto, auto) { return f; });
    const double time = estimate_half_life(cell, tally).time;
    EXPECT_EQ(std::isnan(time), f < 0.5);
    EXPECT_EQ(std::isnan(estimate_shift(cell, tally, cell, tally).t_half), f < 0.5);
  }
}

TEST(Shift, CancelsWhatTheCellsShare) {
  const Cell homogeneous = cell_of(100), cell = cell_of(100, false, 0.5);
  const Tally baseline = tally_of(homogeneous, 64, rising);
  const Tally tally = tally_of(cell, 64, [](auto n, auto) { return rising(n, 0) + 0.03; });
  const MeanCurve shift = estimate_shift(cell, tally, homogeneous, baseline).f;
  EXPECT_NEAR(shift.mean[0], 0.03, 1e-15);
  EXPECT_NEAR(shift.sem[0], 0, 1e-15);

  EXPECT_EQ(estimate_shift(homogeneous, baseline, homogeneous, baseline).f.sem[0], 0);
  const Tally empty;
  EXPECT_TRUE(std::isnan(estimate_shift(cell, tally, homogeneous, empty).f.mean[0]));
}

TEST(Shift, HasNoErrorOnlyWhileTheCellsMustAgree) {
  const Ensemble plain = make_ensemble({NetworkType::ring}, 10, {0.01, 0.1}, {5, 10, 11});
  const Ensemble faint = under(Campaign{{{10, 1.0001}}}, plain);
  const MeanCurve shift =
      estimate_shift(faint.cell, simulate(faint, 32), plain.cell, simulate(plain, 32)).f;
  EXPECT_EQ(shift.mean, (Numbers{0, 0, 0}));
  EXPECT_EQ(shift.sem, (Numbers{0, 0, 2.0 / 32 / 10}));
}

TEST(Sales, AreTheRiseOfFOverEachInterval) {
  Cell cell = cell_of(10'000);
  cell.rates.p = 1;
  cell.times = {1, 3, 7};
  const auto f = [](std::uint64_t n, std::size_t sample) {
    return rising(n, 0) + 0.2 * static_cast<double>(sample * (n % 2));
  };
  const MeanCurve sales = estimate_sales(cell, tally_of(cell, 32, f)).curve;
  EXPECT_TRUE(std::isnan(sales.mean[0]) && std::isnan(sales.sem[0]));
  EXPECT_NEAR(sales.mean[1], 0.1 / 2, 1e-15);
  EXPECT_NEAR(sales.mean[2], 0.1 / 4, 1e-15);
  EXPECT_NEAR(sales.sem[2], 0.1 / std::sqrt(31.0) / 4, 1e-15);
}

TEST(Series, HoldCellsThatDifferInOneParameter) {
  std::vector cells{cell_of(30, false, 0.5), cell_of(30), cell_of(10), cell_of(30, false, 0.25),
                    cell_of(20, false, 0.5), cell_of(20), cell_of(20)};
  cells[5].rates.r = 1;
  cells[6].times = {2};
  using Groups = std::vector<std::vector<std::size_t>>;
  EXPECT_EQ(series_in(Varying::M, cells), (Groups{{4, 0}, {2, 1}, {3}, {5}, {6}}));
  EXPECT_EQ(series_in(Varying::eta, cells), (Groups{{3, 0}, {4}}));
  EXPECT_EQ(find_baselines(cells),
            (std::vector<std::optional<std::size_t>>{1, 1, 2, 1, std::nullopt, 5, 6}));
}

}  // namespace
}  // namespace bassir
