#include "experiment/file_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "base/error.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

// Reads each option that the map has into its member, and spells out those that have a value.
struct OptionReader {
  const Field& map;
  std::string& spelled;

  template <typename Text>
  void operator()(std::string_view key, Text& member, std::string_view what) const {
    const auto field = map.find(key);
    if (!field) return;
    const std::string typed = field->text(what);
    member = typed;
    spelled += fmt::format(", {}: {}", key, as_yaml(typed));
  }

  template <typename Flag>
  void operator()(std::string_view key, Flag& member) const {
    if (const auto field = map.find(key)) member = field->flag();
    if (const std::optional<bool> flag = member) spelled += fmt::format(", {}: {}", key, *flag);
  }

  template <typename Choice, std::size_t size>
  void operator()(std::string_view key, Choice& member,
                  const std::array<std::string_view, size>& names) const {
    using Enum = typename decltype(std::optional(member))::value_type;
    if (const auto field = map.find(key)) member = static_cast<Enum>(field->choice(names));
    if (const std::optional<Enum> choice = member) {
      spelled += fmt::format(", {}: {}", key, names[static_cast<std::size_t>(*choice)]);
    }
  }

  void operator()(std::string_view key, std::optional<std::uint64_t>& member) const {
    if (const auto field = map.find(key)) member = field->count(0, max_edges);
    if (member) spelled += fmt::format(", {}: {}", key, *member);
  }
};

FileOptions read_options(const Field& map, std::string& spelled) {
  map.need("path", "the network's file, as in {type: file, path: edges.csv}");
  FileOptions options;
  for_each_option(OptionReader{map, spelled}, options);
  return options;
}

}  // namespace

fs::path located_in(const fs::path& folder, const fs::path& typed) {
  if (!typed.native().starts_with("~/")) return folder / typed;
  const char* const home = std::getenv("HOME");
  if (home == nullptr) throw InputError("a path starts with ~, but HOME is not set");
  return home + typed.native().substr(1);
}

std::vector<std::string_view> file_option_keys() {
  std::vector<std::string_view> keys;
  const FileOptions options;
  for_each_option([&](std::string_view key, const auto&...) { keys.push_back(key); }, options);
  return keys;
}

void set_options(FileOptions& options, const std::map<std::string, std::string>& values) {
  const Place place = {std::make_shared<std::string>(options.path.string())};
  const auto map = std::make_shared<YamlNode>(YamlNode{YamlNode::Kind::map});
  for (const auto& [key, text] : values) {
    map->children.push_back(
        {key, place, std::make_shared<YamlNode>(YamlNode{YamlNode::Kind::scalar, text})});
  }
  const Field field({"", place, map});
  field.allow_keys(file_option_keys());
  std::string spelled;
  for_each_option(OptionReader{field, spelled}, options);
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
  for (fs::path* path : {&options.path, &options.rates}) {
    if (path->empty()) continue;
    *path = surroundings_.locate ? surroundings_.locate(*path)
                                 : located_in(surroundings_.folder, *path);
  }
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
