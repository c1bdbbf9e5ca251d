#include "experiment/yaml.hpp"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "experiment/commas.hpp"
#include "experiment/limits.hpp"
#include "experiment/yaml_text.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

using Kind = YamlNode::Kind;

Place place_of(const YAML::Mark& mark, const Place& start) {
  return {start.source, start.line == 0 ? 0 : start.line + std::max(mark.line, 0)};
}

// Tags that only restate a value's shape, as a program that writes YAML may add them.
bool is_harmless(std::string_view tag) {
  constexpr std::string_view standard = "tag:yaml.org,2002:";
  constexpr std::array<std::string_view, 7> shapes = {"str", "int", "float",       "bool",
                                                      "seq", "map", "python/tuple"};
  if (!tag.starts_with(standard)) return tag.size() <= 1;
  return std::find(shapes.begin(), shapes.end(), tag.substr(standard.size())) != shapes.end();
}

// Builds the tree from events: yaml-cpp's own would hide repeated keys and the size of aliases.
class Builder final : public YAML::EventHandler {
 public:
  Builder(Place start, Notes& notes) : start_(std::move(start)), notes_(notes) {}

  YamlNode::Child root() const { return {"", start_, root_}; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // A stray "---" at the end is harmless, so the first of them fails only if a value follows.
    if (++documents_ == 2) second_document_ = at(mark);
    if (documents_ > 2) refuse_second_document();
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (documents_ == 1) finish({std::make_shared<YamlNode>(), 1}, at(mark), anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    begin(mark, tag);
    if (!open_.empty()) {
      Open& parent = open_.back();
      if (mark.pos != parent.run_goes_on_at) parent.runs.push_back({at(mark), {}});
      parent.runs.back().pieces.push_back(text);
      parent.run_goes_on_at = mark.pos + static_cast<int>(text.size()) + 1;
    }
    finish({std::make_shared<YamlNode>(YamlNode{Kind::scalar, text}), text.size() + 1}, at(mark),
           anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) at(mark).fail("an alias inside its own anchor");
    found->second.node->aliased = true;
    finish(found->second, at(mark), YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    open(Kind::list, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }

  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    open(Kind::map, mark, tag, anchor);
  }
  void OnMapEnd() override { close(); }

 private:
  struct Value {
    std::shared_ptr<YamlNode> node;
    std::uint64_t bytes = 0;  // with aliases written out
    std::uint64_t depth = 0;  // likewise
  };

  // A list or map whose end has not come.
  struct Open {
    Value value;
    Place place;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<YamlNode::Child> key = {};  // waits for its value
    std::vector<CommaRun> runs = {};
    int run_goes_on_at = -1;
  };

  Place at(const YAML::Mark& mark) const { return place_of(mark, start_); }

  [[noreturn]] void refuse_second_document() const {
    second_document_.fail(
        "a second document starts here, after '---' or with a line that fits nothing above it; "
        "expected one experiment in a file");
  }

  void begin(const YAML::Mark& mark, const std::string& tag) const {
    if (documents_ > 1) refuse_second_document();
    if (!is_harmless(tag)) at(mark).fail(fmt::format("unknown tag {}", in_quotes(tag)));
  }

  void open(Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
    begin(mark, tag);
    check_nesting(open_.size() + 1, at(mark));
    open_.push_back({{std::make_shared<YamlNode>(YamlNode{kind}), 1, 1}, at(mark), anchor});
  }

  void close() {
    const Open done = std::move(open_.back());
    open_.pop_back();
    YamlNode& node = *done.value.node;
    const std::string key = open_.empty() ? "" : open_.back().key.value_or(YamlNode::Child{}).key;
    check_commas(done.runs, node.kind, key, notes_);
    if (node.kind == Kind::map) merge_keys(node);
    finish(done.value, done.place, done.anchor);
  }

  void finish(const Value& value, const Place& place, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = value;
    if (open_.empty()) {
      root_ = value.node;
      return;
    }
    Open& parent = open_.back();
    parent.value.bytes += value.bytes;
    parent.value.depth = std::max(parent.value.depth, value.depth + 1);
    check_nesting(parent.value.depth, place);
    // The running total bounds the work, however the aliases are spread over open parents.
    std::uint64_t bytes = 0;
    for (const Open& outer : open_) bytes += outer.value.bytes;
    if (bytes > limits::expanded_bytes) {
      place.fail(fmt::format("aliases expand the file to more than {} bytes, the limit",
                             limits::expanded_bytes));
    }
    add_child(parent, value.node, place);
  }

  static void add_child(Open& parent, const std::shared_ptr<YamlNode>& node, const Place& place) {
    auto& children = parent.value.node->children;
    if (parent.value.node->kind == Kind::list) {
      // yaml-cpp places an empty item at whatever follows it.
      children.push_back({"", node->kind == Kind::empty ? parent.place : place, node});
    } else if (parent.key) {
      children.push_back({parent.key->key, parent.key->place, node});
      parent.key.reset();
    } else if (node->kind == Kind::scalar) {
      parent.key = {plain_key(node->text), place, nullptr};
    } else {
      place.fail("expected a key, which is one word, before the colon");
    }
  }

  // Refuses a repeated key, and replaces "<<" with those of its entries that the map lacks.
  static void merge_keys(YamlNode& map) {
    std::map<std::string, std::uint64_t> lines;
    for (const YamlNode::Child& child : map.children) {
      const auto [first, is_new] = lines.emplace(child.key, child.place.line);
      if (is_new) continue;
      child.place.fail(
          fmt::format("repeated key {}{}", in_quotes(child.key),
                      first->second == 0 ? "" : fmt::format(", first on line {}", first->second)));
    }
    const auto found = std::find_if(map.children.begin(), map.children.end(),
                                    [](const YamlNode::Child& child) { return child.key == "<<"; });
    if (found == map.children.end()) return;
    const YamlNode::Child merge = *found;
    map.children.erase(found);
    const bool several = merge.value->kind == Kind::list && !merge.value->children.empty();
    for (const YamlNode::Child& source : several ? merge.value->children : std::vector{merge}) {
      if (source.value->kind != Kind::map) {
        source.place.fail("<<: expected an alias of a map, such as *defaults, or a list of them");
      }
      for (const YamlNode::Child& child : source.value->children) {
        if (lines.emplace(child.key, 0).second) map.children.push_back(child);
      }
    }
  }

  Place start_;
  Notes& notes_;
  int documents_ = 0;
  Place second_document_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Value> anchors_;
  std::shared_ptr<YamlNode> root_ = std::make_shared<YamlNode>();
};

}  // namespace

YamlNode::Child parse_yaml(std::string text, const Place& start, Notes& notes) {
  prepare_yaml(text, start);
  std::istringstream stream(text);
  Builder builder(start, notes);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    place_of(error.mark, start).fail(explain_syntax(error.msg, text, std::max(error.mark.line, 0)));
  }
  return builder.root();
}

std::string plain_key(std::string_view key) { return std::string(key == "η" ? "eta" : key); }

}  // namespace bassir
