#include <array>

#include "results/layout.hpp"
#include "stats/estimates.hpp"
#include "stats/shift.hpp"

namespace bassir {
namespace {

struct BoundCurve {
  const char* name;
  const char* long_name;
  std::vector<double> Bounds::*values;
};

constexpr std::array<BoundCurve, 5> bound_curves = {{
    {"f_lower", "adopted fraction on the one-sided ring, at the mean rates", &Bounds::f_lower},
    {"f_upper", "adopted fraction in the nonspatial model, at the mean rates", &Bounds::f_upper},
    {"f_external", "adopted fraction without internal influence", &Bounds::f_external},
    {"f_lower_matched", "f_lower under the cell's heterogeneity", &Bounds::f_lower_matched},
    {"f_upper_matched", "f_upper under the cell's heterogeneity", &Bounds::f_upper_matched},
}};

template <class Visit>
void each_bound_half_life(Visit visit) {
  visit("t_half_one_sided", "half-life on the one-sided ring", &Bounds::t_half_one_sided);
  visit("t_half_nonspatial", "half-life in the nonspatial model", &Bounds::t_half_nonspatial);
}

hdf5::RowWriter curves(hdf5::OutputGroup& root, const Axes& axes, const char* name,
                       const char* long_name) {
  return root.rows<double>({name, long_name, {&axes.cell, &axes.sample}});
}

void write_estimates(hdf5::OutputGroup& root, const Axes& axes, const Result& result) {
  root.column("replicas", "replicas done", axes.cell, result.tallies, &Tally::replicas);
  auto f_mean = curves(root, axes, "f_mean", "adopted fraction");
  auto f_sem = curves(root, axes, "f_sem", "standard error of f_mean");
  auto f_std = curves(root, axes, "f_std", "standard deviation of f between replicas");
  auto I_mean = curves(root, axes, "I_mean", "contagious fraction");
  auto I_sem = curves(root, axes, "I_sem", "standard error of I_mean");
  auto R_mean = curves(root, axes, "R_mean", "recovered fraction");
  auto R_sem = curves(root, axes, "R_sem", "standard error of R_mean");
  std::vector<HalfLife> half_lives;
  std::vector<std::int64_t> freedom;
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    const Estimates estimates = estimate(result.cells[i], result.tallies[i]);
    f_mean.add(estimates.f.mean);
    f_sem.add(estimates.f.sem);
    f_std.add(estimates.f_std);
    I_mean.add(estimates.I.mean);
    I_sem.add(estimates.I.sem);
    R_mean.add(estimates.R.mean);
    R_sem.add(estimates.R.sem);
    half_lives.push_back(estimates.t_half);
    freedom.push_back(static_cast<std::int64_t>(estimates.degrees_of_freedom));
  }
  root.column("t_half", "time at which f_mean crosses 1/2", axes.cell, half_lives, &HalfLife::time);
  root.column("t_half_sem", "standard error of t_half", axes.cell, half_lives, &HalfLife::sem);
  root.column("t_half_interpolation_error", "part of t_half_sem due to the spacing of the times",
              axes.cell, half_lives, &HalfLife::interpolation_error);
  root.write({"degrees_of_freedom", "degrees of freedom of the standard errors", {&axes.cell}},
             freedom);
}

void write_shifts(hdf5::OutputGroup& root, const Axes& axes, const Result& result) {
  const auto baselines = find_baselines(result.cells);
  auto mean = curves(root, axes, "f_shift", "f_mean minus that of the same cell at eta = 0");
  auto sem = curves(root, axes, "f_shift_sem", "standard error of f_shift, paired");
  std::vector<std::int64_t> indices;
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    const std::optional<std::size_t> baseline = baselines[i];
    const MeanCurve shift = estimate_shift(result.cells[i], result.tallies[i],
                                           baseline ? &result.tallies[*baseline] : nullptr);
    mean.add(shift.mean);
    sem.add(shift.sem);
    indices.push_back(baseline ? static_cast<std::int64_t>(*baseline) : -1);
  }
  root.write({"baseline", "index of the same cell at eta = 0; -1 if none", {&axes.cell}}, indices);
}

void write_bounds(hdf5::OutputGroup& root, const Axes& axes, const Result& result) {
  for (const BoundCurve& curve : bound_curves) {
    auto rows = curves(root, axes, curve.name, curve.long_name);
    for (const SharedBounds& bounds : result.bounds) rows.add((*bounds).*curve.values);
  }
  each_bound_half_life([&](const char* name, const char* long_name, auto member) {
    root.column(name, long_name, axes.cell, result.bounds, member);
  });
}

void write_verdicts(hdf5::OutputGroup& root, const Axes& axes, const Result& result) {
  const std::vector<CellVerdict> verdicts = judge_cells(result.evidence(), default_alpha);
  root.attribute("alpha", default_alpha);
  const auto write = [&](const std::string& bound, BoundVerdict CellVerdict::*member) {
    root.column("verdict_" + bound, "holds, violated or undecided, against f_" + bound, axes.cell,
                verdicts, [&](const CellVerdict& cell) { return name_of((cell.*member).verdict); });
  };
  write("lower", &CellVerdict::lower);
  write("upper", &CellVerdict::upper);
  write("lower_matched", &CellVerdict::lower_matched);
  write("upper_matched", &CellVerdict::upper_matched);
  root.column("in_scope", "1 if the conjecture covers the cell", axes.cell, verdicts,
              &CellVerdict::in_scope);
  root.column("out_of_scope", "why the conjecture does not cover the cell", axes.cell, verdicts,
              [](const CellVerdict& cell) {
                std::string reasons;
                for (const std::string& reason : cell.out_of_scope) {
                  reasons += (reasons.empty() ? "" : "; ") + reason;
                }
                return reasons;
              });
}

}  // namespace

void write_findings(hdf5::OutputGroup& root, const Axes& axes, const Result& result) {
  write_estimates(root, axes, result);
  write_shifts(root, axes, result);
  write_bounds(root, axes, result);
  write_verdicts(root, axes, result);
}

std::vector<SharedBounds> read_bounds(const hdf5::InputFile& file) {
  std::vector<Bounds> bounds(file.size("cell"));
  for (const BoundCurve& curve : bound_curves) {
    hdf5::RowReader rows = file.rows<double>(curve.name, {bounds.size(), file.size("sample")});
    for (Bounds& cell : bounds) cell.*curve.values = rows.next<double>();
  }
  each_bound_half_life(
      [&](const char* name, const char*, auto member) { file.column(name, bounds, member); });
  std::vector<SharedBounds> shared;
  shared.reserve(bounds.size());
  for (Bounds& cell : bounds) shared.push_back(std::make_shared<const Bounds>(std::move(cell)));
  return shared;
}

}  // namespace bassir
