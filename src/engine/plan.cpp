#include "engine/plan.hpp"

#include <algorithm>

#include "engine/events.hpp"
#include "engine/initial_adopters.hpp"
#include "engine/outbreaks.hpp"
#include "engine/rounds.hpp"
#include "engine/support.hpp"
#include "engine/sweeps.hpp"
#include "network/catalog.hpp"

namespace bassir {
namespace {

double edges_per_node(const Ensemble& ensemble) {
  return static_cast<double>(listed_edges(ensemble.network, ensemble.cell.M)) / ensemble.cell.M;
}

bool shortlist_pays(const Ensemble& ensemble, bool is_stored) {
  const Looseness looseness(ensemble);
  const double arcs = is_stored ? looseness.arcs_into_a_node() : looseness.live_arcs_into_a_node();
  return edges_per_node(ensemble) >
         tuning::shortlist_base_edges + tuning::shortlist_edges_per_arc * arcs;
}

/// The times that the sweeps must solve a block.
std::size_t periods_to_sweep(const Cell& cell) {
  return cell.changes_q() ? paces_of<float>(cell).size() : 1;
}

bool sweeps_pay(const Cell& cell) { return periods_to_sweep(cell) <= tuning::sweeps_periods; }

/// Gives the first cell a shortlist, and shares it with as many more as leave it short.
void share_shortlist(std::span<const Recorder> cells, std::size_t first, std::size_t most,
                     std::vector<CellPlan>& steps) {
  Looseness all(cells[first].ensemble());
  double loosest = all.arcs_into_a_node();
  std::size_t end = first + 1;
  const auto may_share = [&](std::size_t n) {
    return steps[n].solver == Solver::shortlist && shortlist_pays(cells[n].ensemble(), true);
  };
  for (; end < most && may_share(first) && may_share(end); ++end) {
    Looseness wider(cells[end].ensemble());
    loosest = std::max(loosest, wider.arcs_into_a_node());
    wider.widen(all);
    if (wider.arcs_into_a_node() > tuning::shortlist_slack * loosest) break;
    all = wider;
  }
  for (std::size_t n = first; n < end; ++n) {
    steps[n].list_end = end;
    steps[n].looseness = all;
  }
}

}  // namespace

Solver best_solver(const Ensemble& ensemble, Method method, std::optional<Solver> wish) {
  const auto takes = [&](Solver solver, bool pays) {
    return method == Method::listed && (wish ? wish == solver : pays) &&
           handles(solver, ensemble.cell);
  };
  if (takes(Solver::shortlist, shortlist_pays(ensemble, !Shortlist::streams(ensemble))) &&
      Shortlist::fits(ensemble))
    return Solver::shortlist;
  if (ensemble.cell.rates.r_nl > 0 &&
      takes(Solver::rounds, edges_per_node(ensemble) <= tuning::rounds_edges))
    return Solver::rounds;
  return takes(Solver::sweeps, sweeps_pay(ensemble.cell)) ? Solver::sweeps : Solver::events;
}

std::int64_t outbreak_work(const Ensemble& ensemble, Method method, std::optional<Solver> wish) {
  const Cell& cell = ensemble.cell;
  if (method != Method::listed || cell.mean_rates().p > 0 || cell.initial == 0 ||
      !InitialAdopters::has_few(cell) || !handles(Solver::outbreaks, cell))
    return 0;
  if (wish) return wish == Solver::outbreaks ? tuning::outbreaks_most_work : 0;
  const double edges = edges_per_node(ensemble), clocks = cell.M * (2 + edges);
  const double at_least =
      cell.initial * (tuning::reached_node_work + 2 * edges * tuning::picked_arc_work);
  return at_least < tuning::outbreaks_first_try * clocks
             ? static_cast<std::int64_t>(block_size * clocks)
             : 0;
}

std::vector<CellPlan> plan_bundle(std::span<const Recorder> cells, Method method, Width width,
                                  std::optional<Solver> wish) {
  std::vector<CellPlan> steps(cells.size());
  for (std::size_t n = 0; n < cells.size(); ++n) {
    const Ensemble& ensemble = cells[n].ensemble();
    // Only the sweeps and the events can take one replica at a time.
    const bool is_free = width.lanes == block_size || wish == Solver::events;
    steps[n].solver = best_solver(ensemble, method, is_free ? wish : Solver::sweeps);
    steps[n].outbreak_work = outbreak_work(ensemble, method, wish);
    steps[n].follows =
        n > 0 && width.shares && follows(ensemble.cell, cells[n - 1].ensemble().cell);
  }
  for (std::size_t n = 0; n < cells.size(); ++n) {
    if (steps[n].solver == Solver::shortlist && !steps[n].looseness)
      share_shortlist(cells, n, width.shares ? cells.size() : n + 1, steps);
  }
  return steps;
}

Cost listed_cost(const Ensemble& ensemble) {
  const Cell& cell = ensemble.cell;
  const NetworkSpec& network = ensemble.network;
  const std::uint64_t M = cell.M, edges = listed_edges(network, cell.M);
  const Method method = method_of(ensemble);
  const Solver solver = best_solver(ensemble, method);
  const bool sweeps = method == Method::listed && handles(Solver::sweeps, cell) && sweeps_pay(cell),
             fine = method == Method::fine_events;
  const std::int64_t outbreaks =
      std::min(outbreak_work(ensemble, method), tuning::outbreaks_most_work);
  const bool shortlisted = solver == Solver::shortlist;
  const bool spreads = cell.heterogeneity.eta > 0;

  // The edges unless the user's network holds them already, k_j, and the arcs out of each node. A
  // shortlist does without those arcs, but drawing a network takes about as much room.
  const std::uint64_t arcs = edges * (entry_of(network).is_directed(network) ? 1 : 2) * sizeof(Arc);
  const std::uint64_t spared = shortlisted && !cell.network_redrawn && outbreaks == 0 ? arcs : 0;
  const std::uint64_t graph = (network.given ? 0 : edges * sizeof(Edge)) + 8 * M + arcs - spared;
  const std::uint64_t own_graph = cell.network_redrawn ? graph : 0;
  const auto with_clocks = [&](std::uint32_t width, bool of_edges) {
    return own_graph + Clocks::size_for(ensemble, width, of_edges) * sizeof(float);
  };
  const std::uint64_t of_sweeps = sweeps ? Sweeps::bytes_per_node * M : 0;
  // One replica at a time needs room for the events, should the sweeps give up.
  const std::uint64_t least =
      with_clocks(1, true) + of_sweeps + spared +
      (fine ? Events<FineTime>::bytes_for(ensemble) : Events<float>::bytes_for(ensemble));

  const double node_nanoseconds = cell.M * (spreads || cell.has_segments() ? 3.0 : 1.5);
  const double sweeping = node_nanoseconds + 1.6 * static_cast<double>(edges);
  Cost cost = one_by_one(least, sweeping * (fine ? 100 : 30));
  if (shortlisted) {
    const Looseness looseness(ensemble);
    const std::uint64_t list =
        Shortlist::bytes_for(cell.M, looseness, !Shortlist::streams(ensemble));
    cost = side_by_side(least, with_clocks(block_size, false) + list,
                        node_nanoseconds + 0.5 * static_cast<double>(edges) +
                            12 * looseness.live_arcs_into_a_node() * cell.M);
    const auto stored = static_cast<double>(Shortlist::bytes_for(cell.M, looseness, true));
    if (shortlist_pays(ensemble, true))
      cost.sharing_bytes = static_cast<std::uint64_t>(tuning::shortlist_slack * stored) - list;
    cost.by_shortlist = true;
  } else if (sweeps) {
    const std::uint64_t of_periods = cell.changes_q() ? Sweeps::paced_bytes_per_node * M : 0;
    cost = side_by_side(least, with_clocks(block_size, true) + of_sweeps + of_periods,
                        sweeping * (1 + static_cast<double>(periods_to_sweep(cell))) / 2);
  } else if (solver == Solver::rounds) {
    // A lane that ties goes to the events.
    const std::uint64_t in_arcs = entry_of(network).is_directed(network) ? arcs + 4 * M : 0;
    cost = side_by_side(
        least,
        least - own_graph + with_clocks(block_size, true) + Rounds::bytes_per_node * M + in_arcs,
        3 * sweeping);
  }
  cost.least_bytes += Outbreaks::bytes_for(outbreaks);
  cost.fast_bytes += Outbreaks::bytes_for(outbreaks);
  // The unit variates of X and D, and those of three factors.
  if (solver != Solver::events)
    cost.sharing_bytes += (spreads ? 5 : 2) * M * block_size * sizeof(float);
  cost.shared_bytes = graph - own_graph;
  return cost;
}

}  // namespace bassir
