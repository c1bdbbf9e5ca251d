// Prints what each solver of the listed engine costs, beside the one that src/engine/tuning.hpp
// chooses. Where another is clearly quicker, a figure there is due for a change.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "engine/plan.hpp"
#include "engine/simulator.hpp"
#include "seconds.hpp"

namespace {

using namespace bassir;

constexpr std::array solver_names = {"sweeps", "shortlist", "events", "rounds", "outbreaks"};

void compare(std::string_view name, double degree, Rates rates, std::uint32_t initial = 0) {
  Ensemble ensemble = {{}, {.type = NetworkType::erdos_renyi, .mean_degree = degree}};
  ensemble.cell.rates = rates;
  ensemble.cell.initial = initial;
  for (int n = 0; n <= 200; ++n) ensemble.cell.times.push_back(2.0 * n);
  set_network(ensemble, 10'000, false);
  const auto cost = [&](std::optional<Solver> solver) {
    Simulator simulator({.solver = solver});
    Tally tally;
    double least = 1e300;
    for (std::uint64_t first = 0; first < 96; first += 32)
      least = std::min(least, seconds([&] { simulator.run(ensemble, first, first + 32, tally); }));
    return 1e9 * least / 32 / ensemble.cell.M;
  };
  fmt::print("| {} | {} |", name, degree);
  for (std::size_t n = 0; n < solver_names.size(); ++n) {
    const auto solver = static_cast<Solver>(n);
    const bool takes = solver == Solver::outbreaks
                           ? outbreak_work(ensemble, Method::listed, solver) > 0
                           : best_solver(ensemble, Method::listed, solver) == solver;
    fmt::print(" {} |", takes ? fmt::format("{:.1f}", cost(solver)) : "");
  }
  fmt::print(" {:.1f} |\n", cost({}));
}

}  // namespace

int main() try {
  fmt::print("| ns, Erdős–Rényi | degree |");
  for (const char* name : solver_names) fmt::print(" {} |", name);
  fmt::print(" as chosen |\n| --- | --- | --- | --- | --- | --- | --- | --- |\n");
  for (const double degree : {8, 16, 32}) compare("r = q", degree, {0.01, 0.1, 0.1});
  for (const double degree : {16, 32, 64}) compare("r = 0", degree, {0.01, 0.1});
  for (const double degree : {8, 16, 32}) compare("r_nl = 0.04", degree, {0.01, 0.1, 0.1, 0.04});
  for (const double q : {0.05, 0.11, 0.3})
    compare(fmt::format("one adopter, q = {}", q), 16, {0, q, 0.1}, 1);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
