#include "network/ensemble.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/spelling.hpp"
#include "model/keys.hpp"
#include "network/catalog.hpp"
#include "network/initial.hpp"
#include "network/placement.hpp"

namespace bassir {
namespace {

/// Cells that differ only in these have the same graphs, and make their clocks of the same
/// variates.
const Keys free_on_a_network =
    population_keys() + seeding_keys() +
    Keys{"p",        "q",        "r",        "r_nl",    "eta",      "distribution", "coupling",
         "eta_in_p", "eta_in_q", "eta_in_r", "initial", "campaign", "spell"};

void take_mean(const std::vector<float>& column, double& rate) {
  if (!column.empty()) rate = mean_of(column);
}

RateExtremes extremes_of(const Ensemble& ensemble, double mean,
                         std::vector<float> NodeRates::*column) {
  RateExtremes extremes = {mean, mean};
  if (!ensemble.by_node) return extremes;
  if (!(*ensemble.by_node.*column).empty()) extremes = {largest_scale, 0};
  for (const double rate : *ensemble.by_node.*column) {
    if (rate > 0) extremes = {std::min(extremes[0], rate), std::max(extremes[1], rate)};
  }
  return mean > 0 ? extremes : RateExtremes{};
}

void check_spell(const Cell& cell) {
  if (cell.has_exponential_spells() || cell.rates.r_nl == 0) return;
  throw KeyError("spell",
                 "r_nl adds to a rate of recovery, which only an exponential spell has; expected "
                 "r_nl = 0, or the spell exponential");
}

void check_links(const Ensemble& ensemble) {
  const double link = strongest_link(ensemble);
  const Cell& cell = ensemble.cell;
  const double q = cell.rates.q * cell.timetable().q_range().most;
  double rate = std::max(cell.has_segments() ? 0 : q, cell.rates.r_nl);
  for (const Segment& segment : cell.segments()) rate = std::max(rate, q * segment.q_factor);
  if (rate * link <= largest_scale) return;
  throw KeyError(
      "influence",
      fmt::format("by count, the rate {:g} times the weight {:g} is more than {:g}, the limit",
                  rate, link, largest_scale));
}

}  // namespace

void set_network(Ensemble& ensemble, std::uint64_t M, bool resample_network) {
  Cell& cell = ensemble.cell;
  const NetworkSpec& network = ensemble.network;
  cell.M = simulated_size(network, M);
  cell.network = canonical_name(network);
  cell.network_redrawn = resample_network && is_random(network);
  cell.all_influenced = entry_of(network).influences_all(network);
  if (network.type == NetworkType::complete) cell.sampling = Sampling::independent;
  const auto& given = network.given;
  cell.weighted = given && !given->graph.weights.empty();
  if (given) set_by_node(ensemble, {given, &given->rates});
}

void set_by_node(Ensemble& ensemble, std::shared_ptr<const NodeRates> by_node) {
  Cell& cell = ensemble.cell;
  cell.own_rates = !by_node->empty();
  if (const std::vector<float>& named = by_node->initial; !named.empty()) {
    cell.initial = static_cast<std::uint32_t>(std::count(named.begin(), named.end(), 1.0F));
    cell.seeding = Seeding::table;
  }
  take_mean(by_node->p, cell.rates.p);
  take_mean(by_node->q, cell.rates.q);
  take_mean(by_node->r, cell.rates.r);
  ensemble.by_node = std::move(by_node);
}

bool ByNetwork::operator()(const Cell& a, const Cell& b) const {
  return free_on_a_network.compare_without(a, b) < 0;
}

bool ByNetwork::operator()(const Ensemble& a, const Ensemble& b) const {
  const auto order =
      std::tie(a.seed, a.network.given, a.by_node) <=> std::tie(b.seed, b.network.given, b.by_node);
  return order != 0 ? order < 0 : (*this)(a.cell, b.cell);
}

void finish_ensemble(Ensemble& ensemble) {
  Cell& cell = ensemble.cell;
  const GivenNetwork* given = ensemble.network.given.get();
  check_coupling(cell);
  check_spell(cell);
  divide_into_segments(ensemble);
  settle_initial(ensemble);
  if (cell.has_campaign() || cell.has_segments()) {
    check_factors(cell, {extremes_of(ensemble, cell.rates.p, &NodeRates::p),
                         extremes_of(ensemble, cell.rates.q, &NodeRates::q),
                         extremes_of(ensemble, cell.rates.r, &NodeRates::r)});
  }
  // Without influence the convention is void, and must not reach the choice of method.
  if (cell.rates.q == 0 && cell.rates.r_nl == 0) cell.influence = Influence::fraction;
  if (cell.influence == Influence::fraction) return;
  check_links(ensemble);
  // The fingerprint lacks a weight that all edges share, since by fraction it cancels.
  if (given != nullptr && given->graph.weights.empty() && given->mean_weight != 1) {
    cell.network += " weight=" + shortest_decimal(given->mean_weight);
  }
}

double full_influence(const Ensemble& ensemble) {
  const auto& [cell, network, seed, by_node, initial_nodes] = ensemble;
  if (cell.influence == Influence::fraction) return 1;
  if (network.type == NetworkType::complete) return cell.M - 1;
  const auto arcs = static_cast<double>(listed_edges(network, cell.M)) *
                    (entry_of(network).is_directed(network) ? 1 : 2);
  return arcs / cell.M * (network.given ? network.given->mean_weight : 1);
}

double strongest_link(const Ensemble& ensemble) {
  const auto& given = ensemble.network.given;
  return given && ensemble.cell.influence == Influence::count ? given->largest_weight : 1;
}

}  // namespace bassir
