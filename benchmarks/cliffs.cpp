// On graphs that are hard for the sweeps, prints the cost of a run beside that of the event engine
// alone, which the command line cannot force.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <numeric>

#include "engine/simulator.hpp"
#include "network/spec.hpp"
#include "random/random_integers.hpp"
#include "seconds.hpp"

namespace {

using namespace bassir;

constexpr std::uint32_t M = 10'000;

NetworkSpec given(Graph graph) {
  auto network = std::make_shared<GivenNetwork>();
  sort_edges(graph);
  network->graph = std::move(graph);
  return {.type = NetworkType::given, .given = network};
}

/// A path with shuffled labels. Each of its last nodes is a hub, joined to half of the others.
NetworkSpec shuffled_path(std::uint32_t hubs) {
  RandomIntegers random(1, 0);
  std::vector<std::uint32_t> label(M);
  std::iota(label.begin(), label.end(), 0U);
  for (std::uint32_t j = 1; j < M; ++j) std::swap(label[j], label[random.below(j + 1)]);
  Graph graph = {M, false, {}, {}};
  for (std::uint32_t j = 0; j < M - hubs; ++j) {
    if (j > 0) graph.edges.push_back({label[j - 1], label[j]});
    for (std::uint32_t hub = M - hubs; hub < M; ++hub) {
      if (random.below(2) == 0) graph.edges.push_back({label[hub], label[j]});
    }
  }
  return given(graph);
}

void compare(std::string_view name, const NetworkSpec& network, Rates rates, double end,
             std::uint64_t replicas) {
  Ensemble ensemble;
  ensemble.network = network;
  ensemble.cell.rates = rates;
  for (int n = 0; n <= 200; ++n) ensemble.cell.times.push_back(end * n / 200);
  set_network(ensemble, M, false);
  const auto cost = [&](const SimulatorOptions& options) {
    Tally tally;
    const double time = seconds([&] { Simulator(options).run(ensemble, 0, replicas, tally); });
    return 1e9 * time / M / static_cast<double>(replicas);
  };
  double chosen = 1e300;
  double events = 1e300;
  for (int repeat = 0; repeat < 2; ++repeat) {
    chosen = std::min(chosen, cost({}));
    events = std::min(events, cost({.solver = Solver::events}));
  }
  fmt::print("| {} | {:.1f} | {:.1f} | {:.2f} |\n", name, chosen, events, chosen / events);
}

}  // namespace

int main() try {
  constexpr Rates paper = {0.01, 0.1, 0.1};
  constexpr Rates tiny_p = {1e-9, 0.1};
  const NetworkSpec dense =
      given(generate({.type = NetworkType::random_regular, .degree = 200}, M, 1, 0));
  fmt::print("| network, M = 10⁴ | ns | event engine | ratio |\n");
  fmt::print("| --- | --- | --- | --- |\n");
  compare("shuffled path, p = 10⁻⁵, r = 0", shuffled_path(0), {1e-5, 0.1}, 2e4, 128);
  compare("shuffled path, p = 10⁻⁹, r = 0", shuffled_path(0), tiny_p, 1e6, 128);
  compare("the same, one block", shuffled_path(0), tiny_p, 1e6, 16);
  compare("the same, until all are reached by advertising", shuffled_path(0), tiny_p, 1e10, 128);
  compare("star", {NetworkType::star}, paper, 400, 128);
  compare("star, p = 10⁻⁹, r = 0", {NetworkType::star}, tiny_p, 1e6, 128);
  compare("degree 200", dense, paper, 400, 16);
  compare("degree 200, p = 10⁻⁹, r = 0", dense, tiny_p, 1e6, 16);
  compare("path with 5 hubs", shuffled_path(5), paper, 400, 64);
  compare("path with 5 hubs, p = 10⁻⁹, r = 0", shuffled_path(5), tiny_p, 1e6, 64);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
