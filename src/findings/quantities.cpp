#include "findings/quantities.hpp"

namespace bassir {
namespace {

using enum Release;
using Of = const Findings&;
constexpr bool not_in_csv = false;

Value whole(std::uint64_t count) { return static_cast<std::int64_t>(count); }
Value word(const BoundVerdict& bound) { return std::string(name_of(bound.verdict)); }

std::vector<double> proven_lower_bound(Of cell) {
  const std::vector<double>& pair = cell.bounds.f_pair;
  return cell.verdict.has_proven_lower ? pair : std::vector(pair.size(), unknown);
}

const auto cell_quantity_rows = std::to_array<CellQuantity>({
    {"replicas", "replicas done", +[](Of c) { return whole(c.estimates.replicas); }, v1_0},
    {"finished", "1 if the cell needs no more replicas", +[](Of c) -> Value { return c.finished; },
     v1_0},
    {"degrees_of_freedom", "degrees of freedom of the standard errors",
     +[](Of c) { return whole(c.estimates.degrees_of_freedom); }, v1_0},
    {"t_half", "time at which f_mean crosses 1/2",
     +[](Of c) -> Value { return c.estimates.t_half.time; }, v1_0},
    {"t_half_sem", "standard error of t_half",
     +[](Of c) -> Value { return c.estimates.t_half.sem; }, v1_0},
    {"t_half_interpolation_error", "part of t_half_sem due to the spacing of the times",
     +[](Of c) -> Value { return c.estimates.t_half.interpolation_error; }, v1_0, not_in_csv},
    {"baseline", "index of the cell that the shifts are from; -1 if none",
     +[](Of c) { return c.baseline ? whole(*c.baseline) : std::int64_t{-1}; }, v1_0, not_in_csv},
    {"t_half_one_sided", "half-life on the one-sided ring", &Bounds::t_half_one_sided, v1_0},
    {"t_half_nonspatial", "half-life in the nonspatial model", &Bounds::t_half_nonspatial, v1_0},
    {"verdict_lower", "holds, violated or undecided, against f_lower",
     +[](Of c) { return word(c.verdict.lower); }, v1_0},
    {"verdict_upper", "holds, violated or undecided, against f_upper",
     +[](Of c) { return word(c.verdict.upper); }, v1_0},
    {"verdict_lower_matched", "holds, violated or undecided, against f_lower_matched",
     +[](Of c) { return word(c.verdict.lower_matched); }, v1_0},
    {"verdict_upper_matched", "holds, violated or undecided, against f_upper_matched",
     +[](Of c) { return word(c.verdict.upper_matched); }, v1_0},
    {"in_scope", "1 if the conjecture covers the cell",
     +[](Of c) -> Value { return c.verdict.in_scope(); }, v1_0},
    {"out_of_scope", "why the conjecture does not cover the cell",
     +[](Of c) -> Value { return c.verdict.why_out_of_scope(); }, v1_0},
    {"verdict_lower_proven", "holds, violated or undecided, against f_lower_proven",
     +[](Of c) { return word(c.verdict.lower_proven); }, v1_1},
    {"unproven", "why the proven bounds, or the lower one, do not cover the cell",
     +[](Of c) -> Value { return c.verdict.why_unproven(); }, v1_1},
    {"few_outbreaks", "1 if the errors rest on too few large outbreaks to be trusted",
     +[](Of c) -> Value { return c.verdict.has_few_outbreaks; }, v1_1},
    {"t_peak", "time at which the mean rate of adoption peaks",
     +[](Of c) -> Value { return c.sales.peak.time; }, v1_2},
    {"t_peak_sem", "standard error of t_peak", +[](Of c) -> Value { return c.sales.peak.time_sem; },
     v1_2},
    {"sales_peak", "mean rate of adoption at t_peak",
     +[](Of c) -> Value { return c.sales.peak.height; }, v1_2},
    {"sales_peak_sem", "standard error of sales_peak",
     +[](Of c) -> Value { return c.sales.peak.height_sem; }, v1_2},
    {"t_half_shift", "t_half minus that of the baseline",
     +[](Of c) -> Value { return c.shift.t_half; }, v1_2},
    {"t_half_shift_sem", "standard error of t_half_shift, paired",
     +[](Of c) -> Value { return c.shift.t_half_sem; }, v1_2},
});

const auto curve_quantity_rows = std::to_array<CurveQuantity>({
    {"f_mean", "adopted fraction", +[](Of c) { return c.estimates.f.mean; }, v1_0},
    {"f_sem", "standard error of f_mean", +[](Of c) { return c.estimates.f.sem; }, v1_0},
    {"f_std", "standard deviation of f between replicas", +[](Of c) { return c.estimates.f_std; },
     v1_0},
    {"I_mean", "contagious fraction", +[](Of c) { return c.estimates.I.mean; }, v1_0},
    {"I_sem", "standard error of I_mean", +[](Of c) { return c.estimates.I.sem; }, v1_0},
    {"R_mean", "recovered fraction", +[](Of c) { return c.estimates.R.mean; }, v1_0},
    {"R_sem", "standard error of R_mean", +[](Of c) { return c.estimates.R.sem; }, v1_0},
    {"f_shift", "f_mean minus that of the baseline", +[](Of c) { return c.shift.f.mean; }, v1_0},
    {"f_shift_sem", "standard error of f_shift, paired", +[](Of c) { return c.shift.f.sem; }, v1_0},
    {"f_lower", "adopted fraction on the one-sided ring, at the mean rates", &Bounds::f_lower,
     v1_0},
    {"f_upper", "adopted fraction in the nonspatial model, at the mean rates", &Bounds::f_upper,
     v1_0},
    {"f_external", "adopted fraction without internal influence", &Bounds::f_external, v1_0},
    {"f_lower_matched", "f_lower under the cell's heterogeneity", &Bounds::f_lower_matched, v1_0},
    {"f_upper_matched", "f_upper under the cell's heterogeneity", &Bounds::f_upper_matched, v1_0},
    {"f_lower_proven", "adopted fraction of a pair; NaN where that is no proven bound",
     proven_lower_bound, v1_1},
    {"sales_mean", "adoptions per node and unit of time since the sample before",
     +[](Of c) { return c.sales.curve.mean; }, v1_2},
    {"sales_sem", "standard error of sales_mean", +[](Of c) { return c.sales.curve.sem; }, v1_2},
});

}  // namespace

std::span<const CellQuantity> cell_quantities() { return cell_quantity_rows; }
std::span<const CurveQuantity> curve_quantities() { return curve_quantity_rows; }

void each_finding(const Result& result, std::span<const CellVerdict> verdicts,
                  const std::function<void(const Findings&)>& report) {
  const auto baselines = find_baselines(result.cells);
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    const Cell& cell = result.cells[i];
    const Tally& tally = result.tallies[i];
    const std::optional<std::size_t> baseline = baselines[i];
    report({*result.bounds[i], verdicts[i], result.progress[i].finished, estimate(cell, tally),
            baseline,
            baseline
                ? estimate_shift(cell, tally, result.cells[*baseline], result.tallies[*baseline])
                : Shift{MeanCurve::unknown_at(cell)},
            estimate_sales(cell, tally)});
  }
}

}  // namespace bassir
