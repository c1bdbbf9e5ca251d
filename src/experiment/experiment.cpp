#include "experiment/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "experiment/baseline.hpp"
#include "experiment/cells.hpp"
#include "experiment/overrides.hpp"
#include "experiment/settings.hpp"
#include "experiment/surroundings.hpp"
#include "experiment/yaml.hpp"
#include "observers/observer.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

// Whether all of it is used through aliases.
bool is_definition(const YamlNode& node) {
  return node.aliased ||
         (!node.children.empty() &&
          std::all_of(node.children.begin(), node.children.end(),
                      [](const YamlNode::Child& child) { return is_definition(*child.value); }));
}

// Drops the keys that are only there to hold anchors.
void drop_definitions(YamlNode::Child& root, Notes& notes) {
  if (root.value->kind != YamlNode::Kind::map) return;
  YamlNode kept = *root.value;
  std::erase_if(kept.children, [&](const YamlNode::Child& entry) {
    if (!is_definition(*entry.value)) return false;
    // Release 1.1 left these two names to its users.
    const bool is_as_before = is_among(entry.key, {"baseline", "deadline"}) &&
                              entry.value->kind != YamlNode::Kind::scalar;
    if (is_as_before) {
      notes.warn(
          entry.place.say(fmt::format("`{}` only holds anchors here, and is not taken as that key; "
                                      "rename it, or write the key without an anchor",
                                      entry.key)));
    }
    return is_as_before || !contains(top_keys(), entry.key);
  });
  root.value = std::make_shared<YamlNode>(std::move(kept));
}

Field read_document(const TextFile& file, const std::vector<std::string>& overrides, Notes& notes) {
  YamlNode::Child document =
      parse_yaml(file.text, {std::make_shared<std::string>(file.name), 1}, notes);
  if (document.value->kind == YamlNode::Kind::empty) {
    document.place.fail("the file is empty; expected an experiment, with replicas and a grid");
  }
  drop_definitions(document, notes);
  for (const std::string& assignment : overrides) apply_override(document, assignment, notes);
  Field root(document);
  for (const std::string_view key : grid_keys()) {
    if (const auto stray = root.find(key)) stray->fail("this key belongs under grid; indent it");
  }
  refuse_epidemic_names(root);
  root.allow_keys(top_keys());
  return root;
}

void check_size(double cells, std::uint64_t max_cells, std::uint64_t times, std::uint64_t keep,
                const Field& grid) {
  if (cells > static_cast<double>(max_cells)) {
    grid.fail(fmt::format("{:.0f} cells are more than {}, the limit", cells, max_cells));
  }
  if (cells * static_cast<double>(times * std::max<std::uint64_t>(keep, 1)) > limits::samples) {
    grid.fail(fmt::format("{:.0f} cells x {} times{} are more than {} samples, the limit", cells,
                          times, keep > 1 ? fmt::format(" x {} kept trajectories", keep) : "",
                          limits::samples));
  }
}

std::string with_overrides(std::string text, const std::vector<std::string>& overrides) {
  if (!overrides.empty() && !text.ends_with('\n')) text += '\n';
  for (const std::string& assignment : overrides) text += "# --set " + assignment + "\n";
  return text;
}

}  // namespace

Experiment parse_experiment(const TextFile& file, const std::vector<std::string>& overrides,
                            const Surroundings& surroundings) {
  Notes notes;
  for (const std::string& warning : file.warnings) notes.warn(warning);
  const Field root = read_document(file, overrides, notes);
  Settings settings = read_settings(root);
  Common common = read_common(root, settings, notes);
  common.stop = surroundings.stop;
  SampleTimes times(root.find("time"), notes);
  settings.as_given = with_overrides(file.text, overrides);
  settings.as_resolved =
      spell_settings(settings, common) + "time: " + times.spelled() + "\ngrid:\n";

  NetworkFiles files(surroundings, notes);
  std::vector<Grid> grids;
  double cells = 0;
  for (const Field& field : root.need("grid", "a map with network, M, p and q").items()) {
    grids.push_back(read_grid(field, common.ensemble.cell, files, notes));
    cells += size_of(grids.back());
    check_size(cells, surroundings.max_cells, times.count(), common.ensemble.cell.keep, field);
    settings.as_resolved += spell_grid(grids.back());
  }
  if (const auto field = root.find("baseline")) {
    common.baseline = read_baseline(*field, grids, files);
    settings.as_resolved += fmt::format("baseline: {}\n", spell_baseline(*common.baseline));
    for (const std::string_view key : grid_keys()) {
      if (field->find(key))
        settings.baseline += fmt::format("{}{}", settings.baseline.empty() ? "" : " ", key);
    }
  }
  settings.inputs = files.inputs();
  Experiment experiment = {std::move(settings), {}, {}};
  expand(grids, common, times, surroundings.choice, notes, experiment);
  experiment.notes = notes.all();
  return experiment;
}

std::vector<std::string_view> top_keys() {
  std::vector<std::string_view> keys = {"seed",     "replicas",  "time", "grid",    "heterogeneity",
                                        "resample", "precision", "keep", "sampling"};
  for (const ObserverEntry* observer : observers) {
    if (!observer->key.empty() && !contains(keys, observer->key)) keys.push_back(observer->key);
  }
  keys.insert(keys.end(), {"baseline", "deadline"});
  return keys;
}

void check_recorded(const Cell& any, std::size_t cells, std::uint32_t largest_M,
                    std::size_t most_segments, std::size_t samples) {
  const auto check = [&](std::string_view key, const std::string& of_a_cell, double size,
                         std::size_t times, std::string_view noun) {
    const double values = static_cast<double>(cells * times) * size;
    if (values <= limits::samples) return;
    throw KeyError(
        key, fmt::format("{} x {} x {} are {:.0f} values, and more than {}, the limit; ask for "
                         "fewer times, or split the grid",
                         counted(cells, "cell"), of_a_cell, counted(times, noun), values,
                         limits::samples));
  };
  check("node_times", "the nodes of the largest", largest_M, any.node_times.size(), "node time");
  check("size_times", "the sizes of the largest", largest_M + 1.0, any.size_times.size(),
        "size time");
  check("population", counted(most_segments, "segment"), static_cast<double>(most_segments),
        samples, "time");
}

std::optional<std::string> changed_input(const Settings& one, const Settings& other) {
  for (const InputFile& before : one.inputs) {
    for (const InputFile& input : other.inputs) {
      if (input.path == before.path && input.checksum != before.checksum) return input.path;
    }
  }
  return std::nullopt;
}

Experiment load_experiment(const std::filesystem::path& path,
                           const std::vector<std::string>& overrides, const CellFilter& choice) {
  return parse_experiment(read_text_file(path, experiment_text), overrides,
                          {.folder = path.parent_path(), .choice = choice});
}

}  // namespace bassir
