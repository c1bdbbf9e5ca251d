#include <algorithm>
#include <utility>

#include "netfile/formats/json.hpp"
#include "netfile/formats/named_graph.hpp"
#include "netfile/formats/readers.hpp"
#include "netfile/table/column_names.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

struct JsonLink {
  std::string source;
  std::string target;
  bool numbers = false;  // whether both ends are
  NamedEdge edge;
};

class NodeLinkReader {
 public:
  NodeLinkReader(const Input& input, Listing& listing)
      : input_(input), listing_(listing), graph_(input) {}

  void read() {
    read_json(input_, [this](const JsonEvent& event) { visit(event); });
    if (!has_nodes_ || !has_links_) refuse(0);
    const bool by_place = links_go_by_place();
    if (by_place) listing_.details.emplace_back("links by the nodes' places");
    for (JsonLink& link : links_) {
      link.edge.ends = by_place ? Edge{place(link.source), place(link.target)}
                                : Edge{node_of(link.source, link), node_of(link.target, link)};
      graph_.edges.push_back(std::move(link.edge));
    }
    graph_.list(nodes_lack_ids_ ? NodeNames::label : NodeNames::id, listing_);
  }

 private:
  using Kind = JsonEvent::Kind;

  struct Member {
    std::string key;
    Kind kind;
    std::string text;
  };

  [[noreturn]] void refuse(std::uint64_t line) const {
    input_.fail(
        line,
        "this is JSON, but not node-link, which has one list of objects under \"nodes\" and "
        "one under \"links\" or \"edges\"; save it with networkx.node_link_data, or as GraphML");
  }

  void visit(const JsonEvent& event) {
    if (event.path.empty()) return;
    const bool of_nodes = event.path[0] == "nodes";
    if (event.path.size() == 1 && event.path[0] == "directed") read_direction(event);
    if (!of_nodes && event.path[0] != "links" && event.path[0] != "edges") return;
    if (event.path.size() == 1) {
      if (event.kind == Kind::end) return;
      if (event.kind != Kind::list || std::exchange(of_nodes ? has_nodes_ : has_links_, true))
        refuse(event.line);
    } else if (event.path.size() > 2) {
      add_to_record(event);
    } else if (event.kind == Kind::object) {
      record_.clear();
      record_line_ = event.line;
    } else if (event.kind == Kind::end) {
      of_nodes ? add_node() : add_link();
    } else {
      refuse(event.line);
    }
  }

  void read_direction(const JsonEvent& event) {
    listing_.declared = truth(event.text, event.line) ? Declared::directed : Declared::undirected;
  }

  bool truth(std::string_view text, std::uint64_t line) const {
    if (!is_among(text, {"true", "false", "1", "0"})) {
      input_.fail(line, "`directed` is {}; expected true or false", in_quotes(text));
    }
    return text == "true" || text == "1";
  }

  // A list is spelled as the tuple that it was to networkx, (0, 1), which is its name in other
  // formats.
  void add_to_record(const JsonEvent& event) {
    if (event.path.size() == 3 && event.kind != Kind::end) {
      record_.push_back(
          {event.path[2], event.kind, std::string(event.kind == Kind::list ? "(" : event.text)});
      return;
    }
    Member& member = record_.back();
    // Once D3 has drawn a graph, each end is the node's whole object.
    if (member.kind == Kind::object && event.path.size() == 4 && event.path[3] == "id")
      member.text = event.text;
    if (member.kind != Kind::list) return;
    if (event.kind != Kind::end && !member.text.ends_with('(')) member.text += ", ";
    member.text += event.kind == Kind::end    ? ")"
                   : event.kind == Kind::list ? "("
                   : event.kind == Kind::text ? fmt::format("'{}'", event.text)
                                              : std::string(event.text);
  }

  const Member* find(std::initializer_list<std::string_view> keys) const {
    for (const std::string_view key : keys) {
      const auto has_key = [&](const Member& member) { return member.key == key; };
      if (std::count_if(record_.begin(), record_.end(), has_key) > 1) {
        input_.fail(record_line_, "this object has `{}` twice", key);
      }
      const auto found = std::find_if(record_.begin(), record_.end(), has_key);
      if (found != record_.end() && found->kind != Kind::null) return &*found;
    }
    return nullptr;
  }

  void add_node() {
    const Member* const id = find({"id"});
    const Member* const label = find({"label", "name"});
    const std::size_t count = graph_.node_lines.size();
    if (count == 0) nodes_lack_ids_ = id == nullptr;
    if (nodes_lack_ids_ != (id == nullptr))
      input_.fail(record_line_, "only some nodes have an `id`");
    const std::uint32_t j =
        graph_.declare(id != nullptr ? label_of(id->text) : std::to_string(count), record_line_);
    has_numbers_as_ids_ = has_numbers_as_ids_ || (id != nullptr && is_amount(id->text));
    if (label == nullptr) return;
    graph_.set_label(j, label->text);
    if (names_.add(label->text, 0) == owners_.size()) owners_.push_back(j);
  }

  [[noreturn]] void ask_about_ends(Names keys, bool lacks_source) const {
    const std::string& wanted = lacks_source ? input_.options.source : input_.options.target;
    const std::string doubt = fmt::format("this link has no `{}`", !wanted.empty() ? wanted
                                                                   : lacks_source  ? "source"
                                                                                   : "target");
    if (!links_.empty()) input_.fail(record_line_, "{}", doubt);
    std::vector<Answer> answers;
    for (std::size_t b = 1; b < std::min<std::size_t>(keys.size(), 8); ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        answers.push_back({{.source = std::string(keys[a]), .target = std::string(keys[b])},
                           "if those are the ends"});
      }
    }
    throw Question(input_.file.name, record_line_,
                   doubt + "; set `source` and `target` to the keys of its ends", answers);
  }

  void add_link() {
    std::vector<std::string_view> keys;
    keys.reserve(record_.size());
    for (const Member& member : record_) keys.push_back(member.key);
    const FileOptions& options = input_.options;
    const Member* const source =
        options.source.empty() ? find({"source", "from"}) : find({options.source});
    const Member* const target =
        options.target.empty() ? find({"target", "to"}) : find({options.target});
    if (source == nullptr || target == nullptr) ask_about_ends(keys, source == nullptr);
    JsonLink link = {source->text,
                     target->text,
                     source->kind == Kind::number && target->kind == Kind::number,
                     {{}, record_line_}};
    if (const auto weight = find_weight(keys, input_.options.weight))
      link.edge.weight = record_[*weight].text;
    if (const Member* const own = find({"directed"}))
      link.edge.directed = truth(own->text, record_line_);
    links_.push_back(std::move(link));
  }

  static std::uint32_t place(std::string_view end) {
    return static_cast<std::uint32_t>(
        std::min<std::uint64_t>(parse_unsigned(end).value_or(max_nodes), max_nodes));
  }

  // D3 and old releases of networkx count the nodes from 0. That shows only if no id is a number.
  bool links_go_by_place() const {
    const std::size_t count = graph_.node_lines.size();
    return !has_numbers_as_ids_ && !links_.empty() &&
           std::all_of(links_.begin(), links_.end(), [&](const JsonLink& link) {
             return link.numbers && place(link.source) < count && place(link.target) < count;
           });
  }

  std::uint32_t node_of(const std::string& end, const JsonLink& link) const {
    if (!nodes_lack_ids_) {
      if (const auto j = graph_.find_declared(label_of(end))) return *j;
    } else if (const auto name = names_.find(end);
               name && owners_.size() == graph_.node_lines.size()) {
      return owners_[*name];
    }
    input_.fail(link.edge.line, "no node has the id {}", in_quotes(end));
  }

  const Input& input_;
  Listing& listing_;
  NamedGraph graph_;
  std::vector<Member> record_;  // the node or link that is open
  std::uint64_t record_line_ = 0;
  std::vector<JsonLink> links_;  // they may come before the nodes
  Labels names_;                 // by which links may call nodes that have no id
  std::vector<std::uint32_t> owners_;
  bool has_nodes_ = false;
  bool has_links_ = false;
  bool nodes_lack_ids_ = false;
  bool has_numbers_as_ids_ = false;
};

}  // namespace

void read_node_link(const Input& input, Listing& listing) { NodeLinkReader(input, listing).read(); }

}  // namespace bassir
