#include "report/violations.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace bassir {

std::vector<Violation> ranked_violations(const Report& report) {
  std::map<std::pair<std::size_t, Side>, Violation> found;
  for (const std::size_t cell : report.counterexamples) {
    for (const Side side : {Side::lower, Side::upper}) {
      const BoundVerdict& bound = report.cells[cell].against(side);
      if (bound.verdict != Verdict::violated || !bound.margin) continue;
      found[{cell, side}] = {cell, side, *bound.margin};
    }
  }
  for (const Extrapolation& series : report.extrapolations) {
    bool is_wanted = series.trend != Trend::fades;
    for (auto cell = series.cells.rbegin(); cell != series.cells.rend(); ++cell) {
      const auto violation = found.find({*cell, series.side});
      if (violation == found.end()) continue;
      violation->second.series = &series;
      if (!std::exchange(is_wanted, false)) found.erase(violation);
    }
  }
  std::vector<Violation> ranked;
  ranked.reserve(found.size());
  for (const auto& entry : found) ranked.push_back(entry.second);
  std::stable_sort(ranked.begin(), ranked.end(), [](const Violation& a, const Violation& b) {
    return a.margin.distance < b.margin.distance;
  });
  return ranked;
}

}  // namespace bassir
