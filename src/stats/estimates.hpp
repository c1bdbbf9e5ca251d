#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "model/cell.hpp"
#include "stats/batches.hpp"
#include "stats/series.hpp"
#include "stats/tally.hpp"

namespace bassir {

// This folder uses only + - * / and sqrt, which round alike everywhere, so equal tallies give
// equal bits. What the replicas cannot tell is NaN: all with none, and errors with one batch.

inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// A mean and its standard error at each sample time.
struct MeanCurve {
  std::vector<double> mean;
  std::vector<double> sem;

  static MeanCurve unknown_at(const Cell& cell);
  static MeanCurve with_room_for(const Cell& cell);
  void append(const Batched& estimate);
  /// The means and the errors, as an observer returns them.
  std::vector<std::vector<double>> take_both() &&;
};

/// Where the mean of f crosses 1/2.
struct HalfLife {
  double time = 0;  ///< NaN if it does not
  double sem = 0;   ///< includes the next
  /// The likely error from interpolating between sample times. More times reduce it.
  double interpolation_error = 0;
  double time_per_f = 0;  ///< how far noise in f moves it
};

struct Estimates {
  std::uint64_t replicas = 0;
  std::uint64_t degrees_of_freedom = 0;  ///< of Student's t for the errors of f, I, R and t_half
  MeanCurve f, I, R;
  std::vector<double> f_std;  ///< the spread between replicas
  HalfLife t_half;
};

Estimates estimate(const Cell& cell, const Tally& tally);

/// `Estimates::f` alone.
MeanCurve estimate_f(const Cell& cell, const Tally& tally);

/// The same with the errors that the batches show, however small. Stopping rules and verdicts
/// start from these, and make their own allowance for what the replicas have missed.
MeanCurve measure_f(const Cell& cell, const Tally& tally);

/// `Estimates::f_std` alone, from `measure_f`. The tally must have replicas.
std::vector<double> estimate_spread(const Cell& cell, const Tally& tally, const MeanCurve& f);

/// `Estimates::degrees_of_freedom` alone.
std::uint64_t degrees_of_freedom(const Cell& cell, const Tally& tally);

/// Whether so few replicas bring the growth of f beyond its initial adopters, that its error is
/// itself unsure. That is so where most outbreaks die early, until about 25 have not.
bool rests_on_few_outbreaks(const Cell& cell, const MeanCurve& f);

/// Interpolates the mean of f by a polynomial through up to six sample times around the crossing.
/// It is 0 if f(0), which is `initial`, is 1/2 or more. No polynomial spans one of the `kinks`, the
/// increasing times at which the slope of f may jump.
HalfLife estimate_half_life(std::span<const double> times, const MeanCurve& f, double initial = 0,
                            std::span<const double> kinks = {});
HalfLife estimate_half_life(const Cell& cell, const MeanCurve& f);
HalfLife estimate_half_life(const Cell& cell, const Tally& tally);

}  // namespace bassir
