#include "network/catalog.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <stdexcept>

#include "base/stop.hpp"
#include "network/lattice.hpp"
#include "network/random_graphs.hpp"

namespace bassir {
namespace {

using Spec = NetworkEntry::Spec;

bool always(Spec) { return true; }
bool never(Spec) { return false; }

NetworkSize any_size(Spec, std::uint64_t M) { return {M}; }
NetworkSize size_if(bool exists, std::uint64_t M, const char* expected) {
  return {M, exists ? "" : expected};
}

std::uint64_t rounded(double count) { return std::llround(std::min(count, 1e18)); }
std::uint64_t pairs(std::uint64_t M) { return M * (M - 1) / 2; }
std::uint64_t tree_edges(Spec, std::uint32_t M) { return M - 1; }

Graph not_generated(Spec spec, std::uint32_t, RandomIntegers&) {
  throw std::logic_error(canonical_name(spec) + " is not generated");
}

/// Joins each node but the first to an earlier one.
template <class Parent>
Graph make_tree(std::uint32_t M, const RandomIntegers& random, const Parent& parent_of) {
  Graph graph = {M, false, {}, {}};
  graph.edges.reserve(M);
  each_index(M - 1, random.stop(), [&](std::size_t e) {
    const auto j = static_cast<std::uint32_t>(e + 1);
    graph.edges.push_back({parent_of(j), j});
  });
  return graph;
}

Graph make_ring(Spec spec, std::uint32_t M, RandomIntegers& random) {
  Graph graph = make_tree(M, random, [](std::uint32_t j) { return j - 1; });
  graph.directed = entry_of(spec).is_directed(spec);
  if (graph.directed || M > 2)
    graph.edges.push_back(graph.directed ? Edge{M - 1, 0} : Edge{0, M - 1});
  return graph;
}

NetworkSize lattice_size(Spec spec, std::uint64_t M) {
  if (spec.dim < 1 || spec.dim > max_dim) return {M, fmt::format("dim from 1 to {}", max_dim)};
  const std::uint32_t side = lattice_side(M, spec.dim);
  if (side < 2) return {M, "at least 2 nodes along each side"};
  return {lattice_nodes(side, spec.dim), "", fmt::format("{}^{}", side, spec.dim)};
}

std::uint64_t lattice_edges(Spec spec, std::uint32_t M) {
  const std::uint64_t side = lattice_side(M, spec.dim);
  return spec.dim * (spec.periodic && side > 2 ? M : M - M / side);
}

NetworkSize small_world_size(Spec spec, std::uint64_t M) {
  const NetworkSpec base = base_of(spec);
  NetworkSize size = entry_of(base).size(base, M);
  if (!size.expected.empty() || size.M > max_nodes) return size;
  const std::uint64_t room = pairs(size.M) * (entry_of(base).is_directed(base) ? 2 : 1);
  if (spec.shortcuts >= 0 && listed_edges(spec, size.M) <= room) return size;
  return {size.M, "enough unlinked pairs for the shortcuts"};
}

Graph make_small_world(Spec spec, std::uint32_t M, RandomIntegers& random) {
  const NetworkSpec base = base_of(spec);
  return with_random_edges(entry_of(base).generate(base, M, random), listed_edges(spec, M), random);
}

NetworkSize regular_size(Spec spec, std::uint64_t M) {
  if (spec.degree < 1 || spec.degree >= M) return {M, "degree of at least 1, and M above it"};
  return size_if(spec.degree % 2 == 0 || M % 2 == 0, M, "an even M, since the degree is odd");
}

NetworkSize spider_size(Spec spec, std::uint64_t M) {
  if (spec.leg < 1) return {M, "leg of at least 1"};
  const std::uint64_t legs = std::max<std::uint64_t>((M - 1 + spec.leg / 2) / spec.leg, 1);
  return {1 + legs * spec.leg, "", fmt::format("1 + {} x {}", legs, spec.leg)};
}

NetworkSize watts_strogatz_size(Spec spec, std::uint64_t M) {
  if (!(spec.rewiring >= 0 && spec.rewiring <= 1)) return {M, "rewiring from 0 to 1"};
  return size_if(spec.degree >= 2 && spec.degree % 2 == 0 && spec.degree < M, M,
                 "an even degree, half of it to each side, and M above it");
}

constexpr std::uint32_t max_exponent = 100;

PowerLaw power_law_of(Spec spec, std::uint64_t M) {
  const auto root = static_cast<std::uint32_t>(std::sqrt(static_cast<double>(M)));
  return {spec.exponent, spec.min_degree, spec.max_degree > 0 ? spec.max_degree : root};
}

NetworkSize power_law_size(Spec spec, std::uint64_t M) {
  const auto [exponent, least, most] = power_law_of(spec, M);
  if (!(exponent >= 0 && exponent <= max_exponent))
    return {M, fmt::format("exponent from 0 to {}", max_exponent)};
  if (most >= M) return {M, "M above max_degree"};
  if (least >= 1 && least <= most) return {M};
  return {M, fmt::format("min_degree from 1 to max_degree, which is {}{}", most,
                         spec.max_degree > 0 ? "" : ", the square root of M")};
}

NetworkSize geometric_size(Spec spec, std::uint64_t M) {
  const double most = std::numbers::pi / 4 * static_cast<double>(M - 1);
  return size_if(spec.mean_degree >= 0 && spec.mean_degree <= most, M,
                 "mean_degree from 0 to (M - 1) pi / 4, at which the radius is half of the torus");
}

std::uint64_t edges_by_mean_degree(Spec spec, std::uint32_t M) {
  return rounded(spec.mean_degree * M / 2);
}
std::uint64_t edges_by_degree(Spec spec, std::uint32_t M) {
  return std::uint64_t{M} * spec.degree / 2;
}

}  // namespace

std::span<const NetworkEntry> network_catalog() {
  using enum NetworkType;
  using std::uint32_t, std::uint64_t;
  // clang-format off
  static const std::array<NetworkEntry, static_cast<std::size_t>(given) + 1> catalog = {{
    {.type = ring_one_sided, .word = "ring-one-sided", .can_be_base = true,
     .size = any_size,
     .edges = *[](Spec, uint32_t M) -> uint64_t { return M; },
     .is_directed = always, .is_random = never, .is_always_connected = always,
     .influences_all = always,
     .generate = make_ring},

    {.type = ring, .word = "ring", .can_be_base = true,
     .size = any_size,
     .edges = *[](Spec, uint32_t M) -> uint64_t { return M > 2 ? M : 1; },
     .is_directed = never, .is_random = never, .is_always_connected = always,
     .influences_all = always,
     .generate = make_ring},

    {.type = lattice, .word = "lattice", .aliases = {{"lattice-2d", 2}, {"lattice-3d", 3}},
     .options = {{"dim", &NetworkSpec::dim, true, max_dim}, {"periodic", &NetworkSpec::periodic}},
     .can_be_base = true,
     .size = lattice_size,
     .edges = lattice_edges,
     .is_directed = never, .is_random = never, .is_always_connected = always,
     .influences_all = always,
     .generate = *[](Spec s, uint32_t M, RandomIntegers& random) {
       return make_lattice(lattice_side(M, s.dim), s.dim, s.periodic, random.stop());
     }},

    {.type = complete, .word = "complete",
     .size = any_size,
     .edges = *[](Spec, uint32_t) -> uint64_t { return 0; },
     .is_directed = never, .is_random = never, .is_always_connected = always,
     .influences_all = always,
     .generate = not_generated},

    {.type = small_world, .word = "small-world",
     .options = {{"shortcuts", &NetworkSpec::shortcuts}, {"base", &NetworkSpec::base}},
     .size = small_world_size,
     .edges = *[](Spec s, uint32_t M) {
       return listed_edges(base_of(s), M) + rounded(s.shortcuts * M);
     },
     .is_directed = *[](Spec s) { return entry_of(base_of(s)).is_directed(base_of(s)); },
     .is_random = *[](Spec s) { return s.shortcuts > 0; },
     .is_always_connected = always,
     .influences_all = always,
     .generate = make_small_world},

    {.type = scale_free, .word = "scale-free", .aliases = {{"barabasi-albert"}},
     .options = {{"m", &NetworkSpec::m}},
     .size = *[](Spec s, uint64_t M) {
       return size_if(s.m >= 1 && s.m < M, M, "m of at least 1, and M above m");
     },
     .edges = *[](Spec s, uint32_t M) { return pairs(s.m + 1) + uint64_t{M - s.m - 1} * s.m; },
     .is_directed = never, .is_random = always, .is_always_connected = always,
     .influences_all = always,
     .generate = *[](Spec s, uint32_t M, RandomIntegers& random) {
       return make_scale_free(M, s.m, random);
     }},

    {.type = erdos_renyi, .word = "erdos-renyi",
     .options = {{"mean_degree", &NetworkSpec::mean_degree, true}},
     .size = *[](Spec s, uint64_t M) {
       return size_if(s.mean_degree >= 0 && s.mean_degree <= static_cast<double>(M - 1), M,
                      "mean_degree from 0 to M - 1");
     },
     .edges = edges_by_mean_degree,
     .is_directed = never, .is_random = always, .is_always_connected = never,
     .influences_all = never,
     .generate = *[](Spec s, uint32_t M, RandomIntegers& random) {
       return with_random_edges({M, false, {}, {}}, listed_edges(s, M), random);
     }},

    {.type = random_regular, .word = "random-regular",
     .options = {{"degree", &NetworkSpec::degree, true}},
     .size = regular_size,
     .edges = edges_by_degree,
     .is_directed = never, .is_random = always, .is_always_connected = never,
     .influences_all = always,
     .generate = *[](Spec s, uint32_t M, RandomIntegers& random) {
       return make_random_regular(M, s.degree, random);
     }},

    {.type = comb, .word = "comb",
     .size = *[](Spec, uint64_t M) {
       return size_if(M % 2 == 0, M, "an even M, since each node of the path has one leaf");
     },
     .edges = tree_edges,
     .is_directed = never, .is_random = never, .is_always_connected = always,
     .influences_all = always,
     .generate = *[](Spec, uint32_t M, RandomIntegers& random) {  // the even nodes are the path
       return make_tree(M, random, [](uint32_t j) { return (j - 1) / 2 * 2; });
     }},

    {.type = star, .word = "star",
     .size = any_size,
     .edges = tree_edges,
     .is_directed = never, .is_random = never, .is_always_connected = always,
     .influences_all = always,
     .generate = *[](Spec, uint32_t M, RandomIntegers& random) {
       return make_tree(M, random, [](uint32_t) { return 0U; });
     }},

    {.type = spider, .word = "spider", .options = {{"leg", &NetworkSpec::leg}},
     .size = spider_size,
     .edges = tree_edges,
     .is_directed = never, .is_random = never, .is_always_connected = always,
     .influences_all = always,
     .generate = *[](Spec s, uint32_t M, RandomIntegers& random) {
       return make_tree(M, random, [&](uint32_t j) { return (j - 1) % s.leg == 0 ? 0 : j - 1; });
     }},

    {.type = watts_strogatz, .word = "watts-strogatz",
     .options = {{"degree", &NetworkSpec::degree}, {"rewiring", &NetworkSpec::rewiring, false, 1}},
     .size = watts_strogatz_size,
     .edges = edges_by_degree,
     .is_directed = never,
     .is_random = *[](Spec s) { return s.rewiring > 0; },
     .is_always_connected = *[](Spec s) { return s.rewiring == 0; },
     .influences_all = always,
     .generate = *[](Spec s, uint32_t M, RandomIntegers& random) {
       return make_watts_strogatz(M, s.degree, s.rewiring, random);
     }},

    {.type = power_law, .word = "power-law",
     .options = {{"exponent", &NetworkSpec::exponent, true, max_exponent},
                 {"min_degree", &NetworkSpec::min_degree},
                 {"max_degree", &NetworkSpec::max_degree}},
     .size = power_law_size,
     .edges = *[](Spec s, uint32_t M) { return rounded(power_law_of(s, M).mean() * M / 2); },
     .is_directed = never, .is_random = always, .is_always_connected = never,
     .influences_all = never,
     .generate = *[](Spec s, uint32_t M, RandomIntegers& random) {
       return make_power_law(M, power_law_of(s, M), random);
     }},

    {.type = random_geometric, .word = "random-geometric",
     .options = {{"mean_degree", &NetworkSpec::mean_degree, true}},
     .size = geometric_size,
     .edges = edges_by_mean_degree,
     .is_directed = never, .is_random = always, .is_always_connected = never,
     .influences_all = never,
     .generate = *[](Spec s, uint32_t M, RandomIntegers& random) {
       return make_random_geometric(M, s.mean_degree, random);
     }},

    {.type = given, .word = "file",
     .size = any_size,
     .edges = *[](Spec s, uint32_t) -> uint64_t { return s.given->graph.edges.size(); },
     .is_directed = *[](Spec s) { return s.given->graph.directed; },
     .is_random = never, .is_always_connected = never,
     .influences_all = *[](Spec s) { return count_uninfluenced(s.given->graph) == 0; },
     .generate = not_generated},
  }};
  // clang-format on
  return catalog;
}

}  // namespace bassir
