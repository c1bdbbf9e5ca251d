#include "python/exact_model.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/keys.hpp"
#include "theory/curves.hpp"

namespace bassir {
namespace {

struct ExactEntry {
  std::string_view name;
  Limit limit;
  std::string_view network;  ///< the one to simulate in its place
};

constexpr auto exact_entries =
    std::to_array<ExactEntry>({{"nonspatial", Limit::nonspatial, "complete"},
                               {"one-sided", Limit::one_sided, "ring-one-sided"},
                               {"two-sided", Limit::two_sided, "ring"}});

Keys keys_of(Limit limit, const Cell& cell) {
  Keys plain = network_keys() +
               Keys{"p", "q", "r", "initial", "campaign", "eta_in_p", "eta_in_q", "eta_in_r"};
  if (limit == Limit::two_sided) return plain;
  if (limit == Limit::nonspatial && !cell.has_unequal_rates()) return plain + Keys{"r_nl"};
  const Keys spread = plain + Keys{"eta", "distribution", "coupling"};
  return cell.has_random_segments() ? spread + population_keys() : spread;
}

}  // namespace

ExactModel::ExactModel(const std::string& name, Cell cell) : cell_(std::move(cell)) {
  const ExactEntry& entry = *std::find_if(exact_entries.begin(), exact_entries.end(),
                                          [&](const ExactEntry& one) { return one.name == name; });
  limit_ = entry.limit;
  for (const Parameter* row : keys_of(limit_, cell_).lacking_for(cell_)) {
    throw InputError(
        fmt::format("{}: {} has no exact curve with this key as it is; to simulate it, give the "
                    "network {} and its size M",
                    row->name == "rates_redrawn" ? "resample" : row->name, name, entry.network));
  }
}

std::vector<double> ExactModel::f(double p, double q, double r,
                                  const std::vector<double>& times) const {
  return adoption_curve(limit_, zero_if_tiny({p, q, r, cell_.rates.r_nl}), cell_.heterogeneity,
                        times, {cell_.initial_fraction(), cell_.coupling}, cell_.campaign,
                        mixture_of(cell_.population.content()))
      .f;
}

}  // namespace bassir
