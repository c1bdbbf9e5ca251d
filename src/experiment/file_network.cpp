#include "experiment/file_network.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "base/error.hpp"
#include "experiment/yaml_text.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

// Reads each option that the map has into its member, and spells it out.
struct OptionReader {
  const Field& map;
  std::string& spelled;

  template <typename Member>
  void text(std::string_view key, Member& member, std::string_view what) const {
    const auto field = map.find(key);
    if (!field) return;
    const std::string typed = field->text(what);
    member = typed;
    spelled += fmt::format(", {}: {}", key, yaml_quoted(typed));
  }

  void flag(std::string_view key, std::optional<bool>& member) const {
    if (const auto field = map.find(key)) member = field->flag();
    if (member) spelled += fmt::format(", {}: {}", key, *member);
  }

  template <typename Enum>
  void choice(std::string_view key, std::optional<Enum>& member, Words names) const {
    if (const auto field = map.find(key)) member = static_cast<Enum>(field->choice(names));
    if (member) spelled += fmt::format(", {}: {}", key, names[static_cast<std::size_t>(*member)]);
  }

  void count(std::string_view key, std::optional<std::uint64_t>& member) const {
    if (const auto field = map.find(key)) member = field->count(0, max_edges);
    if (member) spelled += fmt::format(", {}: {}", key, *member);
  }
};

FileOptions read_options(const Field& map, std::string& spelled) {
  const OptionReader read = {map, spelled};
  FileOptions options;
  std::optional<bool> reverse = options.reverse;
  std::optional<bool> weighted = options.weighted;
  std::optional<Component> component = options.component;
  map.need("path", "the network's file, as in {type: file, path: edges.csv}");
  read.text("path", options.path, "a path");
  read.choice("format", options.format, file_format_names);
  read.flag("directed", options.directed);
  read.flag("reverse", reverse);
  read.flag("weighted", weighted);
  read.choice("component", component, component_names);
  read.text("rates", options.rates, "the path of a table");
  read.flag("header", options.header);
  read.count("skip", options.skip);
  read.choice("separator", options.separator, separator_names);
  read.text("source", options.source, "a column's name or number");
  read.text("target", options.target, "a column's name or number");
  read.text("weight", options.weight, "a column's name or number");
  read.flag("bipartite", options.bipartite);
  read.choice("repeats", options.repeats, repeats_names);
  read.choice("node_names", options.node_names, node_names_names);
  read.choice("decimal", options.decimal, decimal_names);
  read.text("encoding", options.encoding, "an encoding such as windows-1251");
  options.reverse = *reverse;
  options.weighted = *weighted;
  options.component = *component;
  return options;
}

fs::path located_in(const fs::path& folder, const fs::path& typed) {
  if (typed.empty()) return typed;
  if (!typed.native().starts_with("~/")) return folder / typed;
  const char* const home = std::getenv("HOME");
  if (home == nullptr) throw InputError("a path starts with ~, but HOME is not set");
  return home + typed.native().substr(1);
}

}  // namespace

Words file_keys() {
  static constexpr std::array<std::string_view, 18> keys = {
      "path",   "format",    "directed", "reverse",    "weighted", "component",
      "rates",  "header",    "skip",     "separator",  "source",   "target",
      "weight", "bipartite", "repeats",  "node_names", "decimal",  "encoding"};
  return keys;
}

std::shared_ptr<const GivenNetwork> NetworkFiles::read(const Field& field, std::string& spelled) {
  const FileOptions typed = read_options(field, spelled);
  try {
    return load(typed);
  } catch (const InputError& error) {
    field.fail(error.what());
  }
}

std::shared_ptr<const GivenNetwork> NetworkFiles::load(const FileOptions& typed) {
  FileOptions options = typed;
  options.path = located_in(surroundings_.folder, typed.path);
  options.rates = located_in(surroundings_.folder, typed.rates);
  for (const auto& [known, network] : loaded_) {
    if (known == options) return network;
  }
  const LoadedNetwork loaded = surroundings_.read_network(options);
  record(typed.path, loaded.network_file);
  if (loaded.rates_file) record(typed.rates, *loaded.rates_file);
  for (const std::string& warning : loaded.warnings) notes_.warn(warning);
  loaded_.emplace_back(options, loaded.network);
  return loaded.network;
}

void NetworkFiles::record(const fs::path& typed, const FileReport& report) {
  const InputFile input = {typed.string(), report.checksum, report.summary};
  if (std::find(inputs_.begin(), inputs_.end(), input) == inputs_.end()) inputs_.push_back(input);
  notes_.add(fmt::format("{}: {}", input.path, input.summary));
}

}  // namespace bassir
