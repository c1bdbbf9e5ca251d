#include <algorithm>
#include <map>

#include "netfile/column_names.hpp"
#include "netfile/limits.hpp"
#include "netfile/outline.hpp"
#include "netfile/readers.hpp"

namespace bassir {
namespace {

constexpr std::size_t none = std::string_view::npos;
constexpr std::string_view blanks = " \t\n";

// A tag, comment or declaration, from its < to its >.
struct Tag {
  std::string_view text;
  std::uint64_t line = 0;

  bool opens() const { return text.find_first_of("/!?", 1) != 1; }
  bool closes() const { return text.starts_with("</") || (opens() && text.ends_with("/>")); }

  std::string_view name() const {
    const std::string_view full = text.substr(1, text.find_first_of(" \t\n/>", 1) - 1);
    return full.substr(full.find(':') + 1);
  }

  // The value with its quotes, so that it can be written again.
  std::string_view quoted(std::string_view key) const {
    std::size_t at = text.find_first_of(blanks);
    while ((at = text.find_first_not_of(blanks, at)) != none) {
      const std::size_t open = text.find_first_of("\"'", at);
      const std::size_t close = open == none ? none : text.find(text[open], open + 1);
      if (close == none) break;
      if (text.substr(at, text.find_first_of(" \t\n=", at) - at) == key) {
        return text.substr(open, close - open + 1);
      }
      at = close + 1;
    }
    return "''";
  }

  std::string_view operator[](std::string_view key) const {
    const std::string_view value = quoted(key);
    return value.substr(1, value.size() - 2);
  }
};

class GraphmlOutliner {
 public:
  GraphmlOutliner(const Input& input, Listing& listing)
      : input_(input), listing_(listing), text_(input.file.text) {}

  void read() {
    scan();
    if (!has_graph_) input_.fail(0, "expected a <graph> element");
    rewrite();
    const ParsedGraph graph = parse_with_igraph(input_, FileFormat::graphml, outline_);
    // igraph calls the nodes n0, n1... and puts their names in an attribute.
    bool generated = !graph.labels.empty();
    for (std::uint32_t j = 0; generated && j < graph.size; ++j)
      generated = graph.ids[j] == fmt::format("n{}", j);
    outline_.node_lines.clear();
    for (std::uint32_t j = 0; j < ids_.size(); ++j) outline_.node_lines.push_back(ids_.line(j));
    warn_of_undeclared();
    list_parsed(input_, graph, outline_, generated ? NodeNames::label : NodeNames::id, listing_);
  }

 private:
  std::size_t end_of_tag(std::size_t start) const {
    const std::string_view rest = text_.substr(start);
    const std::string_view closer = rest.starts_with("<!--")        ? "-->"
                                    : rest.starts_with("<![CDATA[") ? "]]>"
                                    : rest.starts_with("<?")        ? "?>"
                                                                    : "";
    if (!closer.empty()) {
      const std::size_t end = text_.find(closer, start + 2);
      return end == none ? none : end + closer.size();
    }
    for (std::size_t at = start; (at = text_.find_first_of("\"'>", at)) != none; ++at) {
      if (text_[at] == '>') return at + 1;
      if ((at = text_.find(text_[at], at + 1)) == none) break;
    }
    return none;
  }

  void scan() {
    std::uint64_t line = 1;
    std::size_t depth = 0;
    std::size_t data_depth = 0;  // of the <data> element that we are in; it may hold any markup
    for (std::size_t at = 0, start = 0; (start = text_.find('<', at)) != none;) {
      line += line_of(text_.substr(at), start - at) - 1;
      at = end_of_tag(start);
      if (at == none) input_.fail(line, "the file is cut short: a tag is not closed");
      const Tag tag{text_.substr(start, at - start), line};
      line += line_of(tag.text, none) - 1;
      if (tag.text.starts_with("<!DOCTYPE") && tag.text.find('[') != none) {
        input_.fail(tag.line,
                    "a DOCTYPE that defines entities or defaults is not read, as they can expand "
                    "without limit");
      }
      if (tag.opens() && ++depth > max_file_nesting) {
        input_.fail(tag.line, "nested more than {} deep, the limit", max_file_nesting);
      }
      if (data_depth == 0) visit(tag);
      if (tag.opens() && data_depth == 0 && tag.name() == "data") data_depth = depth;
      if (tag.closes() && depth > 0 && depth-- == data_depth) data_depth = 0;
    }
    if (depth > 0) input_.fail(line, "the file is cut short, or an element is not closed");
  }

  void visit(const Tag& tag) {
    if (tag.text.starts_with("<?xml ")) rewritten_.push_back(tag);
    if (!tag.opens()) return;
    const std::string_view name = tag.name();
    if (name == "key") add_key(tag);
    if (name == "graph" || (name == "data" && aliases_.contains(tag["key"])))
      rewritten_.push_back(tag);
    if (name == "hyperedge") input_.fail(tag.line, "a hyperedge; expected edges with two ends");
    if (name == "graph") {
      if (has_graph_)
        input_.fail(tag.line, "a second or nested graph starts here; expected one in a file");
      has_graph_ = true;
      const std::string_view direction = tag["edgedefault"];
      if (direction == "directed") listing_.declared = Declared::directed;
      if (direction == "undirected") listing_.declared = Declared::undirected;
      if (listing_.declared == Declared::nothing && !direction.empty()) {
        input_.fail(tag.line, "edgedefault is {}; expected directed or undirected",
                    in_quotes(direction));
      }
    } else if (name == "node") {
      const std::uint32_t j = ids_.add(tag["id"], tag.line);
      declared_.resize(ids_.size());
      declared_[j] = true;
    } else if (name == "edge") {
      add_edge(tag);
    }
  }

  // networkx declares an attribute twice if some of its values are whole and others are not.
  void add_key(const Tag& tag) {
    rewritten_.push_back(tag);
    if (tag["attr.name"].empty()) return;
    const auto [first, is_new] =
        keys_.emplace(std::pair(tag["for"], tag["attr.name"]), tag.quoted("id"));
    if (!is_new) aliases_.emplace(tag["id"], first->second);
  }

  void add_edge(const Tag& tag) {
    ids_.add(tag["source"], tag.line);
    ids_.add(tag["target"], tag.line);
    outline_.edge_lines.push_back(tag.line);
    const std::string own = lower_case(tag["directed"]);
    if (own.empty() && listing_.undirected.empty()) return;
    const bool usual = listing_.declared == Declared::directed;
    listing_.undirected.resize(outline_.edge_lines.size(), !usual);
    if (!own.empty()) listing_.undirected.back() = own != "true" && own != "1";
  }

  void warn_of_undeclared() {
    declared_.resize(ids_.size());
    const auto first = std::find(declared_.begin(), declared_.end(), false);
    if (first == declared_.end()) return;
    const auto j = static_cast<std::uint32_t>(first - declared_.begin());
    input_.warn(ids_.line(j), "no <node> has the id {}; it is a node all the same ({} in all)",
                in_quotes(ids_[j]), counted(std::count(first, declared_.end(), false), "such id"));
  }

  std::vector<std::string_view> key_names(std::string_view owner) const {
    std::vector<std::string_view> names;
    for (const Tag& tag : rewritten_) {
      const bool applies = tag["for"] == owner || tag["for"] == "all" || tag["for"].empty();
      const std::string_view name = tag["attr.name"].empty() ? tag["id"] : tag["attr.name"];
      names.push_back(tag.name() == "key" && applies ? name : "");
    }
    return names;
  }

  // Leaves igraph two attributes, both as text. It ignores a key without a type.
  void rewrite() {
    const auto label = find_column(key_names("node"), {"name", "label"});
    const auto weight = find_weight(key_names("edge"), input_.options.weight);
    std::size_t at = text_.find('<');
    outline_.text.assign(line_of(text_, at) - 1, '\n');
    for (std::size_t i = 0; i < rewritten_.size(); ++i) {
      const Tag& tag = rewritten_[i];
      const std::size_t start = tag.text.data() - text_.data();
      outline_.text += text_.substr(at, start - at);
      at = start + tag.text.size();
      const std::string line_ends(line_of(tag.text, none) - 1, '\n');
      if (!tag.opens()) {  // the declaration, whose encoding has been undone
        outline_.text += line_ends;
        continue;
      }
      outline_.text += tag.text.substr(0, tag.text.find_first_of(" \t\n/>"));
      if (tag.name() == "graph") {
        outline_.text += " edgedefault='directed'";
      } else if (tag.name() == "data") {
        outline_.text += fmt::format(" key={}", aliases_.at(tag["key"]));
      } else {
        outline_.text +=
            fmt::format(" id={} {}", tag.quoted("id"),
                        i == label    ? "for='node' attr.name='label' attr.type='string'"
                        : i == weight ? "for='edge' attr.name='weight' attr.type='string'"
                                      : "for='node'");
      }
      outline_.text += line_ends + (tag.closes() ? "/>" : ">");
    }
    outline_.text += text_.substr(at);
  }

  const Input& input_;
  Listing& listing_;
  std::string_view text_;
  Outline outline_;
  std::vector<Tag> rewritten_;  // the declaration, the keys, the graph and the data of aliases
  std::map<std::pair<std::string_view, std::string_view>, std::string_view> keys_;
  std::map<std::string_view, std::string_view> aliases_;  // to the quoted id of the first such key
  bool has_graph_ = false;
  Labels ids_;
  std::vector<bool> declared_;
};

}  // namespace

void read_graphml(const Input& input, Listing& listing) { GraphmlOutliner(input, listing).read(); }

}  // namespace bassir
