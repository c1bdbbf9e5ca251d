#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "experiment/listing.hpp"
#include "experiment/notes.hpp"
#include "network/ensemble.hpp"

namespace bassir {

/// The keys of an experiment, those of the observers among them.
std::vector<std::string_view> top_keys();

/// A cell runs until its largest `f_sem` is at most this, or it has `max_replicas`.
struct Precision {
  double f_sem = 0;
  std::uint64_t max_replicas = 0;

  bool operator==(const Precision&) const = default;
};

/// A network file or rates table that the experiment read.
struct InputFile {
  std::string path;      ///< as the experiment gives it
  std::string checksum;  ///< of its bytes
  std::string summary;   ///< what was read from it

  bool operator==(const InputFile&) const = default;
};

/// All of an experiment but its cells.
struct Settings {
  std::uint64_t seed = 1;
  std::uint64_t replicas = 0;  ///< per cell; with `precision`, the minimum
  std::optional<Precision> precision;
  std::string as_given;     ///< the file's text, with any overrides in comments after it
  std::string as_resolved;  ///< YAML with every default, range and override spelled out
  std::vector<InputFile> inputs;
  std::string baseline = {};  ///< the keys that it names, with spaces between; may be empty

  std::uint64_t most_replicas() const { return precision ? precision->max_replicas : replicas; }
  bool operator==(const Settings&) const = default;
};

/// The path of an input file that both have read, and whose bytes differ.
std::optional<std::string> changed_input(const Settings& one, const Settings& other);

struct Experiment {
  Settings settings;
  /// In grid order, no two with one `cell_key`, and all with the same number of times.
  std::vector<Ensemble> ensembles;
  std::vector<Note> notes;  ///< for the user: a size that moved, what a file held, warnings
  std::vector<CellId> roster =
      {};  ///< every cell of the grid, if the ensembles are a choice of them
};

/// Says which cells to make. The others are validated, but take neither their memory nor their
/// time.
using CellFilter = std::function<std::vector<bool>(CellOutlines)>;

/// Throws `KeyError` if a result would have too many values of nodes, sizes or segments. `any` is a
/// cell with the times of the first two.
void check_recorded(const Cell& any, std::size_t cells, std::uint32_t largest_M,
                    std::size_t most_segments, std::size_t samples);

/// Reads and validates all of it, network files included. `overrides` are KEY=VALUE, as given to
/// --set. Throws `InputError`.
Experiment load_experiment(const std::filesystem::path& path,
                           const std::vector<std::string>& overrides = {},
                           const CellFilter& choice = {});

}  // namespace bassir
