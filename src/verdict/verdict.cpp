#include "verdict/verdict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "model/keys.hpp"
#include "verdict/band.hpp"
#include "verdict/student.hpp"

namespace bassir {
namespace {

/// These follow from the key `population`, which is the reason to give.
const Keys of_population = {"mean_p_factor", "mean_q_factor", "mean_r_factor", "segment_table"};
/// What the conjecture covers, or `reasons_out_of_scope` has a condition on.
const Keys keys_of_conjecture =
    network_keys() + seeding_keys() +
    Keys{"p",        "q",        "r",        "distribution",  "coupling",
         "eta_in_p", "eta_in_q", "eta_in_r", "rates_redrawn", "own_rates"} +
    of_population;
/// What the theorems cover, or `find_theorems` has a condition on.
const Keys keys_of_theorems =
    network_keys() + spread_keys() + seeding_keys() + of_population +
    Keys{"p", "q", "r", "r_nl", "own_rates", "initial", "influence", "campaign"};

std::string reason_of(const Parameter& row, const Cell& cell) {
  return row.as_reason ? row.as_reason(cell)
                       : fmt::format("{} = {}", row.name, text_of(row.of(cell), 6));
}

std::vector<std::string> reasons_out_of_scope(const Cell& cell, const Tally& tally) {
  std::vector<std::string> reasons;
  if (const std::uint64_t apart = tally[curve_sums::disconnected].total(); apart > 0) {
    reasons.emplace_back("disconnected or has nodes that nobody influences");
    if (apart < tally.replicas()) {
      reasons.back() += fmt::format(" ({} of {} replicas)", apart, tally.replicas());
    }
  }
  if (cell.weighted) reasons.emplace_back("weighted links");
  if (cell.own_rates) reasons.emplace_back("rates from a table");
  const std::ptrdiff_t first = std::ssize(reasons);  // the last key comes first
  for (const Parameter* row : keys_of_conjecture.lacking_for(cell))
    reasons.insert(reasons.begin() + first, reason_of(*row, cell));
  return reasons;
}

/// The conditions of "What is proved" in docs/methods/bounds.md.
void find_theorems(const Cell& cell, const Tally& tally, CellVerdict& verdict) {
  const auto needs = [&](bool is_met, const char* otherwise) {
    if (!is_met) verdict.unproven.emplace_back(otherwise);
    return verdict.unproven.empty();
  };
  for (const Parameter* row : keys_of_theorems.lacking_for(cell))
    verdict.unproven.push_back(reason_of(*row, cell));
  needs(cell.rates.r_nl == 0, "nonlinear recovery");
  needs(!cell.changes_q() || cell.rates.r == 0, "a campaign on q with recovery");
  needs(!cell.own_rates, "rates from a table");
  needs(cell.heterogeneity.eta == 0 || cell.rates_redrawn, "one draw of heterogeneous rates");
  needs(cell.initial == 0, "initial adopters");
  verdict.has_proven_upper = needs(cell.influence == Influence::fraction, "influence by count");
  const bool was_connected = tally.replicas() > 0 && tally[curve_sums::disconnected].total() == 0;
  verdict.has_proven_lower =
      needs(cell.all_influenced || was_connected, "perhaps a node that nobody influences");
}

double position_between(const Bounds& bounds, const std::vector<double>& f) {
  double position = unknown;
  double widest = 0;
  for (std::size_t sample = 0; sample < f.size(); ++sample) {
    const double gap = bounds.f_upper[sample] - bounds.f_lower[sample];
    if (gap > widest && gap > 1e-7 * bounds.f_upper[sample]) {
      widest = gap;
      position = (f[sample] - bounds.f_lower[sample]) / gap;
    }
  }
  return position;
}

std::size_t count_comparisons(std::span<const Cell> cells) {
  std::size_t count = 0;
  for (const Cell& cell : cells) {
    for (const double t : cell.times) count += t > 0 ? 1 : 0;
  }
  return std::max<std::size_t>(count, 1);
}

std::vector<std::size_t> find_counterexamples(const Report& report) {
  std::set<std::pair<std::size_t, Side>> explained;
  for (const Extrapolation& extrapolation : report.extrapolations) {
    if (extrapolation.trend != Trend::fades) continue;
    for (const std::size_t cell : extrapolation.cells) explained.emplace(cell, extrapolation.side);
  }
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < report.cells.size(); ++cell) {
    const auto stands = [&](Side side) {
      return report.cells[cell].against(side).verdict == Verdict::violated &&
             !explained.contains({cell, side});
    };
    if (report.cells[cell].in_scope() && (stands(Side::lower) || stands(Side::upper))) {
      cells.push_back(cell);
    }
  }
  return cells;
}

}  // namespace

std::string_view name_of(Side side) { return side == Side::lower ? "lower" : "upper"; }

std::string_view name_of(Verdict verdict) {
  constexpr std::array names = {"holds", "violated", "undecided"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(Trend trend) {
  constexpr std::array names = {"persists", "fades", "cannot be told"};
  return names.at(static_cast<std::size_t>(trend));
}

std::string CellVerdict::why_out_of_scope() const {
  return fmt::format("{}", fmt::join(out_of_scope, "; "));
}

std::string CellVerdict::why_unproven() const {
  return fmt::format("{}", fmt::join(unproven, "; "));
}

std::array<std::pair<std::string_view, const BoundVerdict*>, 5> CellVerdict::named() const {
  return {{{"lower", &lower},
           {"upper", &upper},
           {"lower_matched", &lower_matched},
           {"upper_matched", &upper_matched},
           {"lower_proven", &lower_proven}}};
}

const BoundVerdict* CellVerdict::against_proven(Side side) const {
  if (side == Side::lower) return has_proven_lower ? &lower_proven : nullptr;
  return has_proven_upper ? &upper_matched : nullptr;
}

// By Bonferroni's inequality, which needs no independence, the bands of all cells hold their true
// means at all times at once. Every verdict, on any curve and either side, follows from the bands.
std::vector<CellVerdict> judge_cells(const Evidence& evidence, double alpha) {
  StudentThresholds thresholds(alpha / static_cast<double>(count_comparisons(evidence.cells)));
  std::vector<CellVerdict> verdicts(evidence.cells.size());
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    const Cell& cell = evidence.cells[i];
    const Tally& tally = evidence.tallies[i];
    const Bounds& bounds = *evidence.bounds[i];
    CellVerdict& verdict = verdicts[i];
    verdict.out_of_scope = reasons_out_of_scope(cell, tally);
    find_theorems(cell, tally, verdict);
    const std::uint64_t freedom = degrees_of_freedom(cell, tally);
    if (freedom == 0) {
      verdict.position = position_between(bounds, measure_f(cell, tally).mean);
      continue;
    }
    const Band band(cell, tally, bounds, thresholds.at(freedom), alpha);
    verdict.position = position_between(bounds, band.f().mean);
    verdict.has_few_outbreaks = rests_on_few_outbreaks(cell, band.f());
    verdict.lower = verdict.lower_matched = band.against(bounds.f_lower, Side::lower);
    verdict.upper = verdict.upper_matched = band.against(bounds.f_upper, Side::upper);
    if (verdict.has_proven_lower) verdict.lower_proven = band.against(bounds.f_pair, Side::lower);
    if (!cell.has_unequal_rates()) continue;
    verdict.lower_matched = band.against(bounds.f_lower_matched, Side::lower);
    verdict.upper_matched = band.against(bounds.f_upper_matched, Side::upper);
  }
  return verdicts;
}

Report judge(const Evidence& evidence, double alpha) {
  return judge(evidence, alpha, judge_cells(evidence, alpha));
}

Report judge(const Evidence& evidence, double alpha, std::vector<CellVerdict> verdicts) {
  Report report;
  report.alpha = alpha;
  report.cells = std::move(verdicts);
  report.extrapolations = extrapolate(evidence, report.cells, alpha);
  report.exponents = fit_exponents(evidence);
  report.counterexamples = find_counterexamples(report);
  for (std::size_t cell = 0; cell < report.cells.size(); ++cell) {
    const auto is_beyond = [&](Side side) {
      const BoundVerdict* proven = report.cells[cell].against_proven(side);
      return proven != nullptr && proven->verdict == Verdict::violated;
    };
    if (is_beyond(Side::lower) || is_beyond(Side::upper)) report.beyond_proven.push_back(cell);
  }
  return report;
}

}  // namespace bassir
