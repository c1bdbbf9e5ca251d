#include <algorithm>
#include <map>
#include <utility>

#include "netfile/limits.hpp"
#include "netfile/outline.hpp"
#include "netfile/readers.hpp"

namespace bassir {
namespace {

struct Token {
  std::string_view text;  // without its quotes
  bool quoted = false;
  std::uint64_t line = 0;

  bool is(std::string_view mark) const { return !quoted && text == mark; }
  bool is_end() const { return is(""); }
};

class Tokens {
 public:
  explicit Tokens(const Input& input) : input_(input), rest_(input.file.text) {}

  Token next() {
    while (true) {
      take(rest_.find_first_not_of(" \t\n"));
      if (!rest_.starts_with('#')) break;
      take(rest_.find('\n'));
    }
    const std::uint64_t line = line_;
    if (!rest_.starts_with('"')) {
      return {take(std::max<std::size_t>(rest_.find_first_of(" \t\n[]\""), 1)), false, line};
    }
    const std::size_t close = rest_.find('"', 1);
    if (close == std::string_view::npos) input_.fail(line, "a quote is not closed");
    return {take(close + 1).substr(1, close - 1), true, line};
  }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    line_ += std::count(taken.begin(), taken.end(), '\n');
    return taken;
  }

  const Input& input_;
  std::string_view rest_;
  std::uint64_t line_ = 1;
};

// The plain values of a node or an edge, by their keys in lower case.
using Record = std::map<std::string, std::string_view>;

class GmlOutliner {
 public:
  GmlOutliner(const Input& input, Listing& listing)
      : input_(input), listing_(listing), tokens_(input) {}

  void read() {
    outline_.text = "graph [ directed 1\n";
    read_list(0, [&](const std::string& key, const Token& value) {
      if (key != "graph" || !value.is("[")) return skip(value, 1);
      if (std::exchange(has_graph_, true)) {
        input_.fail(value.line, "a second graph starts here; expected one in a file");
      }
      read_list(1, [&](const std::string& part, const Token& start) { read_part(part, start); });
    });
    if (!has_graph_) input_.fail(0, "expected 'graph ['");
    outline_.text += "]";
    for (std::uint32_t j = 0; j < ids_.size(); ++j) {
      if (j < declared_.size() && declared_[j]) continue;
      input_.fail(ids_.line(j), "no node has the id {}", in_quotes(ids_[j]));
    }
    ParsedGraph graph = parse_with_igraph(input_, FileFormat::gml, outline_);
    graph.ids = std::move(node_ids_);
    listing_.declared = directed_.value_or(false) ? Declared::directed : Declared::undirected;
    for (const auto edge : edge_directed_) {
      listing_.undirected.push_back(!edge.value_or(directed_.value_or(false)));
    }
    list_parsed(input_, graph, outline_, NodeNames::label, listing_);
  }

 private:
  // Visits the keys and values up to the bracket that closes the list, or the end at depth 0.
  template <typename Visit>
  void read_list(std::size_t depth, Visit visit) {
    for (Token key = tokens_.next(); depth == 0 ? !key.is_end() : !key.is("]");
         key = tokens_.next()) {
      const Token value = tokens_.next();
      if (key.is_end() || (value.is_end() && depth > 0)) {
        input_.fail(key.line, "the file is cut short: a bracket is not closed");
      }
      if (key.quoted || key.is("[") || key.is("]") || is_amount(key.text) || value.is("]") ||
          value.is_end()) {
        input_.fail(key.line, "expected a key and its value at {}", in_quotes(key.text));
      }
      visit(lower_case(key.text), value);
    }
  }

  void skip(const Token& value, std::size_t depth) {
    if (!value.is("[")) return;
    if (depth > max_file_nesting) {
      input_.fail(value.line, "nested more than {} deep, the limit", max_file_nesting);
    }
    read_list(depth, [&](const std::string&, const Token& inner) { skip(inner, depth + 1); });
  }

  bool truth(std::string_view text, std::uint64_t line) const {
    const std::string word = lower_case(text);
    if (word != "0" && word != "1" && word != "true" && word != "false") {
      input_.fail(line, "`directed` is {}; expected 0 or 1", in_quotes(text));
    }
    return word == "1" || word == "true";
  }

  void read_part(const std::string& part, const Token& start) {
    if (part == "directed") directed_ = truth(start.text, start.line);
    if ((part != "node" && part != "edge") || !start.is("[")) return skip(start, 2);
    Record record;
    read_list(2, [&](const std::string& key, const Token& value) {
      if (value.is("[")) return skip(value, 3);
      const bool repeated = !record.emplace(key, value.text).second;
      if (repeated && (key == "id" || key == "weight" ||
                       (part == "edge" && (key == "source" || key == "target")))) {
        input_.fail(value.line, "the {} has `{}` twice", part, key);
      }
    });
    if (part == "node") {
      add_node(record, start.line);
    } else {
      add_edge(record, start.line);
    }
  }

  // igraph takes only small whole numbers as ids, and Gephi writes names.
  std::uint32_t number_of(const Record& record, const std::string& key, std::uint64_t line) {
    const auto id = record.find(key);
    if (id == record.end()) input_.fail(line, "`{}` is missing here", key);
    return ids_.add(id->second, line);
  }

  void write_attribute(std::string_view name, const Record& record,
                       std::initializer_list<std::string> keys) {
    for (const std::string& key : keys) {
      if (const auto value = record.find(key); value != record.end()) {
        outline_.text += fmt::format(" {} \"{}\"", name, value->second);
        break;
      }
    }
    outline_.text += " ]\n";
  }

  void add_node(const Record& record, std::uint64_t line) {
    const std::uint32_t j = number_of(record, "id", line);
    declared_.resize(ids_.size());
    if (declared_[j]) input_.fail(line, "the id {} is used twice", in_quotes(ids_[j]));
    declared_[j] = true;
    node_ids_.emplace_back(ids_[j]);
    outline_.node_lines.push_back(line);
    outline_.text += fmt::format("node [ id {}", j);
    write_attribute("label", record, {"label", "name"});
  }

  void add_edge(const Record& record, std::uint64_t line) {
    const std::uint32_t from = number_of(record, "source", line);
    outline_.text +=
        fmt::format("edge [ source {} target {}", from, number_of(record, "target", line));
    const std::string wanted = lower_case(input_.options.weight);
    write_attribute("weight", record,
                    {wanted.empty() ? "weight" : wanted, wanted.empty() ? "value" : wanted});
    outline_.edge_lines.push_back(line);
    const auto directed = record.find("directed");
    edge_directed_.emplace_back();
    if (directed != record.end()) edge_directed_.back() = truth(directed->second, line);
  }

  const Input& input_;
  Listing& listing_;
  Tokens tokens_;
  Outline outline_;
  Labels ids_;
  std::vector<bool> declared_;
  std::vector<std::string> node_ids_;
  bool has_graph_ = false;
  std::optional<bool> directed_;
  std::vector<std::optional<bool>> edge_directed_;
};

}  // namespace

void read_gml(const Input& input, Listing& listing) { GmlOutliner(input, listing).read(); }

}  // namespace bassir
