#include <algorithm>

#include "results/layout.hpp"

namespace bassir {
namespace {

/// Calls `visit(name, long_name, place)` for each coordinate of a cell but its times.
template <class Visit>
void each_parameter(Visit visit) {
  const auto rate = [](double Rates::*member) {
    return [member](auto& cell) -> auto& { return cell.rates.*member; };
  };
  visit("network", "network", &Cell::label);
  visit("M", "number of nodes", &Cell::M);
  visit("p", "rate of external adoption", rate(&Rates::p));
  visit("q", "rate of internal adoption", rate(&Rates::q));
  visit("r", "rate of recovery", rate(&Rates::r));
  visit("r_nl", "rate of nonlinear recovery", rate(&Rates::r_nl));
  visit(
      "eta", "level of heterogeneity", [](auto& cell) -> auto& { return cell.heterogeneity.eta; });
}

template <class Visit>
void each_detail(Visit visit) {
  const auto varies = [](bool Heterogeneity::*member) {
    return [member](auto& cell) -> auto& { return cell.heterogeneity.*member; };
  };
  visit("network_definition", "type and options of the network", &Cell::network);
  visit("network_redrawn", "1 if drawn afresh for each 16 replicas", &Cell::network_redrawn);
  visit("weighted", "1 if the network is weighted", &Cell::weighted);
  visit("own_rates", "1 if a table gives rates node by node", &Cell::own_rates);
  visit("rates_redrawn", "1 if rates are drawn afresh for each replica", &Cell::rates_redrawn);
  visit("eta_in_p", "1 if heterogeneity applies to p", varies(&Heterogeneity::in_p));
  visit("eta_in_q", "1 if heterogeneity applies to q", varies(&Heterogeneity::in_q));
  visit("eta_in_r", "1 if heterogeneity applies to r", varies(&Heterogeneity::in_r));
}

Distribution distribution_named(const std::string& name) {
  const auto* found = std::find(distribution_names.begin(), distribution_names.end(), name);
  if (found == distribution_names.end()) throw hdf5::Error("a distribution is unknown");
  return static_cast<Distribution>(found - distribution_names.begin());
}

}  // namespace

void write_cells(hdf5::OutputGroup& root, const Axes& axes, const std::vector<Cell>& cells) {
  const auto write = [&](const char* name, const char* long_name, auto get) {
    root.column(name, long_name, axes.cell, cells, get);
  };
  each_parameter(write);
  hdf5::RowWriter times = root.rows<double>({"t", "time", {&axes.cell, &axes.sample}});
  for (const Cell& cell : cells) times.add(cell.times);

  root.set_coordinates("network M p q r r_nl eta", "t");
  each_detail(write);
  write("distribution", "distribution of heterogeneous rates", [](const Cell& cell) {
    return distribution_names.at(static_cast<std::size_t>(cell.heterogeneity.distribution));
  });
}

std::vector<Cell> read_cells_without_times(const hdf5::InputFile& file) {
  std::vector<Cell> cells(file.size("cell"));
  const auto read = [&](const char* name, const char*, auto place) {
    file.column(name, cells, place);
  };
  each_parameter(read);
  each_detail(read);
  const auto& distributions = file.strings("distribution", cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    cells[i].heterogeneity.distribution = distribution_named(distributions[i]);
  }
  return cells;
}

void read_times(const hdf5::InputFile& file, std::vector<Cell>& cells) {
  hdf5::RowReader times = file.rows<double>("t", {cells.size(), file.size("sample")});
  for (Cell& cell : cells) cell.times = times.next<double>();
}

}  // namespace bassir
