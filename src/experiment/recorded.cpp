#include "experiment/recorded.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "base/checksum.hpp"
#include "base/error.hpp"
#include "base/version.hpp"
#include "engine/method.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

/// The first place that has the very bytes that were read.
fs::path find_input(const InputFile& input, const InputSearch& search) {
  if (search.in_memory.contains(input.path)) return input.path;
  std::vector<std::string> tried;
  std::string changed;
  for (const fs::path& folder : search.folders) {
    for (const fs::path& place :
         {located_in(folder, input.path), folder / fs::path(input.path).filename()}) {
      if (std::count(tried.begin(), tried.end(), place.string()) > 0) continue;
      tried.push_back(place.string());
      std::error_code absent;
      if (!fs::is_regular_file(place, absent)) continue;
      if (checksum(read_bytes(place, TextOptions().max_bytes)) == input.checksum) return place;
      if (changed.empty()) changed = place.string();
    }
  }
  throw InputError(
      changed.empty()
          ? fmt::format("the input file {} is missing: it is not at {}. {}", input.path,
                        fmt::join(tried, " or "), search.advice)
          : fmt::format("the input file {} has changed: {} does not have the checksum {}. {}",
                        input.path, changed, input.checksum, search.advice));
}

/// Release 1.0 took the first two columns of any table that said nothing else.
FileOptions as_release_1_0_read(FileOptions options) {
  if (options.source.empty()) options.source = "1";
  if (options.target.empty()) options.target = "2";
  options.tie = options.missing = "none";
  options.directed = options.directed.value_or(false);
  return options;
}

/// Reads the networks of some cells, and keeps them by their names.
class RecordedNetworks {
 public:
  RecordedNetworks(std::span<const Cell> cells, decltype(Surroundings::read_network) read)
      : read_(std::move(read)) {
    for (const Cell& cell : cells) by_name_[name_in(cell)];
  }

  /// A reading that gives the graph of a cell is right, whatever its options.
  LoadedNetwork read(const FileOptions& options) {
    std::optional<LoadedNetwork> first;
    std::exception_ptr error;
    for (const FileOptions& reading : {options, as_release_1_0_read(options)}) {
      try {
        LoadedNetwork loaded = read_(reading);
        const auto known =
            by_name_.find(canonical_name({.type = NetworkType::given, .given = loaded.network}));
        if (known != by_name_.end()) known->second = loaded.network;
        if (known != by_name_.end()) return loaded;
        if (!first) first = std::move(loaded);
      } catch (const InputError&) {
        if (!error) error = std::current_exception();
      }
    }
    if (!first) std::rethrow_exception(error);
    return *first;
  }

  /// With the exact means of a rates table, which a dataset in Python has rounded.
  CellId id_for(const Cell& cell) const {
    Ensemble ensemble = {cell, {}};
    if (const auto& given = by_name_.at(name_in(cell)))
      set_by_node(ensemble, {given, &given->rates});
    Cell exact = cell;
    exact.rates = ensemble.cell.rates;
    return id_of(exact);
  }

 private:
  static std::string name_in(const Cell& cell) {
    return cell.network.substr(0, cell.network.find(" weight="));
  }

  decltype(Surroundings::read_network) read_;
  std::map<std::string, std::shared_ptr<const GivenNetwork>> by_name_;
};

[[noreturn]] void refuse_unknown(const Cell& cell) {
  throw InputError(
      fmt::format("the recorded experiment does not have the cell {}{}", describe(cell),
                  cell.network.starts_with("file(")
                      ? ". An earlier release may have misread its file; see docs/upgrading.md"
                      : ""));
}

}  // namespace

InputSearch inputs_for(const fs::path& result, const std::optional<std::string>& folder,
                       std::string_view option) {
  const std::string advice = fmt::format("Name the folder that has the original with {}", option);
  if (!folder) return {{result.parent_path(), ""}, advice};
  if (!fs::is_directory(*folder))
    throw InputError(fmt::format("{}: there is no folder {}", option, *folder));
  return {{*folder}, advice};
}

std::vector<Ensemble> recorded_ensembles(const Settings& settings, int stream,
                                         std::span<const Cell> cells, const InputSearch& search,
                                         Surroundings surroundings) {
  if (stream < 1 || stream > stream_version) {
    throw InputError(fmt::format("the replicas are of stream {}, and bassir {} has streams 1 to {}",
                                 stream, program_version(), stream_version));
  }
  std::map<fs::path, fs::path> places;
  for (const InputFile& input : settings.inputs) {
    if (!places.contains(input.path)) places[input.path] = find_input(input, search);
  }
  surroundings.locate = [&](const fs::path& typed) {
    if (!places.contains(typed)) throw InputError("the result has no checksum of this file");
    return places[typed];
  };
  RecordedNetworks networks(cells, surroundings.read_network);
  surroundings.read_network = [&](const FileOptions& options) { return networks.read(options); };
  std::vector<CellId> ids;
  surroundings.choice = [&](CellOutlines all) {
    for (const Cell& cell : cells) ids.push_back(networks.id_for(cell));
    const std::unordered_set<CellId> wanted(ids.begin(), ids.end());
    std::vector<bool> is_wanted;
    for (const CellOutline& cell : all) is_wanted.push_back(wanted.contains(cell.id));
    return is_wanted;
  };
  TextFile text;
  text.name = "experiment_resolved";
  text.text = settings.as_resolved;
  const Experiment experiment = parse_experiment(text, {}, surroundings);
  if (const auto input = changed_input(settings, experiment.settings))
    throw InputError(fmt::format("the input file {} changed while it was read", *input));
  if (experiment.settings.seed != settings.seed)
    throw InputError("the seed is not that of the recorded experiment");

  std::unordered_map<CellId, const Ensemble*> by_id;
  for (const Ensemble& ensemble : experiment.ensembles) by_id[id_of(ensemble.cell)] = &ensemble;
  std::vector<Ensemble> ensembles;
  for (const Cell& cell : cells) {
    const auto found = by_id.find(ids[ensembles.size()]);
    if (found == by_id.end()) refuse_unknown(cell);
    Ensemble& ensemble = ensembles.emplace_back(*found->second);
    if (!cell.times.empty()) ensemble.cell.times = cell.times;
    if (!cell.best.empty()) ensemble.initial_nodes = cell.best.numbers;
    if (stream_of(ensemble) <= stream) continue;
    throw InputError(fmt::format(
        "this build lacks the stream of the cell {}: bassir 1.0 rounded too coarsely for rates so "
        "far apart, and its replicas may be biased. Run it again, into a new file",
        describe(cell)));
  }
  return ensembles;
}

}  // namespace bassir
