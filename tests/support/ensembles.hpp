#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "engine/simulator.hpp"
#include "verdict/verdict.hpp"

namespace bassir::support {

Ensemble make_ensemble(const NetworkSpec& network, std::uint32_t M, const Rates& rates,
                       std::vector<double> times, const Heterogeneity& heterogeneity = {});

Ensemble under(const Campaign& campaign, Ensemble ensemble);
Ensemble under(const Population& population, Ensemble ensemble);
Ensemble under(const Spell& spell, Ensemble ensemble);

NetworkSpec given_network(Graph graph, NodeRates rates = {});

Tally simulate(const Ensemble& ensemble, std::uint64_t replicas, SimulatorOptions options = {});

/// Nodes that have adopted, and of those recovered, by each sample time.
struct Trajectory {
  std::vector<std::uint64_t> adopted, recovered;
  bool operator==(const Trajectory&) const = default;
};

/// By replica.
std::map<std::uint64_t, Trajectory> kept(const Tally& tally);

/// Made-up replicas with f(replica, sample) of the nodes adopted, and half of those recovered.
Tally tally_of(const Cell& cell, std::uint64_t replicas,
               const std::function<double(std::uint64_t, std::size_t)>& f);

std::vector<double> evenly_spaced(double from, double to, int count);
std::vector<double> log_spaced(double from, double to, int count);

/// Simulated cells with their bounds, as a result file would hold them.
struct Grid {
  std::vector<Cell> cells;
  std::vector<Tally> tallies;
  std::vector<SharedBounds> bounds;

  void add(const Cell& cell, Tally tally);
  void add(const Ensemble& ensemble, std::uint64_t replicas);
  Evidence evidence() const { return {cells, tallies, bounds}; }
};

}  // namespace bassir::support
