#include "experiment/cells.hpp"

#include <fmt/format.h>

#include <string>
#include <unordered_map>

#include "base/error.hpp"
#include "base/stop.hpp"
#include "network/catalog.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr std::size_t moves_shown = 6;

class Expansion {
 public:
  Expansion(const Common& common, SampleTimes& times, Notes& notes)
      : common_(common), times_(times), notes_(notes) {}

  void add_grid(const Grid& grid) {
    has_mattered_.assign(parameters().size(), false);
    for (const NetworkChoice& network : grid.networks) add_network(grid, network);
    for (std::size_t n = 0; n < parameters().size(); ++n) {
      const auto field = grid.field.find(parameters()[n].name);
      if (!field || has_mattered_[n]) continue;
      notes_.warn(field->say(fmt::format("changes nothing, since it needs a cell in which {}",
                                         parameters()[n].matters_if)));
    }
  }

  std::vector<Ensemble> take() { return std::move(ensembles_); }

 private:
  void add_network(const Grid& grid, const NetworkChoice& network) {
    claim_label(network);
    const Field size_field = grid.field.find("M").value_or(grid.field);
    if (settles(network.spec, "M")) {
      Ensemble ensemble = sized(network, network.spec.given->graph.M, network.field);
      add_cells(grid, network, ensemble);
      return;
    }
    std::string moves;
    std::size_t moved = 0;
    for (const double size : grid.values[1]) {
      const auto M = static_cast<std::uint64_t>(size);
      Ensemble ensemble = sized(network, M, size_field);
      add_cells(grid, network, ensemble);
      if (ensemble.cell.M == M || ++moved > moves_shown) continue;
      moves += fmt::format("{}{} to {} = {}", moved == 1 ? "" : ", ", M, ensemble.cell.M,
                           entry_of(network.spec).size(network.spec, M).form);
    }
    if (moved > moves_shown) moves += fmt::format(", and {} more", moved - moves_shown);
    if (moved == 0) return;
    notes_.add(size_field.say(fmt::format("for {}, M moves to the nearest whole {}: {}",
                                          in_quotes(network.label),
                                          entry_of(base_of(network.spec)).word, moves)));
  }

  void claim_label(const NetworkChoice& network) {
    const std::string name = canonical_name(network.spec);
    const std::string& owner = owners_.emplace(network.label, name).first->second;
    if (owner == name) return;
    network.field.fail(
        fmt::format("two different networks have the label {}; expected a name of its own for each",
                    in_quotes(network.label)));
  }

  Ensemble sized(const NetworkChoice& network, std::uint64_t M, const Field& blamed) const {
    Ensemble ensemble = common_.ensemble;
    ensemble.network = network.spec;
    ensemble.cell.label = network.label;
    try {
      set_network(ensemble.cell, network.spec, M, common_.resample_network);
    } catch (const InputError& error) {
      blamed.fail(error.what());
    }
    if (ensemble.cell.sampling != common_.ensemble.cell.sampling) {
      notes_.add(network.field.say(fmt::format(
          "{} is sampled independently, since the complete network's engines cannot stratify",
          in_quotes(network.label))));
    }
    return ensemble;
  }

  /// Goes through the values of the parameters from that position on, the first after M.
  void add_cells(const Grid& grid, const NetworkChoice& network, Ensemble& ensemble,
                 std::size_t position = 2) {
    if (position == parameters().size()) return add_cell(grid, network, ensemble);
    const Parameter& parameter = parameters()[position];
    if (grid.values[position].empty() || settles(network.spec, parameter.name)) {
      return add_cells(grid, network, ensemble, position + 1);
    }
    for (const double value : grid.values[position]) {
      parameter.set(ensemble.cell, value);
      add_cells(grid, network, ensemble, position + 1);
    }
  }

  void add_cell(const Grid& grid, const NetworkChoice& network, Ensemble ensemble) {
    throw_if_stopped(common_.stop);
    try {
      finish_ensemble(ensemble);
    } catch (const KeyError& error) {
      const auto blamed =
          error.key == "node_times" ? common_.node_times : grid.field.find(error.key);
      blamed.value_or(grid.field)
          .fail(fmt::format("for {}, {}", in_quotes(network.label), error.what()));
    }
    for (std::size_t n = 0; n < parameters().size(); ++n) {
      if (parameters()[n].matters_to(ensemble.cell)) has_mattered_[n] = true;
    }
    const auto [found, is_new] = positions_.emplace(cell_key(ensemble.cell), ensembles_.size());
    if (is_new) {
      ensemble.cell.times = times_.of(ensemble.cell.rates, grid.field);
      ensembles_.push_back(std::move(ensemble));
    } else if (const std::string& kept = ensembles_[found->second].cell.label;
               kept != network.label) {
      notes_.add(network.field.say(
          fmt::format("{0} is the same network as {1}; the cells that they share run once, as {1}",
                      in_quotes(network.label), in_quotes(kept))));
    }
  }

  const Common& common_;
  SampleTimes& times_;
  Notes& notes_;
  std::vector<Ensemble> ensembles_;
  std::vector<bool> has_mattered_;  // by parameter, to some cell of this grid
  std::unordered_map<std::string, std::size_t> positions_;  // by `cell_key`
  std::unordered_map<std::string, std::string> owners_;     // the network that has each label
};

}  // namespace

std::vector<Ensemble> expand(const std::vector<Grid>& grids, const Common& common,
                             SampleTimes& times, Notes& notes) {
  Expansion expansion(common, times, notes);
  for (const Grid& grid : grids) expansion.add_grid(grid);
  return expansion.take();
}

}  // namespace bassir
