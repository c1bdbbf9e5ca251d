#include "network/generators.hpp"

#include <stdexcept>

#include "base/stop.hpp"
#include "network/lattice.hpp"
#include "network/random_graphs.hpp"

namespace bassir {
namespace {

/// Joins each node but the first to an earlier one.
template <class Parent>
Graph make_tree(std::uint32_t M, const std::atomic<bool>* stop, const Parent& parent_of) {
  Graph graph;
  graph.M = M;
  graph.edges.reserve(M);
  each_index(M - 1, stop, [&](std::size_t e) {
    const auto j = static_cast<std::uint32_t>(e + 1);
    graph.edges.push_back({parent_of(j), j});
  });
  return graph;
}

Graph make_ring(std::uint32_t M, bool one_sided, const std::atomic<bool>* stop) {
  Graph graph = make_tree(M, stop, [](std::uint32_t j) { return j - 1; });
  graph.directed = one_sided;
  if (one_sided) {
    graph.edges.push_back({M - 1, 0});
  } else if (M > 2) {
    graph.edges.push_back({0, M - 1});
  }
  return graph;
}

}  // namespace

Graph generate(const NetworkSpec& spec, std::uint32_t M, std::uint64_t seed, std::uint32_t block,
               const std::atomic<bool>* stop) {
  RandomIntegers random(seed, block, stop);
  switch (spec.type) {
    case NetworkType::ring_one_sided:
      return make_ring(M, true, stop);
    case NetworkType::ring:
      return make_ring(M, false, stop);
    case NetworkType::lattice:
      return make_lattice(lattice_side(M, spec.dim), spec.dim, spec.periodic, stop);
    case NetworkType::comb:  // the even nodes are the path
      return make_tree(M, stop, [](std::uint32_t j) { return (j - 1) / 2 * 2; });
    case NetworkType::star:
      return make_tree(M, stop, [](std::uint32_t) { return 0U; });
    case NetworkType::small_world:
      return with_random_edges(generate(base_of(spec), M, seed, block, stop), listed_edges(spec, M),
                               random);
    case NetworkType::erdos_renyi:
      return with_random_edges({M, false, {}, {}}, listed_edges(spec, M), random);
    case NetworkType::scale_free:
      return make_scale_free(M, spec.m, random);
    case NetworkType::random_regular:
      return make_random_regular(M, spec.degree, random);
    case NetworkType::complete:
    case NetworkType::given:
      break;
  }
  throw std::logic_error(canonical_name(spec) + " is not generated");
}

bool is_always_connected(const NetworkSpec& spec) {
  return spec.type != NetworkType::erdos_renyi && spec.type != NetworkType::random_regular &&
         spec.type != NetworkType::given;
}

}  // namespace bassir
