#include <algorithm>
#include <set>
#include <utility>

#include "netfile/formats/named_graph.hpp"
#include "netfile/formats/readers.hpp"
#include "netfile/formats/xml.hpp"
#include "netfile/table/column_names.hpp"

namespace bassir {
namespace {

struct GraphmlKey {
  std::string id;
  std::string owner;
  std::string name;
  std::string fallback = {};
};

class GraphmlReader {
 public:
  GraphmlReader(const Input& input, Listing& listing)
      : input_(input), listing_(listing), graph_(input) {}

  void read() {
    read_xml(
        input_.file, "graphml", [this](const XmlElement& element) { open(element); },
        [this](const XmlElement& element) { close(element); });
    if (!has_graph_) input_.fail(0, "expected a <graph> element");
    graph_.accept_undeclared();
    graph_.list(graph_.has_made_up_ids() ? NodeNames::label : NodeNames::id, listing_);
  }

 private:
  void open(const XmlElement& element) {
    if (element.is("graph/node")) {
      const std::string_view id = need_attribute(input_.file, element, "id");
      const auto known = graph_.find_declared(id);
      node_ = known ? *known : graph_.declare(id, element.line);
    } else if (element.is("graph/edge")) {
      add_edge(element);
    } else if (element.name() == "data" && element.path.size() == 4) {
      data_key_ = element["key"];
    } else if (element.is("key")) {
      if (has_graph_) input_.fail(element.line, "expected each <key> before the <graph>");
      const std::string id(element["id"]);
      const std::string name(element["attr.name"]);
      keys_.push_back({id, std::string(element["for"]), name.empty() ? id : name});
    } else if (!is_in_value(element)) {
      if (element.name() == "graph") start_graph(element);
      if (element.name() == "hyperedge") {
        input_.fail(element.line, "a hyperedge; expected edges with two ends");
      }
      if (element.name() == "node" || element.name() == "edge") {
        input_.fail(element.line, "this <{}> is not directly inside the <graph>", element.name());
      }
    }
  }

  // A value may hold any markup.
  static bool is_in_value(const XmlElement& element) {
    return std::any_of(element.path.begin(), element.path.end(),
                       [](const std::string& name) { return name == "data" || name == "default"; });
  }

  void close(const XmlElement& element) {
    if (element.is("key/default")) keys_.back().fallback = element.text;
    if (element.is("graph/node/data") && label_keys_.contains(data_key_)) {
      graph_.set_label(node_, element.text);
    }
    if (element.is("graph/edge/data") && weight_keys_.contains(data_key_)) {
      graph_.edges.back().weight = element.text;
    }
  }

  // One id may serve in several scopes. networkx declares one name twice, under two ids, if some of
  // its values are whole and others are not.
  template <typename Find>
  std::set<std::string> choose_keys(std::string_view owner, std::string& fallback,
                                    Find find) const {
    std::vector<std::string_view> names;
    for (const GraphmlKey& key : keys_) {
      names.push_back(is_among(key.owner, {owner, "all", ""}) ? std::string_view(key.name) : "");
    }
    std::set<std::string> ids;
    const std::optional<std::size_t> first = find(names);
    for (std::size_t i = 0; first && i < keys_.size(); ++i) {
      if (names[i].empty() || names[i] != names[*first]) continue;
      ids.insert(keys_[i].id);
      if (fallback.empty()) fallback = keys_[i].fallback;
    }
    return ids;
  }

  void start_graph(const XmlElement& element) {
    if (std::exchange(has_graph_, true) || !element.is("graph")) {
      input_.fail(element.line, "a second or nested graph starts here; expected one in a file");
    }
    const std::string_view direction = element["edgedefault"];
    if (!is_among(direction, {"directed", "undirected", ""})) {
      input_.fail(element.line, "edgedefault is {}; expected directed or undirected",
                  in_quotes(direction));
    }
    if (direction == "directed") listing_.declared = Declared::directed;
    if (direction == "undirected") listing_.declared = Declared::undirected;
    label_keys_ = choose_keys("node", graph_.default_label, [](Names names) {
      return find_column(names, {"name", "label"});
    });
    weight_keys_ = choose_keys("edge", graph_.default_weight, [&](Names names) {
      return find_weight(names, input_.options.weight);
    });
  }

  void add_edge(const XmlElement& element) {
    const std::string_view source = need_attribute(input_.file, element, "source");
    NamedEdge& edge =
        graph_.add_edge(source, need_attribute(input_.file, element, "target"), element.line);
    const std::string own = lower_case(element["directed"]);
    if (!is_among(own, {"true", "false", "1", "0", ""})) {
      input_.fail(element.line, "`directed` is {}; expected true or false", in_quotes(own));
    }
    if (!own.empty()) edge.directed = own == "true" || own == "1";
  }

  const Input& input_;
  Listing& listing_;
  NamedGraph graph_;
  std::vector<GraphmlKey> keys_;
  std::set<std::string> label_keys_;
  std::set<std::string> weight_keys_;
  bool has_graph_ = false;
  std::uint32_t node_ = 0;  // that is open
  std::string data_key_;    // likewise
};

}  // namespace

void read_graphml(const Input& input, Listing& listing) { GraphmlReader(input, listing).read(); }

}  // namespace bassir
