// The SIR epidemic against another program's.

#include <gtest/gtest.h>
#include <igraph.h>

#include <algorithm>
#include <cmath>

#include "support/ensembles.hpp"

namespace bassir {
namespace {

constexpr std::uint64_t outbreaks = 10'000;

std::vector<std::uint32_t> sizes_by_igraph(const Graph& graph, double beta, double gamma) {
  std::vector<igraph_integer_t> ends;
  for (const auto [from, to] : graph.edges) ends.insert(ends.end(), {from, to});
  igraph_vector_int_t view;
  igraph_t theirs;
  igraph_create(&theirs, igraph_vector_int_view(&view, ends.data(), std::ssize(ends)), graph.M,
                false);
  igraph_rng_seed(igraph_rng_default(), 1);
  igraph_vector_ptr_t runs;
  igraph_vector_ptr_init(&runs, 0);
  igraph_sir(&theirs, beta, gamma, outbreaks, &runs);
  std::vector<std::uint32_t> sizes;
  for (igraph_integer_t n = 0; n < igraph_vector_ptr_size(&runs); ++n) {
    auto* run = static_cast<igraph_sir_t*>(igraph_vector_ptr_get(&runs, n));
    sizes.push_back(igraph_vector_int_tail(&run->no_r));
    igraph_sir_destroy(run);
  }
  igraph_vector_ptr_destroy_all(&runs);
  igraph_destroy(&theirs);
  return sizes;
}

std::vector<std::uint32_t> own_sizes(const Graph& graph, double q, double r) {
  Ensemble ensemble =
      support::make_ensemble(support::given_network(graph), graph.M, {0, q, r}, {1e4});
  ensemble.cell.initial = 1;
  ensemble.cell.influence = Influence::count;
  ensemble.cell.keep = outbreaks;
  std::vector<std::uint32_t> sizes;
  for (const auto& entry : support::kept(support::simulate(ensemble, outbreaks)))
    sizes.push_back(entry.second.recovered[0]);
  return sizes;
}

/// Kolmogorov and Smirnov's statistic. Chance takes it past 1.95 in 0.1% of seeds at most.
double distance(const std::vector<std::uint32_t>& one, const std::vector<std::uint32_t>& other,
                std::uint32_t M) {
  std::vector<double> excess(M + 1);
  for (const std::uint32_t size : one) ++excess.at(size);
  for (const std::uint32_t size : other) --excess.at(size);
  double up_to = 0, largest = 0;
  for (const double more : excess) largest = std::max(largest, std::abs(up_to += more));
  return largest / std::sqrt(2.0 * outbreaks);
}

TEST(Igraph, TheFinalSizesOfOutbreaksHaveTheSameDistribution) {
  using enum NetworkType;
  // Each beta is a binary fraction, or igraph's sums of rates may round to below 0 and abort.
  for (const auto& [network, beta] : std::vector<std::pair<NetworkSpec, double>>{
           {{.type = scale_free, .m = 2}, 0.25},
           {{lattice}, 0.625},
           {{.type = erdos_renyi, .mean_degree = 30}, 0.03125}}) {
    SCOPED_TRACE(canonical_name(network));
    const Graph graph = generate(network, 225, 1, 0);
    const std::vector<std::uint32_t> theirs = sizes_by_igraph(graph, beta, 0.5);
    ASSERT_EQ(theirs.size(), outbreaks);
    EXPECT_LT(distance(own_sizes(graph, beta, 0.5), theirs, graph.M), 1.95);
    EXPECT_GT(distance(own_sizes(graph, 1.05 * beta, 0.5), theirs, graph.M), 1.95);
  }
}

}  // namespace
}  // namespace bassir
