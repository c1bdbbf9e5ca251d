#include "schedule/precision.hpp"

#include <algorithm>
#include <cmath>

#include "stats/estimates.hpp"

namespace bassir {
namespace {

/// With fewer, the error is itself so uncertain that cells would stop on a lucky low one.
constexpr std::uint64_t least_degrees_of_freedom = 15;

/// A large outbreak may be in none of n replicas although its chance is 5 / n. It could win over
/// all whom advertising has left, and would then move f by no more than the target.
double replicas_to_see_outbreaks(const Precision& precision, const Cell& cell) {
  if (cell.initial == 0 || cell.rates.q == 0) return 0;
  // No less than e^(-p t), whose last bit would depend on the maths library.
  const double pt = cell.own_rates || cell.has_segments()
                        ? 0
                        : cell.rates.p * cell.timetable().P(cell.times.back());
  return 5 * (1 - cell.initial_fraction()) / (1 + pt + pt * pt / 2 + pt * pt * pt / 6) /
         precision.f_sem;
}

}  // namespace

std::uint64_t rung_from(const Settings& settings, std::uint64_t replicas) {
  if (!settings.precision || replicas <= settings.replicas) return settings.replicas;
  std::uint64_t blocks = 1;
  while (blocks * block_size < replicas) blocks += (blocks + 3) / 4;
  return std::min(blocks * block_size, settings.precision->max_replicas);
}

std::uint64_t rung_for(const Settings& settings, double replicas) {
  const auto most = static_cast<double>(settings.precision->max_replicas);
  return rung_from(settings, static_cast<std::uint64_t>(std::ceil(std::min(most, replicas))));
}

double least_replicas(const Precision& precision, const Cell& cell) {
  const std::uint64_t for_an_error =
      least_degrees_of_freedom * (cell.has_dependent_replicas() ? block_size : 1) + 1;
  return std::max(static_cast<double>(for_an_error), replicas_to_see_outbreaks(precision, cell));
}

double replicas_needed(const Precision& precision, const Cell& cell, const Tally& tally) {
  const auto n = static_cast<double>(tally.replicas());
  if (!cell.may_adopt_by(cell.times.back())) return n;
  if (degrees_of_freedom(cell, tally) < least_degrees_of_freedom) return n + 1;
  const MeanCurve f = measure_f(cell, tally);
  const double error = *std::max_element(f.sem.begin(), f.sem.end());
  const double least = std::max(n, replicas_to_see_outbreaks(precision, cell));
  // Where no two replicas have differed yet, the next one might, and would move f by up to 1 / n.
  if (error == 0) return std::max(least, 1 / precision.f_sem);
  const double excess = error / precision.f_sem;
  return error <= precision.f_sem && !rests_on_few_outbreaks(cell, f)
             ? least
             : std::max({least, n + 1, n * excess * excess});
}

}  // namespace bassir
