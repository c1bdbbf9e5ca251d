#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "forecast/forecast.hpp"
#include "host/cores.hpp"
#include "job/console.hpp"
#include "model/parameters.hpp"
#include "results/writer.hpp"
#include "schedule/memory.hpp"
#include "text/units.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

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
    for (std::size_t i = 0; i < lines.size(); ++i) {
      lines[i] += lines[i].empty() ? fmt::format("{:<{}}", entries[i], longest)
                                   : fmt::format(" {:>{}}", entries[i], parameter.column_width);
    }
  }
  constexpr const char* row = "{} {:>10} {:>12} {:>13}\n";
  fmt::print(row, lines[0], "replicas", "core time", "thread memory");
  for (std::size_t i = 0; i < cells.size(); ++i) {
    fmt::print(row, lines[i + 1], forecasts[i].replicas, duration_text(forecasts[i].core_seconds),
               bytes_text(static_cast<double>(demand.costs()[i].fast_bytes)));
  }
}

void print_totals(const Experiment& experiment, const std::vector<Forecast>& forecasts) {
  Forecast total;
  for (const Forecast& cell : forecasts) {
    total = {total.replicas + cell.replicas, total.core_seconds + cell.core_seconds};
  }
  fmt::print("\ncells:            {}\n", forecasts.size());
  fmt::print("replicas:         {}{}\n", total.replicas,
             experiment.settings.precision ? ", going by the spread in a short trial" : "");
  const double hours = total.core_seconds / 3600;
  fmt::print("core-hours:       {} ({} on one core like this, with {})\n",
             hours < 100 ? fmt::format("{:.3g}", hours) : fmt::format("{:.0f}", hours),
             duration_text(total.core_seconds), name_of(chosen_instruction_set()));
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

}  // namespace

ExitCode execute(const PlanOptions& options) {
  const Machine machine = inspect_machine();
  const Allocation allocation = share_cores({&machine, 1}, checked_threads(options.threads));
  const Experiment experiment = load_experiment(options.experiment, options.overrides);
  for (const auto& [kind, text] : experiment.notes) tell(kind, text);

  const Demand demand(experiment);
  const std::vector<Forecast> forecasts = forecast(experiment);
  print_cells(experiment, demand, forecasts);
  print_totals(experiment, forecasts);
  print_memory(machine, demand, allocation.allotments.front().threads);
  fmt::print("file size:        {} (twice that while a checkpoint is written)\n",
             bytes_text(static_cast<double>(expected_file_bytes(experiment))));
  return ExitCode::done;
}

}  // namespace bassir
