#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "experiment/frozen.hpp"
#include "experiment/surroundings.hpp"
#include "forecast/forecast.hpp"
#include "host/cores.hpp"
#include "job/console.hpp"
#include "model/parameters.hpp"
#include "results/writer.hpp"
#include "schedule/memory.hpp"
#include "schedule/seeds.hpp"
#include "text/units.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr std::size_t most_cells_shown = 20'000, sample_size = 8192;

/// What the list of all cells tells.
struct Census {
  std::size_t cells = 0;
  std::vector<double> stands_for;  ///< by each cell that is made
  /// The cells of the largest shard, if the array should deal them whole.
  std::optional<std::size_t> most_in_a_shard;

  double copies() const {
    return static_cast<double>(cells) / static_cast<double>(stands_for.size());
  }
};

/// Blocks keep all shards equally busy, so whole cells are dealt only if they are many and do so
/// too.
std::optional<std::size_t> most_in_a_shard(CellOutlines cells, std::uint32_t shards) {
  if (shards == 1 || cells.size() < 8 * std::max<std::size_t>(shards, 4)) return std::nullopt;
  const std::vector<std::uint32_t> owners = deal_whole_cells(cells, shards);
  std::vector<double> loads(shards);
  std::vector<std::size_t> sizes(shards);
  double total = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    loads[owners[i]] += cells[i].weight;
    total += cells[i].weight;
    ++sizes[owners[i]];
  }
  if (*std::max_element(loads.begin(), loads.end()) > 1.25 * total / shards) return std::nullopt;
  return *std::max_element(sizes.begin(), sizes.end());
}

/// All cells, or a sample of a large grid.
std::vector<bool> take_census(CellOutlines cells, std::uint32_t shards, Census& census) {
  census = {cells.size(),
            cells.size() > most_cells_shown ? sample_of(cells, sample_size)
                                            : std::vector(cells.size(), 1.0),
            most_in_a_shard(cells, shards)};
  std::vector<bool> is_made(census.stands_for.begin(), census.stands_for.end());
  std::erase(census.stands_for, 0.0);
  return is_made;
}

/// Only over an empty file, so that a slip harms nothing.
void write_frozen(const std::filesystem::path& path, const std::string& text) {
  std::error_code absent;
  if (std::filesystem::exists(path) && std::filesystem::file_size(path, absent) != 0)
    throw InputError(fmt::format("--freeze: {} exists", path.string()));
  if (!(std::ofstream(path, std::ios::binary) << text << std::flush))
    throw InputError(fmt::format("--freeze: cannot write {}", path.string()));
}

void print_cells(const Experiment& experiment, const Demand& demand,
                 const std::vector<Forecast>& forecasts) {
  const std::vector<Cell> cells = no_work_done(experiment, {}).cells;
  std::vector<std::string> lines(cells.size() + 1);
  for (const Parameter& parameter : parameters()) {
    if (!parameter.has_column_for(cells)) continue;
    std::vector<std::string> entries = {std::string(parameter.name)};
    std::size_t longest = parameter.name.size();
    for (const Cell& cell : cells) {
      longest = std::max(longest, entries.emplace_back(text_of(parameter.of(cell), 4)).size());
    }
    const std::size_t width = parameter.is_named() ? longest + 1 : parameter.column_width;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      lines[i] += lines[i].empty() ? fmt::format("{:<{}}", entries[i], longest)
                                   : fmt::format(" {:>{}}", entries[i], width);
    }
  }
  constexpr const char* row = "{} {:>10} {:>12} {:>13}\n";
  fmt::print(row, lines[0], "replicas", "core time", "thread memory");
  for (std::size_t i = 0; i < cells.size(); ++i) {
    fmt::print(row, lines[i + 1], forecasts[i].replicas, duration_text(forecasts[i].core_seconds),
               bytes_text(static_cast<double>(demand.costs()[i].fast_bytes)));
  }
}

void print_totals(const Experiment& experiment, const Census& census,
                  const std::vector<Forecast>& forecasts) {
  double replicas = 0, core_seconds = 0;
  for (std::size_t i = 0; i < forecasts.size(); ++i) {
    replicas += census.stands_for[i] * static_cast<double>(forecasts[i].replicas);
    core_seconds += census.stands_for[i] * forecasts[i].core_seconds;
  }
  const Settings& settings = experiment.settings;
  fmt::print("\ncells:            {}\n", census.cells);
  if (forecasts.size() < census.cells)
    fmt::print("sample:           {} cells, which stand for all\n", forecasts.size());
  fmt::print("replicas:         {}\n",
             settings.precision
                 ? fmt::format("{:.0f}, going by the spread in a short trial", replicas)
                 : std::to_string(census.cells * settings.replicas));
  const double hours = core_seconds / 3600;
  fmt::print("core-hours:       {} ({} on one core like this, with {})\n",
             hours < 100 ? fmt::format("{:.3g}", hours) : fmt::format("{:.0f}", hours),
             duration_text(core_seconds), name_of(chosen_instruction_set()));
}

void print_memory(const Machine& machine, const Demand& demand, std::uint32_t threads) {
  const auto root_bytes = [&](std::uint32_t count, double each) {
    return machine.resident_bytes + demand.root_bytes() + demand.rank_bytes(count) + count * each;
  };
  const double fast = root_bytes(demand.useful_threads(threads), demand.sharing_bytes());
  fmt::print("memory per rank:  {} with {} ({} in ranks other than 0)\n", bytes_text(fast),
             counted(threads, "thread"), bytes_text(fast - demand.root_bytes()));
  fmt::print("least memory:     {} with 1 thread and one replica at a time\n",
             bytes_text(root_bytes(1, demand.least_bytes())));
}

void print_array(std::uint32_t shards, const Census& census, double file_bytes,
                 double merge_bytes) {
  if (const auto most = census.most_in_a_shard) {
    fmt::print("shards:           {} of at most {} (--deal whole), about as large together\n",
               shards, counted(*most, "cell"));
  } else {
    fmt::print("shards:           {} with every cell, and up to {} together\n", shards,
               bytes_text(shards * file_bytes));
  }
  fmt::print("merge:            {} of memory\n", bytes_text(merge_bytes));
}

}  // namespace

ExitCode execute(const PlanOptions& options) {
  const Machine machine = inspect_machine();
  const Allocation allocation = share_cores({&machine, 1}, checked_threads(options.threads));
  const std::filesystem::path path = options.experiment;
  const TextFile file = read_text_file(path, experiment_text);
  Census census;
  Experiment experiment = parse_experiment(
      file, options.overrides, {.folder = path.parent_path(), .choice = [&](CellOutlines cells) {
                                  return take_census(cells, options.shards, census);
                                }});
  if (!census.most_in_a_shard) experiment.roster.clear();
  for (const auto& [kind, text] : experiment.notes) tell(kind, text);
  if (options.freeze) write_frozen(*options.freeze, freeze(file, experiment.settings));

  const double part = static_cast<double>(census.most_in_a_shard.value_or(census.cells)) /
                      static_cast<double>(census.cells);
  const Demand demand(experiment, 0, part * census.copies());
  const std::vector<Forecast> forecasts = forecast(experiment);
  print_cells(experiment, demand, forecasts);
  print_totals(experiment, census, forecasts);
  print_memory(machine, demand, allocation.allotments.front().threads);
  if (const double bytes =
          search_bytes(experiment.ensembles, allocation.allotments.front().threads);
      bytes > 0) {
    fmt::print("best seeding:     up to {} on rank 0 before that; its time is not counted above\n",
               bytes_text(bytes));
  }
  const double file_bytes = census.copies() * static_cast<double>(expected_file_bytes(experiment));
  fmt::print("file size:        {} (twice that while a checkpoint is written)\n",
             bytes_text(file_bytes));
  if (options.shards > 1) {
    // It holds one shard beside the sum.
    const double sum_bytes = Demand(experiment, 0, census.copies()).root_bytes();
    print_array(options.shards, census, file_bytes,
                machine.resident_bytes + sum_bytes + demand.root_bytes());
  }
  return ExitCode::done;
}

}  // namespace bassir
