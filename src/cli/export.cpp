#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdio>
#include <string_view>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/csv.hpp"
#include "findings/datasets.hpp"
#include "findings/quantities.hpp"
#include "job/console.hpp"
#include "observers/nodes.hpp"
#include "observers/observer.hpp"
#include "results/read.hpp"

namespace bassir {
namespace {

std::string csv_field(const ResultColumn& column, std::size_t index) {
  if (const auto* texts = std::get_if<1>(&column.values)) return csv_text((*texts)[index]);
  return csv_number(std::get<0>(column.values)[index]);
}

std::vector<ResultColumn> csv_columns(bool curves) {
  std::vector<ResultColumn> columns = {{"cell"}};
  // Scripts may know a column by its position, so each release adds its own at the end.
  const auto add = [&](const auto& table, std::initializer_list<Release> releases,
                       bool by_sample = false) {
    for (const auto& row : table) {
      if constexpr (requires { row.in_csv; }) {
        if (!row.in_csv) continue;
      }
      if (std::count(releases.begin(), releases.end(), row.since) > 0)
        columns.push_back({row.name, row.since, by_sample});
    }
  };
  const auto add_quantities = [&](std::initializer_list<Release> releases) {
    curves ? add(curve_quantities(), releases, true) : add(cell_quantities(), releases);
  };
  add(parameters(), {Release::v1_0});
  if (curves) columns.insert(columns.end(), {{"replicas"}, {.name = "t", .by_sample = true}});
  add_quantities({Release::v1_0, Release::v1_1});
  add(parameters(), {Release::v1_1});
  for (const Release release : {Release::v1_2, Release::next}) {
    add(parameters(), {release});
    add_quantities({release});
    for (const ObserverEntry* observer : observers) {
      for (const Array& array : observer->estimates) {
        const bool is_in_root = array.path.find('/') == array.path.npos;
        if (observer->since == release && is_in_root && array.has(sample_axis) == curves)
          columns.push_back({array.path, release, curves});
      }
    }
  }
  return columns;
}

/// Takes the fields of a row.
using Print = const std::function<void(const std::string&)>&;

/// A table with several rows for each cell.
struct LongTable {
  bool (*is_in)(const Result& result);
  Release since;
  std::string_view content, example;  ///< for a result that lacks it
  std::string_view columns;
  void (&rows)(const Result& result, std::size_t cell, Print print);
};

void node_rows(const Result& result, std::size_t i, Print print) {
  const Cell& cell = result.cells[i];
  const NodeTable& nodes = *result.nodes[i];
  const MeanCurve f = estimate_nodes(cell, result.tallies[i]);
  for (std::size_t j = 0, at = 0; j < cell.M; ++j) {
    const std::string label = csv_text(nodes.label(j));
    for (const double t : cell.node_times) {
      print(fmt::format("{},{},{},{},{}", label, nodes.k[j], t, csv_number(f.mean[at]),
                        csv_number(f.sem[at])));
      ++at;
    }
  }
}

void segment_rows(const Result& result, std::size_t i, Print print) {
  const Cell& cell = result.cells[i];
  const auto f = segments_observer.estimate(cell, result.tallies[i]);
  for (std::size_t at = 0; at < f[0].size(); ++at) {
    const std::size_t segment = at / cell.times.size();
    print(fmt::format("{},{},{},{},{}", csv_text(cell.segments()[segment].name),
                      cell.segment_nodes[segment], cell.times[at % cell.times.size()],
                      csv_number(f[0][at]), csv_number(f[1][at])));
  }
}

void size_rows(const Result& result, std::size_t i, Print print) {
  const std::vector<double>& times = result.cells[i].size_times;
  const std::vector<std::uint64_t> replicas = result.tallies[i][size_counts].totals<1>();
  for (std::size_t time = 0; time < times.size(); ++time) {
    for (std::size_t size = 0; size <= result.cells[i].M; ++size)
      print(fmt::format("{},{},{}", times[time], size,
                        replicas.empty() ? 0 : replicas[size * times.size() + time]));
  }
}

void seed_rows(const Result& result, std::size_t i, Print print) {
  const BestNodes& best = result.cells[i].best;
  for (std::size_t n = 0; n < best.labels.size(); ++n) {
    print(fmt::format("{},{},{},{}", n, csv_text(best.labels[n]), result.cells[i].deadline,
                      best.guarantee));
  }
}

template <const ObserverEntry& observer>
bool has_sums_of(const Result& result) {
  return observer.is_stored(result.cells);
}

bool has_seeds(const Result& result) { return seed_axis.longest_in(result.cells) > 0; }

void print_long(const std::string& path, const LongTable& table) {
  const Result result = read_result(path);
  if (!table.is_in(result)) {
    throw InputError(
        fmt::format("{} has no {}; its experiment needs {}", path, table.content, table.example));
  }
  for (const std::string& caveat : caveats_of(path, result)) tell("warning", caveat);
  // Parameters that came after the table's own columns follow them.
  const auto with_parameters = [&](bool are_later, const auto& text_for) {
    std::string text;
    for (const Parameter& parameter : parameters()) {
      if ((parameter.since > table.since) == are_later) text += ',' + text_for(parameter);
    }
    return text;
  };
  const auto name = [](const Parameter& parameter) { return std::string(parameter.name); };
  fmt::print("cell{},{}{}\n", with_parameters(false, name), table.columns,
             with_parameters(true, name));
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    const auto field = [&](const Parameter& parameter) {
      const Value value = parameter.of(result.cells[i]);
      const auto* number = std::get_if<double>(&value);
      return number ? csv_number(*number) : csv_text(text_of(value, 0));
    };
    const std::string start = with_parameters(false, field), end = with_parameters(true, field);
    table.rows(result, i,
               [&](const std::string& row) { fmt::print("{}{},{}{}\n", i, start, row, end); });
  }
}

}  // namespace

ExitCode execute(const ExportOptions& options) {
  const auto long_tables = std::to_array<std::pair<bool, LongTable>>({
      {options.nodes,
       {has_sums_of<nodes_observer>, nodes_observer.since, "results for single nodes",
        "a key such as node_times: [10, 40]", "node,k,t,f_mean,f_sem", node_rows}},
      {options.segments,
       {has_sums_of<segments_observer>, segments_observer.since, "segments",
        "the key `population` in its grid", "segment,nodes,t,f_mean,f_sem", segment_rows}},
      {options.sizes,
       {has_sums_of<sizes_observer>, sizes_observer.since, "sizes",
        "a key such as size_times: [40]", "t,size,replicas", size_rows}},
      {options.seeds,
       {has_seeds, Release::v1_2, "best initial adopters", "`seeding: best` in its grid",
        "seed,label,deadline,guarantee", seed_rows}},
  });
  for (const auto& [is_asked, table] : long_tables) {
    if (!is_asked) continue;
    print_long(options.result, table);
    return ExitCode::done;
  }
  const ResultTable table = read_result_table(options.result, csv_columns(options.curves));
  for (const std::string& caveat : table.caveats) tell("warning", caveat);
  std::vector<std::string> fields;
  for (const ResultColumn& column : table.columns) fields.emplace_back(column.name);
  fmt::print("{}\n", fmt::join(fields, ","));
  const std::size_t rows_per_cell = options.curves ? table.samples : 1;
  for (std::size_t row = 0; row < table.cells * rows_per_cell; ++row) {
    for (std::size_t n = 0; n < fields.size(); ++n) {
      const ResultColumn& column = table.columns[n];
      if (!column.by_sample && row % rows_per_cell > 0) continue;
      fields[n] = csv_field(column, column.by_sample ? row : row / rows_per_cell);
    }
    fmt::print("{}\n", fmt::join(fields, ","));
  }
  return ExitCode::done;
}

}  // namespace bassir
