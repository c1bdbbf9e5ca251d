#include "schedule/precision.hpp"

#include <algorithm>
#include <cmath>

#include "stats/estimates.hpp"

namespace bassir {
namespace {

/// With fewer, the error is itself so uncertain that cells would stop on a lucky low one.
constexpr std::uint64_t least_degrees_of_freedom = 15;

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

std::uint64_t least_replicas(const Cell& cell) {
  return least_degrees_of_freedom * (cell.has_dependent_replicas() ? block_size : 1) + 1;
}

double replicas_needed(const Precision& precision, const Cell& cell, const Tally& tally) {
  const auto n = static_cast<double>(tally.replicas());
  if (cell.rates.p == 0) return n;  // nobody ever adopts
  if (degrees_of_freedom(cell, tally) < least_degrees_of_freedom) return n + 1;
  const std::vector<double> errors = estimate_f(cell, tally).sem;
  const double error = *std::max_element(errors.begin(), errors.end());
  // Where no two replicas have differed yet, the next one might, and would move f by up to 1 / n.
  if (error == 0) return 1 / precision.f_sem;
  const double excess = error / precision.f_sem;
  return error <= precision.f_sem ? n : std::max(n + 1, n * excess * excess);
}

}  // namespace bassir
