#pragma once

#include <cstdint>
#include <functional>
#include <map>

#include "model/cell.hpp"
#include "network/spec.hpp"
#include "random/stream.hpp"

namespace bassir {

/// All that is needed to simulate any replica of a cell.
struct Ensemble {
  Cell cell;
  NetworkSpec network;
  Seed seed = 1;
  /// Null unless something is given node by node. Any kind of network may have it.
  std::shared_ptr<const NodeRates> by_node = nullptr;
  /// The numbers of the initial adopters, if the cell `lists_adopters`. The best must be put here.
  std::vector<std::uint32_t> initial_nodes = {};
};

/// Fills in what the cell says of the ensemble's network: `network`, `M`, `network_redrawn`,
/// `weighted` and `all_influenced`. It takes over what the network's files give node by node. The
/// complete network is always sampled independently. Throws `InputError` as `simulated_size` does.
void set_network(Ensemble& ensemble, std::uint64_t M, bool resample_network);

/// Gives the nodes their own rates or initial adopters, and the cell their means and their number.
void set_by_node(Ensemble& ensemble, std::shared_ptr<const NodeRates> by_node);

/// Cells that are equivalent in this order run on the same networks, with the same random numbers.
struct ByNetwork {
  bool operator()(const Cell& a, const Cell& b) const;
  bool operator()(const Ensemble& a, const Ensemble& b) const;
};

template <class CellOrEnsemble>
bool share_network(const CellOrEnsemble& a, const CellOrEnsemble& b) {
  return !ByNetwork()(a, b) && !ByNetwork()(b, a);
}

/// Its keys refer to ensembles, which must outlive it.
template <class Value>
using MapByNetwork = std::map<std::reference_wrapper<const Ensemble>, Value, ByNetwork>;

/// The last step in making an ensemble, once its cell has a network and all its parameters. Throws
/// `KeyError` for a combination that has no meaning.
void finish_ensemble(Ensemble& ensemble);

/// What q and r_nl are multiplied by at a typical node, once all that influence it are contagious
/// or recovered: 1 by fraction, and the mean of k_j by count.
double full_influence(const Ensemble& ensemble);

/// The same along the strongest link alone, or more.
double strongest_link(const Ensemble& ensemble);

}  // namespace bassir
