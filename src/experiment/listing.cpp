#include "experiment/listing.hpp"

#include <algorithm>
#include <map>
#include <queue>
#include <utility>

namespace bassir {
namespace {

/// Past this many cells, the draws that they share are nothing beside the rest.
constexpr std::size_t longest_run = 64;

/// Cells of one network that stay together.
struct Run {
  std::vector<std::size_t> cells;
  double weight = 0;
};

double total_weight(CellOutlines cells) {
  double total = 0;
  for (const CellOutline& cell : cells) total += cell.weight;
  return total;
}

/// Cuts each network into equal runs, none of several cells much heavier than `heaviest`. The
/// heaviest come first, and equal ones in an order that follows no key of the grid.
std::vector<Run> runs_of(CellOutlines cells, double heaviest) {
  std::map<std::uint32_t, Run> networks;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    Run& network = networks[cells[i].network];
    network.cells.push_back(i);
    network.weight += cells[i].weight;
  }
  std::vector<Run> runs;
  for (const auto& [number, network] : networks) {
    const std::size_t size = network.cells.size();
    std::size_t count = (size + longest_run - 1) / longest_run;
    while (count < size && network.weight > heaviest * static_cast<double>(count)) ++count;
    for (std::size_t part = 0; part < count; ++part) {
      Run& run = runs.emplace_back();
      for (std::size_t n = size * part / count; n < size * (part + 1) / count; ++n) {
        run.cells.push_back(network.cells[n]);
        run.weight += cells[network.cells[n]].weight;
      }
    }
  }
  std::sort(runs.begin(), runs.end(), [&](const Run& a, const Run& b) {
    return std::pair(a.weight, cells[a.cells[0]].id) > std::pair(b.weight, cells[b.cells[0]].id);
  });
  return runs;
}

}  // namespace

double weight_of(const Ensemble& ensemble) {
  // In nodes and edges: the counting at the sample times, and how much slower events are.
  constexpr double counting = 300, by_events = 20;
  const Cell& cell = ensemble.cell;
  const auto edges = static_cast<double>(listed_edges(ensemble.network, cell.M));
  const double size = (cell.heterogeneity.eta > 0 ? 2.0 : 1.0) * cell.M + edges;
  const auto periods = static_cast<double>(cell.timetable().periods_of_q().size());
  return counting +
         size * (cell.rates.r_nl > 0 ? by_events : std::min((1 + periods) / 2, by_events));
}

void hedge_weights(std::span<CellOutline> cells) {
  const double mean = total_weight(cells) / static_cast<double>(cells.size());
  for (CellOutline& cell : cells) cell.weight = (cell.weight + mean) / 2;
}

std::vector<std::uint32_t> deal_whole_cells(CellOutlines cells, std::uint32_t shards) {
  double heaviest = total_weight(cells) / shards;
  std::vector<Run> runs = runs_of(cells, heaviest);
  while (runs.size() < std::min<std::size_t>(shards, cells.size())) {
    runs = runs_of(cells, heaviest /= 2);
  }
  using Load = std::pair<double, std::uint32_t>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
  for (std::uint32_t shard = 0; shard < shards; ++shard) loads.emplace(0, shard);
  std::vector<std::uint32_t> owners(cells.size());
  for (const Run& run : runs) {
    const auto [load, shard] = loads.top();
    loads.pop();
    loads.emplace(load + run.weight, shard);
    for (const std::size_t cell : run.cells) owners[cell] = shard;
  }
  return owners;
}

std::vector<double> sample_of(CellOutlines cells, std::size_t size) {
  const auto all = static_cast<double>(cells.size());
  const double total = total_weight(cells);
  std::vector<double> counts(cells.size());
  double due = 1, counted = 0;
  for (const Run& run : runs_of(cells, total)) {
    // A run's chance goes half by its cost and half by its cells.
    const auto length = static_cast<double>(run.cells.size());
    const double chance =
        std::min(1.0, static_cast<double>(size) / 2 * (run.weight / length / total + 1 / all));
    const bool is_taken = due >= 1;
    due += chance - (is_taken ? 1 : 0);
    if (!is_taken) continue;
    for (const std::size_t cell : run.cells) counts[cell] = 1 / chance;
    counted += length / chance;
  }
  for (double& count : counts) count *= all / counted;
  return counts;
}

}  // namespace bassir
