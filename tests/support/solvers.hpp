#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "model/rates.hpp"
#include "network/graph.hpp"

/// Solvers that need no sampling and share no code with the engines.
namespace bassir::support {

/// The model written out in full.
struct Market {
  struct Arc {
    std::size_t from, to;
    double share;  ///< its weight over k of `to`
  };

  /// A column of `own` that is not empty replaces that rate.
  Market(const Graph& graph, const Rates& rates, const NodeRates& own = {},
         Influence influence = Influence::fraction);

  std::vector<Rates> nodes;
  std::vector<Arc> arcs;
  /// Sets of initial adopters, each as likely, with a bit for each node. Only the master equation
  /// knows them.
  std::vector<std::uint32_t> starts = {0};
  /// Likewise. A spell of several stages, each at that many times r, has a gamma law.
  Campaign campaign = {};
  std::size_t stages = 1;
};

/// Exact means at each time, with the central moments of f where the solver knows them.
struct Exact {
  std::vector<double> f, I;
  std::vector<double> f_variance = {};
  std::vector<double> f_fourth_moment = {};
  std::vector<double> nodes = {};       ///< each one's f, as [node][time]
  std::vector<double> advertised = {};  ///< the part of f
  std::vector<double> sizes = {};       ///< the chance of each number of adopters, as [size][time]
};

/// Over all (2 + stages)^M states, so for about ten nodes at most. Counts all nodes, or the one
/// that is named.
Exact master_equation(const Market& market, std::span<const double> times,
                      std::optional<std::size_t> node = {});

/// The same on a complete network with equal rates, where only the counts matter.
Exact master_equation_of_counts(std::uint32_t M, const Rates& rates, std::span<const double> times,
                                std::uint32_t initial = 0);

/// Exact where the graph, taken as undirected, is a tree, and r_nl = 0.
Exact message_passing(const Market& market, std::span<const double> times);

Graph complete_graph(std::uint32_t M);

}  // namespace bassir::support
