#include "experiment/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <unordered_map>

#include "base/checksum.hpp"
#include "base/error.hpp"
#include "base/stop.hpp"
#include "engine/support.hpp"
#include "experiment/baseline.hpp"
#include "experiment/limits.hpp"
#include "experiment/named_checks.hpp"
#include "experiment/series.hpp"
#include "network/catalog.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr std::size_t moves_shown = 6;
constexpr std::size_t first_after_size = 2;  // of `parameters()`

/// The cells of one network at one size in one grid, numbered with the last parameter fastest.
struct Slab {
  const Grid* grid;
  const NetworkChoice* network;
  SampleTimes* times;
  Ensemble sized;
  std::vector<std::size_t> varied = {};  ///< positions in `parameters()`
  std::size_t size = 1;
  /// Like `sized`, for the baselines of these cells; absent if there can be none.
  std::optional<Ensemble> sized_baseline = {};

  void finish(Ensemble& ensemble) const {
    finish_ensemble(ensemble);
    Cell& cell = ensemble.cell;
    if (cell.seeding == Seeding::best && cell.deadline == 0)
      cell.deadline = times->of(cell, grid->field).back();
  }

  /// It has no times yet. Throws `KeyError`.
  Ensemble at(std::size_t number) const {
    Ensemble ensemble = sized;
    std::size_t step = size;
    for (const std::size_t position : varied) {
      const std::size_t count = grid->values[position].size();
      step /= count;
      grid->set(ensemble.cell, position, number / step % count);
    }
    finish(ensemble);
    return ensemble;
  }

  /// The cell with the baseline's values in place of its own, if that has a meaning.
  std::optional<Cell> baseline_of(std::size_t number, const Grid& baseline) const {
    if (!sized_baseline) return std::nullopt;
    Ensemble ensemble = *sized_baseline;
    for (std::size_t position = first_after_size, step = size; position < parameters().size();
         ++position) {
      const std::size_t count = grid->values[position].size();
      const bool is_varied = std::binary_search(varied.begin(), varied.end(), position);
      step /= is_varied ? count : 1;
      const bool is_named = !baseline.values[position].empty();
      if (settles(ensemble.network, parameters()[position].name)) {
        if (is_named) return std::nullopt;
      } else if (is_named) {
        baseline.set(ensemble.cell, position, 0);
      } else if (is_varied || count == 1) {
        grid->set(ensemble.cell, position, number / step % count);
      } else if (count > 1) {
        return std::nullopt;  // its own network settles this key, so no value is the same
      }
    }
    // Named adopters are compared with as many others, unless the baseline says how many.
    const auto names = [&](std::string_view key) { return baseline.field.find(key).has_value(); };
    if (Cell& cell = ensemble.cell;
        cell.adopters.parts && (names("initial") || names("seeding")) && !names("adopters")) {
      if (!names("initial"))
        cell.initial = static_cast<std::uint32_t>(cell.adopters.content().labels.size());
      cell.adopters = {};
    }
    try {
      finish(ensemble);
    } catch (const KeyError&) {
      return std::nullopt;
    }
    return ensemble.cell;
  }
};

struct FingerprintHash {
  std::size_t operator()(const Fingerprint& fingerprint) const { return fingerprint[0]; }
};

/// Validates and lists the cells. Each takes a few words until it is made.
class Expansion {
 public:
  Expansion(const Common& common, SampleTimes& times, Notes& notes)
      : common_(common), times_(times), notes_(notes) {}

  void add_grid(const Grid& grid) {
    has_mattered_.assign(parameters().size(), false);
    has_repeats_.clear();
    named_checks_.claim_labels(grid, notes_);
    std::vector<Value> labels;
    for (const NetworkChoice& network : grid.networks) {
      add_network(grid, network);
      note_idle_column(grid, network, notes_);
      labels.emplace_back(network.label);
    }
    note_repeats(grid, "network", labels);
    for (std::size_t n = 0; n < parameters().size(); ++n) {
      const auto field = grid.field.find(parameters()[n].name);
      if (!field || has_mattered_[n] || parameters()[n].is_named()) continue;
      notes_.warn(field->say(fmt::format("changes nothing, since it needs a cell in which {}",
                                         parameters()[n].matters_if)));
    }
  }

  std::vector<CellOutline>& listing() { return listing_; }
  std::span<const CellId> baselines() const { return baselines_; }
  std::size_t most_best() const { return most_best_; }
  std::size_t most_segments() const { return most_segments_; }

  Ensemble make(std::size_t cell) const {
    throw_if_stopped(common_.stop);
    const auto [slab, number] = places_[cell];
    Ensemble ensemble = slabs_[slab].at(number);
    ensemble.cell.times = times_.of(ensemble.cell, slabs_[slab].grid->field);
    if (common_.baseline) ensemble.cell.baseline = baselines_[cell];
    return ensemble;
  }

 private:
  void add_network(const Grid& grid, const NetworkChoice& network) {
    claim_label(network);
    const Field size_field = grid.field.find("M").value_or(grid.field);
    if (settles(network.spec, "M")) {
      const std::uint32_t M = network.spec.given->graph.M;
      const std::vector<double>& of_others = grid.values[1];
      return add_size(grid, network, sized(network, M, network.field),
                      of_others.size() == 1 ? std::llround(of_others[0]) : M);
    }
    std::string moves;
    std::size_t moved = 0;
    std::vector<Value> sizes;
    for (const double size : grid.values[1]) {
      const auto M = static_cast<std::uint64_t>(size);
      const Ensemble ensemble = sized(network, M, size_field);
      add_size(grid, network, ensemble, M);
      sizes.emplace_back(std::int64_t{ensemble.cell.M});
      if (ensemble.cell.M == M || ++moved > moves_shown) continue;
      moves += fmt::format("{}{} to {} = {}", moved == 1 ? "" : ", ", M, ensemble.cell.M,
                           entry_of(network.spec).size(network.spec, M).form);
    }
    note_repeats(grid, "M", sizes, " for " + in_quotes(network.label));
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
      set_network(ensemble, M, common_.resample_network);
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

  /// `M` is as it was asked for, since another network may move it elsewhere.
  std::optional<Ensemble> sized_baseline(const NetworkChoice& own, std::uint64_t M) const {
    if (!common_.baseline) return std::nullopt;
    const Grid& baseline = *common_.baseline;
    Ensemble ensemble = common_.ensemble;
    ensemble.network = (baseline.networks.empty() ? own : baseline.networks[0]).spec;
    if (const auto& given = ensemble.network.given) M = given->graph.M;
    try {
      set_network(ensemble, baseline.values[1].empty() ? M : std::llround(baseline.values[1][0]),
                  common_.resample_network);
    } catch (const InputError&) {
      return std::nullopt;
    }
    return ensemble;
  }

  void add_baseline(const Grid& baseline, const Cell& cell, std::size_t number) {
    const std::optional<Cell> other = slabs_.back().baseline_of(number, baseline);
    baselines_.push_back(other ? id_of(*other) : 0);
    if (other) note_loose_pair(baseline, cell, *other, times_.are_automatic(), notes_);
  }

  /// `values` are what the cells get for the key's values. One note for a key of a grid will do.
  void note_repeats(const Grid& grid, std::string_view key, const std::vector<Value>& values,
                    std::string_view where = "") {
    std::map<Value, std::size_t> numbers;
    for (std::size_t i = 0; i < values.size() && !has_repeats_.contains(key); ++i) {
      const auto [first, is_new] = numbers.emplace(values[i], i + 1);
      if (is_new) continue;
      has_repeats_.insert(key);
      note_misalignment(grid.field.find(key).value_or(grid.field),
                        fmt::format("values {} and {} both give {} = {}{}; a cell runs once",
                                    first->second, i + 1, key, text_of(values[i], 12), where),
                        notes_);
    }
  }

  /// The cells of one network at one size.
  void add_size(const Grid& grid, const NetworkChoice& network, const Ensemble& ensemble,
                std::uint64_t asked_M) {
    Slab& slab = slabs_.emplace_back(Slab{&grid, &network, &times_, ensemble});
    slab.sized_baseline = sized_baseline(network, asked_M);
    Cell cell = ensemble.cell;
    for (std::size_t n = first_after_size; n < parameters().size(); ++n) {
      const Parameter& parameter = parameters()[n];
      if (grid.values[n].empty() || settles(network.spec, parameter.name)) continue;
      slab.varied.push_back(n);
      slab.size *= grid.values[n].size();
      std::vector<Value> values;
      for (std::size_t i = 0; i < grid.values[n].size(); ++i) {
        grid.set(cell, n, i);
        values.push_back(parameter.of(cell));
      }
      const bool depends_on_size = parameter.domain && parameter.domain(cell).or_fraction;
      note_repeats(grid, parameter.name, values,
                   depends_on_size
                       ? fmt::format(" for {} at M = {}", in_quotes(network.label), cell.M)
                       : "");
    }
    const auto numbered =
        network_numbers_.try_emplace({ensemble.cell.network, ensemble.cell.M},
                                     static_cast<std::uint32_t>(network_numbers_.size()));
    for (std::size_t n = 0; n < slab.size; ++n) add_cell(grid, network, n, numbered.first->second);
  }

  void note_deadline(const Grid& grid, const Cell& cell) {
    if (cell.seeding != Seeding::best) return;
    most_best_ = std::max<std::size_t>(most_best_, cell.initial);
    if (cell.deadline <= std::max(cell.last_time(), times_.of(cell, grid.field).back())) return;
    notes_.warn(common_.root.need("deadline", "")
                    .say("it is after the last sample time, so the result will not show the gain"));
  }

  void add_cell(const Grid& grid, const NetworkChoice& network, std::size_t number,
                std::uint32_t network_number) {
    throw_if_stopped(common_.stop);
    Ensemble ensemble;
    try {
      ensemble = slabs_.back().at(number);
      if (!is_always_supported(ensemble)) {
        ensemble.cell.times = times_.of(ensemble.cell, grid.field);
        method_of(ensemble);
      }
    } catch (const KeyError& error) {
      const auto blamed =
          common_.root.find(error.key) ? common_.root.find(error.key) : grid.field.find(error.key);
      blamed.value_or(grid.field)
          .fail(fmt::format("for {}, {}", in_quotes(network.label), error.what()));
    }
    for (std::size_t n = 0; n < parameters().size(); ++n) {
      if (parameters()[n].matters_to(ensemble.cell)) has_mattered_[n] = true;
    }
    note_idle_values(grid, ensemble.cell, notes_);
    note_deadline(grid, ensemble.cell);
    if (!ensemble.cell.may_adopt_by(2 * largest_scale)) {
      notes_.warn(
          grid.field.say("nobody ever adopts in the cells with p = 0 and no initial adopter; to "
                         "start an outbreak, set `initial`"));
    }
    const auto [found, is_new] =
        slab_of_.try_emplace(fingerprint_of(cell_key(ensemble.cell)), slabs_.size() - 1);
    if (is_new) {
      named_checks_.count_definitions(grid, ensemble.cell);
      times_.check(ensemble.cell, grid.field);
      listing_.push_back({found->first[0], network_number, ensemble.cell.M, weight_of(ensemble)});
      places_.emplace_back(found->second, number);
      most_segments_ = std::max(most_segments_, ensemble.cell.segments().size());
      if (common_.baseline) add_baseline(*common_.baseline, ensemble.cell, number);
    } else if (const std::string& kept = slabs_[found->second].network->label;
               kept != network.label) {
      notes_.add(network.field.say(
          fmt::format("{0} is the same network as {1}; the cells that they share run once, as {1}",
                      in_quotes(network.label), in_quotes(kept))));
    }
  }

  const Common& common_;
  SampleTimes& times_;
  Notes& notes_;
  NamedChecks named_checks_;
  std::vector<Slab> slabs_;
  std::vector<CellOutline> listing_;
  std::vector<CellId> baselines_;  // of each cell, if the experiment names one; 0 for none
  std::size_t most_segments_ = 0;
  std::size_t most_best_ = 0;  // of the cells' initial adopters with `seeding: best`
  std::vector<std::pair<std::uint32_t, std::uint32_t>> places_;  // each cell's slab and number
  std::map<std::pair<std::string, std::uint32_t>, std::uint32_t> network_numbers_;
  std::vector<bool> has_mattered_;  // by parameter, to some cell of this grid
  std::unordered_map<Fingerprint, std::size_t, FingerprintHash> slab_of_;  // by `cell_key`
  std::unordered_map<std::string, std::string> owners_;  // the network that has each label
  std::set<std::string_view> has_repeats_;  // the keys of this grid that have their note
};

}  // namespace

void expand(const std::vector<Grid>& grids, const Common& common, SampleTimes& times,
            const CellFilter& choice, Notes& notes, Experiment& experiment) {
  Expansion expansion(common, times, notes);
  for (const Grid& grid : grids) expansion.add_grid(grid);
  if (const auto deadline = common.root.find("deadline"); deadline && expansion.most_best() == 0)
    notes.warn(deadline->say("changes nothing, since it needs a cell with `seeding: best`"));
  std::vector<CellOutline>& cells = expansion.listing();
  std::uint32_t largest_M = 0;
  for (const CellOutline& cell : cells) largest_M = std::max(largest_M, cell.M);
  try {
    check_recorded(common.ensemble.cell, cells.size(), largest_M, expansion.most_segments(),
                   times.count());
  } catch (const KeyError& error) {
    common.root.find(error.key).value_or(grids[0].field).fail(error.what());
  }
  if (cells.size() * expansion.most_best() > limits::samples) {
    grids[0].field.fail(fmt::format("{} x {} to choose are more than {}, the limit; split the grid",
                                    counted(cells.size(), "cell"),
                                    counted(expansion.most_best(), "node"), limits::samples));
  }
  if (common.baseline) check_baselines(*common.baseline, cells, expansion.baselines(), notes);
  std::vector<bool> is_wanted(cells.size(), true);
  if (choice) {
    if (experiment.settings.precision) hedge_weights(cells);
    is_wanted = choice(cells);
    for (const CellOutline& cell : cells) experiment.roster.push_back(cell.id);
  }
  experiment.ensembles.reserve(std::count(is_wanted.begin(), is_wanted.end(), true));
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (is_wanted[i]) experiment.ensembles.push_back(expansion.make(i));
  }
}

}  // namespace bassir
