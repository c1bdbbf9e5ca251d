#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/cell.hpp"
#include "stats/tally.hpp"
#include "theory/bounds.hpp"

namespace bassir {

inline constexpr double default_alpha = 0.01;

/// A grid's cells, each with its tally, which may be empty, and its bounds. Owns nothing.
struct Evidence {
  std::span<const Cell> cells;
  std::span<const Tally> tallies;
  std::span<const SharedBounds> bounds;
};

enum class Side : std::uint8_t { lower, upper };

/// What turns f less a bound into a distance that is positive where the conjecture allows.
inline double inward_sign(Side side) { return side == Side::lower ? 1 : -1; }

enum class Verdict : std::uint8_t { holds, violated, undecided };
enum class Trend : std::uint8_t { persists, fades, cannot_be_told };

/// The words that users see: "lower", "holds", "cannot be told".
std::string_view name_of(Side side);
std::string_view name_of(Verdict verdict);
std::string_view name_of(Trend trend);

/// The mean of f against a bound at one time. Distances are positive on the side that the
/// conjecture allows.
struct Margin {
  std::size_t sample = 0;
  double t = 0;
  double distance = 0;
  double sem = 0;
  double low = 0;  ///< with `high`, the distance's simultaneous confidence interval
  double high = 0;
};

struct BoundVerdict {
  Verdict verdict = Verdict::undecided;
  /// Where the interval is farthest beyond the bound if `violated`, farthest inside it if `holds`,
  /// and nearest to either if `undecided`. Absent if there are no error bars or no such bound.
  std::optional<Margin> margin;
  double violated_from = 0;  ///< if `violated`: with the next, the first and last time that it is
  double violated_until = 0;
};

struct CellVerdict {
  BoundVerdict lower, upper;
  BoundVerdict lower_matched, upper_matched;
  BoundVerdict lower_proven;
  /// Whether the theorems apply. The proven upper bound is the matched one.
  bool has_proven_lower = false;
  bool has_proven_upper = false;
  std::vector<std::string> unproven;  ///< why one of them does not
  bool has_few_outbreaks = false;     ///< see `rests_on_few_outbreaks`
  /// 0 on the lower bound and 1 on the upper, where they are farthest apart; NaN if they coincide.
  double position = 0;
  std::vector<std::string> out_of_scope;  ///< why the conjecture does not cover the cell

  bool in_scope() const { return out_of_scope.empty(); }
  std::string why_out_of_scope() const;
  std::string why_unproven() const;
  /// Each verdict with its name, as in "lower_matched".
  std::array<std::pair<std::string_view, const BoundVerdict*>, 5> named() const;
  const BoundVerdict& against(Side side) const { return side == Side::lower ? lower : upper; }
  /// Null where no bound is proved on that side.
  const BoundVerdict* against_proven(Side side) const;
};

/// What becomes of a violation as M grows, from three or more cells that differ only in M.
struct Extrapolation {
  std::vector<std::size_t> cells;  ///< by increasing M
  Side side = Side::lower;
  double t = 0;               ///< of the violation in the largest cell that has one
  std::vector<double> sizes;  ///< how far beyond the bound each cell is at that time
  std::vector<double> sems;
  double power = 1;  ///< the sizes are taken to near their limit as M^-power
  double limit = 0;  ///< the size for infinite M; NaN if they show no sign of a limit
  double limit_sem = 0;
  /// Holds the limit at `t`, and also the largest limit at any of the times. Absent if the sizes
  /// neither fade nor show a sign of a limit.
  std::optional<std::array<double, 2>> limit_interval;
  Trend trend = Trend::cannot_be_told;
};

/// The power of eta that the shift in f follows, from cells that differ only in eta > 0.
struct EtaExponent {
  std::vector<std::size_t> cells;   ///< by increasing eta
  std::vector<std::size_t> fitted;  ///< those whose shift stands clear of its error
  double exponent = 0;              ///< NaN, like its error, if `why_not` says so
  double sem = 0;
  std::string why_not;
};

struct Report {
  double alpha = default_alpha;
  std::vector<CellVerdict> cells;
  std::vector<Extrapolation> extrapolations;
  std::vector<EtaExponent> exponents;
  /// Cells that the conjecture covers, with a violation that larger M does not explain away.
  /// `check` exits with 3 if there are any.
  std::vector<std::size_t> counterexamples;
  /// Cells that are significantly beyond a proven bound: by chance, or by a defect of ours.
  std::vector<std::size_t> beyond_proven;
};

/// The verdicts alone: one test of all cells, times and sides, wrong anywhere with a chance of at
/// most `alpha`.
std::vector<CellVerdict> judge_cells(const Evidence& evidence, double alpha = default_alpha);

/// The verdicts, and what follows from comparing cells.
Report judge(const Evidence& evidence, double alpha = default_alpha);
Report judge(const Evidence& evidence, double alpha, std::vector<CellVerdict> verdicts);

/// One for each series of three or more sizes, and each side on which any of them is violated.
std::vector<Extrapolation> extrapolate(const Evidence& evidence,
                                       std::span<const CellVerdict> verdicts, double alpha);

/// One for each series of two or more eta > 0.
std::vector<EtaExponent> fit_exponents(const Evidence& evidence);

}  // namespace bassir
