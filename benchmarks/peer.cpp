// Prints the nanoseconds that igraph_sir takes per infected node, and the share of nodes it
// reached. Usage: bench_peer lattice-2d|ring|scale-free|heavy-tailed M
// With a beta / gamma after those, it prints the nanoseconds per outbreak at that ratio instead.

#include <igraph.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "seconds.hpp"

namespace {

/// Makes the network, and returns a beta / gamma at which one seed reaches nearly every node.
double make_network(std::string_view name, igraph_integer_t M, igraph_t& graph) {
  if (name == "ring") {
    igraph_ring(&graph, M, false, false, true);
    return 1e6;
  }
  if (name != "lattice-2d") {
    const bool is_tree = name == "scale-free";
    igraph_barabasi_game(&graph, M, 1, is_tree ? 1 : 15, nullptr, true, 0, false,
                         IGRAPH_BARABASI_PSUMTREE, nullptr);
    return is_tree ? 1e4 : 2;
  }
  const igraph_integer_t side = std::lround(std::sqrt(M));
  const std::array<igraph_integer_t, 2> sides = {side, side};
  const std::array<igraph_bool_t, 2> wraps = {true, true};
  igraph_vector_int_t sides_view;
  igraph_vector_bool_t wraps_view;
  igraph_square_lattice(&graph, igraph_vector_int_view(&sides_view, sides.data(), 2), 1, false,
                        false, igraph_vector_bool_view(&wraps_view, wraps.data(), 2));
  return 20;
}

}  // namespace

int main(int count, char** words) {
  if (count != 3 && count != 4) return 2;
  const igraph_integer_t M = std::atol(words[2]);
  igraph_t graph;
  const double to_reach_all = make_network(words[1], M, graph);
  const double beta = count == 4 ? std::atof(words[3]) : to_reach_all;
  const igraph_integer_t epidemics =
      std::max<igraph_integer_t>(1, (count == 4 ? 10'000'000 : 500'000) / M);
  igraph_vector_ptr_t runs;
  igraph_vector_ptr_init(&runs, 0);
  const double time = seconds([&] { igraph_sir(&graph, beta, 1, epidemics, &runs); });
  double infected = 0;
  for (igraph_integer_t n = 0; n < epidemics; ++n) {
    auto* run = static_cast<igraph_sir_t*>(igraph_vector_ptr_get(&runs, n));
    infected += static_cast<double>(igraph_vector_int_tail(&run->no_r));
    igraph_sir_destroy(run);
  }
  std::printf("%g %g\n", 1e9 * time / (count == 4 ? static_cast<double>(epidemics) : infected),
              infected / static_cast<double>(epidemics * M));
  igraph_vector_ptr_destroy_all(&runs);
  igraph_destroy(&graph);
}
