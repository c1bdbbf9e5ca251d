#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "model/rates.hpp"
#include "network/graph.hpp"

namespace bassir {

/// Each has an entry in catalog.cpp. `given` stays last.
enum class NetworkType : std::uint8_t {
  ring_one_sided,
  ring,
  lattice,
  complete,
  small_world,
  scale_free,
  erdos_renyi,
  random_regular,
  comb,
  star,
  spider,
  watts_strogatz,
  power_law,
  random_geometric,
  given,
};

/// A network that the user brings.
struct GivenNetwork {
  Graph graph;
  NodeRates rates;
  std::string fingerprint;  ///< a checksum of the graph and the rates, not of their files
  /// Of the graph's weights. Where it has none, every edge weighs this much.
  float mean_weight = 1;
  float largest_weight = 1;
  /// Of the nodes in their order, each ended by a zero byte; may be empty.
  std::string labels = {};
};

/// Works out the mean and the largest weight. `weight` is that of each edge if the graph has none.
GivenNetwork make_given_network(Graph graph, NodeRates rates = {}, float weight = 1);

/// A network at any size. Only the options of its type matter.
struct NetworkSpec {
  NetworkType type = NetworkType::ring;
  std::uint32_t dim = 2;  ///< lattice, also as the base of a small world
  bool periodic = true;   ///< likewise
  double shortcuts = 0.05;
  NetworkType base = NetworkType::ring_one_sided;  ///< a ring or a lattice
  std::uint32_t m = 1;
  double mean_degree = 0;
  std::uint32_t degree = 4;
  std::uint32_t leg = 3;
  double rewiring = 0.05;
  double exponent = 0;
  std::uint32_t min_degree = 2;
  std::uint32_t max_degree = 0;  ///< 0 stands for the square root of M
  std::shared_ptr<const GivenNetwork> given = nullptr;
};

/// The type and every option that it reads, as in "lattice(dim=2,periodic=true)". Result files
/// know a network by this text, so it must never change.
std::string canonical_name(const NetworkSpec& spec);

/// The network that a small world adds its shortcuts to; any other is its own base.
NetworkSpec base_of(const NetworkSpec& spec);

/// Whether two draws can differ.
bool is_random(const NetworkSpec& spec);

/// The size that is simulated when M is asked for: M itself, or the nearest that the network has.
/// Throws `InputError`, saying what was expected, if there is no such network within the limits.
std::uint32_t simulated_size(const NetworkSpec& spec, std::uint64_t M);

/// The number of edges at a size from `simulated_size`; 0 for `complete`, which never lists them.
/// For `erdos-renyi` it is round(mean_degree M / 2). Where draws differ, it is near their mean.
std::uint64_t listed_edges(const NetworkSpec& spec, std::uint32_t M);

/// Whether every draw passes `is_connected`, so that none need be tested.
bool is_always_connected(const NetworkSpec& spec);

/// The number by which users know each node of a draw: on a lattice its site, and else its place in
/// the graph.
std::vector<std::uint32_t> node_numbers(const NetworkSpec& spec, std::uint32_t M);

/// The network of one block, at a size from `simulated_size`. Neither `complete` nor `given`.
/// Throws `Stopped` soon after `stop` is set.
Graph generate(const NetworkSpec& spec, std::uint32_t M, std::uint64_t seed, std::uint32_t block,
               const std::atomic<bool>* stop = nullptr);

}  // namespace bassir
