#include "theory/bounds.hpp"

#include <cmath>
#include <exception>
#include <limits>
#include <map>
#include <tuple>
#include <utility>

#include "base/stop.hpp"
#include "model/keys.hpp"
#include "theory/closed_forms.hpp"
#include "theory/curves.hpp"

namespace bassir {
namespace {

/// The curves follow these keys, or are references that leave them aside on purpose.
const Keys keys_of_curves = network_keys() + spread_keys() + population_keys() +
                            Keys{"p", "q", "r", "initial", "own_rates", "campaign"} +
                            seeding_keys() + Keys{"r_nl", "influence", "spell"};

/// All that a cell's bounds depend on.
struct Parameters {
  Rates rates;
  Heterogeneity heterogeneity;
  CurveOptions options;
  bool is_placed = false;  ///< a node's rates may depend on its place in the network
  const std::vector<double>* times = nullptr;
  Named<Timetable> campaign = {};
  Mixture mixture = {};
  Rates mean_rates = {};  ///< of the plain curves that go with these

  bool operator<(const Parameters& other) const {
    return std::tie(rates, heterogeneity, options, is_placed, campaign, mixture, mean_rates,
                    *times) < std::tie(other.rates, other.heterogeneity, other.options,
                                       other.is_placed, other.campaign, other.mixture,
                                       other.mean_rates, *other.times);
  }
};

using Cache = std::map<Parameters, std::shared_ptr<Bounds>>;

Parameters plain_parameters(const Cell& cell) {
  const Rates mean = cell.mean_rates();
  return {{mean.p, mean.q, mean.r}, {}, {cell.initial_fraction()}, false, &cell.times,
          cell.campaign_in_effect()};
}

Parameters matched_parameters(const Cell& cell) {
  Parameters parameters = plain_parameters(cell);
  if (cell.heterogeneity.eta > 0) parameters.heterogeneity = cell.heterogeneity;
  parameters.options.coupling = cell.coupling_in_effect();
  parameters.is_placed = cell.own_rates || (cell.has_segments() && !cell.has_random_segments());
  parameters.mean_rates =
      std::exchange(parameters.rates, {cell.rates.p, cell.rates.q, cell.rates.r});
  parameters.mixture = mixture_of(cell.population.content(), cell.segment_nodes);
  return parameters;
}

std::vector<double> matched_curve(Limit limit, const Parameters& parameters) {
  const auto& [rates, heterogeneity, options, is_placed, times, campaign, mixture, mean_rates] =
      parameters;
  if (is_placed || (limit == Limit::pair && options.initial > 0))
    return std::vector(times->size(), std::numeric_limits<double>::quiet_NaN());
  if (limit == Limit::pair && heterogeneity.eta == 0 && !campaign.parts && mixture.empty())
    return pair_closed_form(rates, *times);
  return adoption_curve(limit, rates, heterogeneity, *times, options, campaign, mixture).f;
}

Bounds plain_bounds(const Parameters& parameters) {
  const std::vector<double>& times = *parameters.times;
  const Curve lower = adoption_curve(Limit::one_sided, parameters.rates, {}, times,
                                     parameters.options, parameters.campaign);
  const Curve upper = adoption_curve(Limit::nonspatial, parameters.rates, {}, times,
                                     parameters.options, parameters.campaign);
  const std::vector<double> pair = matched_curve(Limit::pair, parameters);
  Bounds bounds{lower.f, upper.f, times, lower.f, upper.f, pair, lower.t_half, upper.t_half};
  for (double& entry : bounds.f_external)
    entry = external_curve(parameters.rates.p, parameters.options.initial,
                           parameters.campaign.content().P(entry));
  return bounds;
}

Bounds matched_bounds(const Parameters& parameters, Bounds bounds) {
  bounds.f_lower_matched = matched_curve(Limit::one_sided, parameters);
  bounds.f_upper_matched = matched_curve(Limit::nonspatial, parameters);
  bounds.f_pair = matched_curve(Limit::pair, parameters);
  return bounds;
}

template <class Compute>
void fill_in_parallel(Cache& cache, Compute compute, const std::atomic<bool>* stop = nullptr) {
  std::vector<Cache::value_type*> entries;
  for (auto& entry : cache) entries.push_back(&entry);
  std::exception_ptr failure;
  // A few sets take less time than waking the threads.
#pragma omp parallel for schedule(dynamic) if (entries.size() > 16)
  for (Cache::value_type* entry : entries) {
    try {
      throw_if_stopped(stop);
      *entry->second = compute(entry->first);
    } catch (...) {
#pragma omp critical(bassir_bounds_failure)
      failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

const std::shared_ptr<Bounds>& entry_for(Cache& cache, const Parameters& parameters) {
  std::shared_ptr<Bounds>& entry = cache[parameters];
  if (!entry) entry = std::make_shared<Bounds>();
  return entry;
}

}  // namespace

std::vector<SharedBounds> bounds_of(std::span<const Cell> cells, const std::atomic<bool>* stop) {
  Cache plain, matched;
  std::vector<SharedBounds> bounds;
  for (const Cell& cell : cells) {
    if (!keys_of_curves.cover(cell)) {
      const std::vector none(cell.times.size(), std::numeric_limits<double>::quiet_NaN());
      bounds.push_back(
          std::make_shared<Bounds>(Bounds{none, none, none, none, none, none, none[0], none[0]}));
      continue;
    }
    bounds.push_back(entry_for(plain, plain_parameters(cell)));
    if (!cell.has_unequal_rates()) continue;
    bounds.back() = entry_for(matched, matched_parameters(cell));
  }
  fill_in_parallel(plain, plain_bounds, stop);
  fill_in_parallel(
      matched,
      [&](const Parameters& parameters) {
        return matched_bounds(parameters, *plain.at({parameters.mean_rates,
                                                     {},
                                                     {parameters.options.initial},
                                                     false,
                                                     parameters.times,
                                                     parameters.campaign}));
      },
      stop);
  return bounds;
}

void add_pair_curves(std::span<const Cell> cells, std::span<Bounds> bounds) {
  Cache pairs;
  for (const Cell& cell : cells) entry_for(pairs, matched_parameters(cell));
  fill_in_parallel(pairs, [](const Parameters& parameters) {
    Bounds only_pair;
    only_pair.f_pair = matched_curve(Limit::pair, parameters);
    return only_pair;
  });
  for (std::size_t i = 0; i < cells.size(); ++i) {
    bounds[i].f_pair = keys_of_curves.cover(cells[i])
                           ? pairs.at(matched_parameters(cells[i]))->f_pair
                           : bounds[i].f_lower;  // NaN
  }
}

}  // namespace bassir
