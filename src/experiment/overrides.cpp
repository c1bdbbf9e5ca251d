#include "experiment/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <vector>

#include "base/error.hpp"
#include "experiment/grid.hpp"
#include "experiment/yaml.hpp"
#include "experiment/yaml_text.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

using Kind = YamlNode::Kind;

std::vector<std::string> path_of(std::string_view dotted, const Place& place) {
  std::vector<std::string> path;
  for (std::size_t start = 0; start <= dotted.size();) {
    const std::size_t end = std::min(dotted.find('.', start), dotted.size());
    path.push_back(plain_key(trimmed(dotted.substr(start, end - start))));
    if (path.back().empty()) place.fail("expected a key such as replicas, M or time.end");
    check_nesting(path.size(), place);
    start = end + 1;
  }
  if (contains(grid_keys(), path.front())) path.insert(path.begin(), "grid");
  return path;
}

// Copies each node on the way, since an alias may share it.
void assign(YamlNode::Child& target, std::span<const std::string> path,
            const YamlNode::Child& value) {
  if (path.empty()) {
    target.place = value.place;
    target.value = value.value;
    return;
  }
  const std::string& key = path.front();
  YamlNode node = *target.value;
  auto& children = node.children;
  const auto index = parse_unsigned(key);
  if (node.kind == Kind::list && index && *index < children.size()) {
    assign(children[*index], path.subspan(1), value);
  } else if (node.kind == Kind::list && !index && target.key == "grid") {
    for (YamlNode::Child& grid : children) assign(grid, path, value);
  } else if (node.kind == Kind::list) {
    value.place.fail(fmt::format("{} is a list of {}: expected a position from 0 in place of {}",
                                 in_quotes(target.key), counted(children.size(), "value"),
                                 in_quotes(key)));
  } else if (node.kind == Kind::scalar) {
    value.place.fail(fmt::format("{} is not a map, so it has no key {}; set all of it",
                                 in_quotes(node.text), in_quotes(key)));
  } else {
    node.kind = Kind::map;
    auto entry = std::find_if(children.begin(), children.end(),
                              [&](const YamlNode::Child& child) { return child.key == key; });
    if (entry == children.end()) {
      entry = children.insert(entry, {key, value.place, std::make_shared<YamlNode>()});
    }
    assign(*entry, path.subspan(1), value);
  }
  target.value = std::make_shared<YamlNode>(std::move(node));
}

}  // namespace

void apply_override(YamlNode::Child& root, const std::string& assignment, Notes& notes) {
  if (!is_utf8(assignment)) throw InputError("--set: expected KEY=VALUE in UTF-8");
  const Place place = {std::make_shared<std::string>("--set " + in_quotes(assignment))};
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos || assignment.find_first_of("\r\n") != std::string::npos) {
    place.fail("expected KEY=VALUE on one line, such as replicas=4096 or time.end=100");
  }
  assign(root, path_of(std::string_view(assignment).substr(0, equals), place),
         parse_yaml(assignment.substr(equals + 1), place, notes));
}

}  // namespace bassir
