#include "network/ensemble.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/spelling.hpp"
#include "model/parameters.hpp"
#include "network/catalog.hpp"

namespace bassir {
namespace {

void take_mean(const std::vector<float>& column, double& rate) {
  if (!column.empty()) rate = mean_of(column);
}

void check_initial(const Cell& cell, const GivenNetwork* given) {
  if (cell.initial > cell.M) {
    throw KeyError("initial", fmt::format("expected at most the {} nodes of the network, not {}",
                                          cell.M, cell.initial));
  }
  if (cell.seeding == Seeding::table && (given == nullptr || given->rates.initial.empty())) {
    throw KeyError(
        "seeding",
        "the network has no rates table with a column `initial`; expected random or degree");
  }
}

void check_links(const Ensemble& ensemble) {
  const double link = strongest_link(ensemble);
  const double rate = std::max(ensemble.cell.rates.q, ensemble.cell.rates.r_nl);
  if (rate * link <= largest_scale) return;
  throw KeyError(
      "influence",
      fmt::format("by count, the rate {:g} times the weight {:g} is more than {:g}, the limit",
                  rate, link, largest_scale));
}

}  // namespace

void set_network(Cell& cell, const NetworkSpec& network, std::uint64_t M, bool resample_network) {
  cell.M = simulated_size(network, M);
  cell.network = canonical_name(network);
  cell.network_redrawn = resample_network && is_random(network);
  cell.all_influenced = entry_of(network).influences_all(network);
  if (network.type == NetworkType::complete) cell.sampling = Sampling::independent;
  const GivenNetwork* given = network.given.get();
  cell.weighted = given != nullptr && !given->graph.weights.empty();
  cell.own_rates = given != nullptr && !given->rates.empty();
  if (given == nullptr) return;
  if (const std::vector<float>& named = given->rates.initial; !named.empty()) {
    cell.initial = static_cast<std::uint32_t>(std::count(named.begin(), named.end(), 1.0F));
    cell.seeding = Seeding::table;
  }
  take_mean(given->rates.p, cell.rates.p);
  take_mean(given->rates.q, cell.rates.q);
  take_mean(given->rates.r, cell.rates.r);
}

void finish_ensemble(Ensemble& ensemble) {
  Cell& cell = ensemble.cell;
  const GivenNetwork* given = ensemble.network.given.get();
  check_coupling(cell);
  check_initial(cell, given);
  if (cell.network_redrawn && !cell.node_times.empty()) {
    throw KeyError("node_times",
                   "the network is drawn afresh for each 16 replicas, so its nodes have no "
                   "identity; set `resample: {network: false}` to keep one draw");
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
  const auto& [cell, network, seed, keep] = ensemble;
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
