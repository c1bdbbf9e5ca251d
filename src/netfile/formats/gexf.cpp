#include <algorithm>
#include <utility>

#include "netfile/formats/named_graph.hpp"
#include "netfile/formats/readers.hpp"
#include "netfile/formats/xml.hpp"
#include "netfile/table/column_names.hpp"

namespace bassir {
namespace {

class GexfReader {
 public:
  GexfReader(const Input& input, Listing& listing)
      : input_(input), listing_(listing), graph_(input) {}

  void read() {
    read_xml(
        input_.file, "gexf", [this](const XmlElement& element) { open(element); },
        [this](const XmlElement& element) {
          if (element.is("graph/attributes/attribute/default") && of_edges_) {
            defaults_.back() = element.text;
          }
        });
    if (!has_graph_) input_.fail(0, "expected a <graph> element");
    // Gephi leaves out a weight of 1, which is the format's default.
    const auto has_weight = [](const NamedEdge& edge) { return !edge.weight.empty(); };
    if (weight_attribute_) graph_.default_weight = defaults_[*weight_attribute_];
    if (graph_.default_weight.empty() && wants_own_weight() &&
        std::any_of(graph_.edges.begin(), graph_.edges.end(), has_weight)) {
      graph_.default_weight = "1";
    }
    graph_.list(NodeNames::label, listing_);
  }

 private:
  bool wants_own_weight() const {
    return is_among(lower_case(input_.options.weight), {"", "weight"});
  }

  void open(const XmlElement& element) {
    if (element.path.size() == 1) {
      is_old_ = is_among(element["version"], {"", "1.0", "1.1"});
    } else if (element.is("graph/nodes/node")) {
      const std::uint32_t j =
          graph_.declare(need_attribute(input_.file, element, "id"), element.line);
      if (const auto label = element.find("label")) graph_.set_label(j, *label);
    } else if (element.is("graph/edges/edge")) {
      add_edge(element);
    } else if (element.is("graph/edges/edge/attvalues/attvalue")) {
      read_value(element);
    } else if (element.is("graph/attributes")) {
      of_edges_ = element["class"] == "edge";
    } else if (element.is("graph/attributes/attribute") && of_edges_) {
      ids_.emplace_back(element["id"]);
      titles_.emplace_back(element.find("title").value_or(element["id"]));
      defaults_.emplace_back();
    } else if (element.is("graph/edges") && graph_.edges.empty()) {
      const std::vector<std::string_view> titles(titles_.begin(), titles_.end());
      weight_attribute_ = find_weight(titles, input_.options.weight);
    } else if (element.name() == "graph") {
      start_graph(element);
    } else if (element.name() == "node" || element.name() == "edge") {
      input_.fail(element.line,
                  "this <{0}> is nested or out of place; expected it in the graph's <{0}s>",
                  element.name());
    }
  }

  // Nothing for any other word, since networkx also writes an attribute called `type` here.
  std::optional<bool> direction_in(std::string_view word) const {
    const std::string type = lower_case(word);
    if (type == "directed" || (is_old_ && type == "dir")) return true;
    if (is_among(type, {"undirected", "mutual"}) ||
        (is_old_ && is_among(type, {"sim", "simple", "dou", "double"})))
      return false;
    return std::nullopt;
  }

  void start_graph(const XmlElement& element) {
    if (std::exchange(has_graph_, true)) {
      input_.fail(element.line, "a second graph starts here; expected one in a file");
    }
    const std::string_view usual = element["defaultedgetype"];
    const auto directed = is_among(usual, {"", "mixed"}) ? false : direction_in(usual);
    if (!directed) {
      input_.fail(element.line,
                  "`defaultedgetype` is {}; expected directed, undirected, mutual or mixed",
                  in_quotes(usual));
    }
    listing_.declared = directed == true ? Declared::directed : Declared::undirected;
    if (element["mode"] == "dynamic") {
      input_.warn(element.line,
                  "the graph changes in time; every node and edge counts at all times");
    }
  }

  void add_edge(const XmlElement& element) {
    const std::string_view source = need_attribute(input_.file, element, "source");
    NamedEdge& edge =
        graph_.add_edge(source, need_attribute(input_.file, element, "target"), element.line);
    if (const auto type = element.find("type")) {
      edge.directed = direction_in(*type);
      if (!edge.directed && !std::exchange(has_other_type_, true)) {
        input_.warn(element.line,
                    "the `type` {} is no direction, so such edges have that of the graph",
                    in_quotes(*type));
      }
    }
    if (wants_own_weight()) edge.weight = element["weight"];
    has_own_weight_ = !edge.weight.empty();
  }

  void read_value(const XmlElement& element) {
    const std::string_view id = element.find("for").value_or(element["id"]);
    // Gephi does not always declare a weight that changes in time.
    const bool is_weight =
        weight_attribute_ ? id == ids_[*weight_attribute_] : id == "weight" && wants_own_weight();
    if (!is_weight || has_own_weight_) return;
    std::string& weight = graph_.edges.back().weight;
    if (input_.options.weighted && !weight.empty() && weight != element["value"]) {
      input_.fail(element.line, "this edge's weight changes in time; expected one weight");
    }
    weight = element["value"];
  }

  const Input& input_;
  Listing& listing_;
  NamedGraph graph_;
  bool is_old_ = false;  // whether the version has other words for direction
  bool has_other_type_ = false;
  bool has_graph_ = false;
  bool of_edges_ = false;         // whether the open <attributes> are
  bool has_own_weight_ = false;   // whether the open <edge> has
  std::vector<std::string> ids_;  // of the edges' attributes
  std::vector<std::string> titles_;
  std::vector<std::string> defaults_;
  std::optional<std::size_t> weight_attribute_;
};

}  // namespace

void read_gexf(const Input& input, Listing& listing) { GexfReader(input, listing).read(); }

}  // namespace bassir
