#pragma once

#include <vector>

#include "engine/simulator.hpp"

namespace bassir {

inline Ensemble ensemble_on(const NetworkSpec& network, std::uint32_t M, Rates rates,
                            std::vector<double> times = {0, 20, 40, 60, 80}) {
  Ensemble ensemble;
  ensemble.network = network;
  ensemble.cell.rates = rates;
  ensemble.cell.times = std::move(times);
  set_network(ensemble.cell, network, M, true);
  return ensemble;
}

inline Tally tally_of(const Ensemble& ensemble, std::uint64_t replicas,
                      SimulatorOptions options = {}) {
  Tally tally;
  Simulator(std::move(options)).run(ensemble, 0, replicas, tally);
  return tally;
}

}  // namespace bassir
