#include "support/ensembles.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/spell.hpp"
#include "network/placement.hpp"

namespace bassir::support {

Ensemble make_ensemble(const NetworkSpec& network, std::uint32_t M, const Rates& rates,
                       std::vector<double> times, const Heterogeneity& heterogeneity) {
  Ensemble ensemble;
  ensemble.network = network;
  ensemble.cell.rates = rates;
  ensemble.cell.heterogeneity = heterogeneity;
  ensemble.cell.times = std::move(times);
  set_network(ensemble, M, true);
  ensemble.cell.label = ensemble.cell.network;
  return ensemble;
}

Ensemble under(const Campaign& campaign, Ensemble ensemble) {
  ensemble.cell.campaign = named(campaign, "campaign");
  return ensemble;
}

Ensemble under(const Spell& spell, Ensemble ensemble) {
  ensemble.cell.spell = named(spell, "spell");
  return ensemble;
}

Ensemble under(const Population& population, Ensemble ensemble) {
  ensemble.cell.population = named(population, "population");
  divide_into_segments(ensemble);
  return ensemble;
}

NetworkSpec given_network(Graph graph, NodeRates rates) {
  sort_edges(graph);
  NetworkSpec spec{NetworkType::given};
  spec.given =
      std::make_shared<GivenNetwork>(make_given_network(std::move(graph), std::move(rates)));
  return spec;
}

Tally simulate(const Ensemble& ensemble, std::uint64_t replicas, SimulatorOptions options) {
  Tally tally;
  Simulator(std::move(options)).run(ensemble, 0, replicas, tally);
  return tally;
}

std::map<std::uint64_t, Trajectory> kept(const Tally& tally) {
  std::map<std::uint64_t, Trajectory> trajectories;
  for (const auto& [number, own, sums] : tally.entries()) {
    if (own->path == "kept/f") trajectories[number].adopted = sums.totals<1>();
    if (own->path == "kept/R") trajectories[number].recovered = sums.totals<1>();
  }
  return trajectories;
}

Tally tally_of(const Cell& cell, std::uint64_t replicas,
               const std::function<double(std::uint64_t, std::size_t)>& f) {
  Tally tally;
  for (std::uint64_t first = 0; first < replicas; first += block_size) {
    BlockCounts counts;
    counts.lanes.block = first / block_size;
    counts.lanes.end = std::min<std::uint64_t>(block_size, replicas - first);
    for (std::size_t entry = 0; entry < cell.times.size() * block_size; ++entry) {
      const double fraction = f(first + entry % block_size, entry / block_size);
      counts.adopted.push_back(std::lround(fraction * cell.M));
      counts.recovered.push_back(counts.adopted.back() / 2);
    }
    curves_observer.make()->add(cell, counts, tally);
  }
  return tally;
}

std::vector<double> evenly_spaced(double from, double to, int count) {
  std::vector<double> values(count);
  for (int i = 0; i < count; ++i) values[i] = from + (to - from) * i / (count - 1);
  return values;
}

std::vector<double> log_spaced(double from, double to, int count) {
  std::vector<double> values = evenly_spaced(0, 1, count);
  for (double& value : values) value = from * std::pow(to / from, value);
  return values;
}

void Grid::add(const Cell& cell, Tally tally) {
  cells.push_back(cell);
  tallies.push_back(std::move(tally));
  bounds.push_back(bounds_of({&cell, 1}).front());
}

void Grid::add(const Ensemble& ensemble, std::uint64_t replicas) {
  add(ensemble.cell, simulate(ensemble, replicas));
}

}  // namespace bassir::support
