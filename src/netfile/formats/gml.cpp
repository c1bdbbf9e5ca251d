#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "netfile/formats/named_graph.hpp"
#include "netfile/formats/readers.hpp"
#include "netfile/input/limits.hpp"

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

std::string without_entities(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 5> entities = {
      {{"&quot;", '"'}, {"&amp;", '&'}, {"&apos;", '\''}, {"&lt;", '<'}, {"&gt;", '>'}}};
  std::string plain;
  while (!text.empty()) {
    const auto* const entity =
        std::find_if(entities.begin(), entities.end(),
                     [&](const auto& known) { return text.starts_with(known.first); });
    plain += entity == entities.end() ? text[0] : entity->second;
    text.remove_prefix(entity == entities.end() ? 1 : entity->first.size());
  }
  return plain;
}

std::optional<std::string_view> first_of(const Record& record,
                                         std::initializer_list<std::string> keys) {
  for (const std::string& key : keys) {
    if (const auto value = record.find(key); value != record.end()) return value->second;
  }
  return std::nullopt;
}

class GmlReader {
 public:
  explicit GmlReader(const Input& input) : input_(input), tokens_(input), graph_(input) {}

  void read(Listing& listing) {
    read_list(0, [&](const std::string& key, const Token& value) {
      if (key != "graph" || !value.is("[")) return skip(value, 1);
      if (std::exchange(has_graph_, true)) {
        input_.fail(value.line, "a second graph starts here; expected one in a file");
      }
      read_list(1, [&](const std::string& part, const Token& start) { read_part(part, start); });
    });
    if (!has_graph_) input_.fail(0, "expected 'graph ['");
    listing.declared = directed_ ? Declared::directed : Declared::undirected;
    graph_.list(NodeNames::label, listing);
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

  std::string_view need(const Record& record, const std::string& key, std::uint64_t line) const {
    const auto value = first_of(record, {key});
    if (!value) input_.fail(line, "`{}` is missing here", key);
    return *value;
  }

  void add_node(const Record& record, std::uint64_t line) {
    const std::uint32_t j = graph_.declare(need(record, "id", line), line);
    if (const auto label = first_of(record, {"label", "name"})) {
      graph_.set_label(j, without_entities(*label));
    }
  }

  void add_edge(const Record& record, std::uint64_t line) {
    const std::string_view source = need(record, "source", line);
    NamedEdge& edge = graph_.add_edge(source, need(record, "target", line), line);
    const std::string wanted = lower_case(input_.options.weight);
    edge.weight =
        (wanted.empty() ? first_of(record, {"weight", "value"}) : first_of(record, {wanted}))
            .value_or("");
    if (const auto directed = first_of(record, {"directed"}))
      edge.directed = truth(*directed, line);
  }

  const Input& input_;
  Tokens tokens_;
  NamedGraph graph_;
  bool has_graph_ = false;
  bool directed_ = false;
};

}  // namespace

void read_gml(const Input& input, Listing& listing) { GmlReader(input).read(listing); }

}  // namespace bassir
