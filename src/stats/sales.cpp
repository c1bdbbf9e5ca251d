#include "stats/sales.hpp"

#include <cmath>

#include "stats/moments.hpp"

namespace bassir {

Sales estimate_sales(const Cell& cell, const Tally& tally) {
  if (tally.replicas() == 0) return {MeanCurve::unknown_at(cell), {}};
  const BatchedCurve f(cell, tally);
  const double least = cell.initial < cell.M ? least_error(cell, tally) / cell.M : 0;
  const double start = cell.initial > 0 ? 0 : cell.advertising_start();
  MeanCurve curve = MeanCurve::with_room_for(cell);
  curve.append({unknown, {unknown}});
  for (std::size_t i = f.t.size() - cell.times.size() + 1; i < f.t.size(); ++i) {
    const double length = f.t[i] - f.t[i - 1];
    curve.append(f.rise(i - 1, i));
    if (f.t[i] > start) raise(curve.sem.back(), least);
    curve.mean.back() /= length;
    if (!std::isnan(curve.sem.back())) curve.sem.back() /= length;
  }
  return {std::move(curve),
          find_peak(f, cell.kinks(true), static_cast<double>(tally.replicas()) * cell.M)};
}

}  // namespace bassir
