#include "netfile/table/preamble.hpp"

#include "netfile/table/column_names.hpp"
#include "netfile/table/rows.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

void read_konect(const Row& row, Preamble& preamble) {
  const std::string kind = lower_case(row[0]);
  if (row.size() <= 2 && (kind == "sym" || kind == "asym" || kind == "bip")) {
    preamble.konect = true;
    preamble.bipartite = kind == "bip";
    preamble.declared = kind == "asym" ? Declared::directed : Declared::undirected;
  }
  const auto edges = parse_unsigned(row[0]);
  const auto left = parse_unsigned(row[1]);
  const auto right = parse_unsigned(row[2]);
  if (preamble.konect && row.size() == 3 && edges && left && right) {
    preamble.counts_line = row.line;
    preamble.edges = *edges;
    preamble.nodes = preamble.bipartite ? *left : std::max(*left, *right);
    preamble.right_nodes = preamble.bipartite ? *right : 0;
  }
}

void read_snap(const Row& row, Preamble& preamble) {
  const std::string first = lower_case(row[0]);
  if (lower_case(row[1]).starts_with("graph")) {
    if (first == "directed") preamble.declared = Declared::directed_unless_mirrored;
    if (first == "undirected") preamble.declared = Declared::undirected;
  }
  const auto nodes = parse_unsigned(row[1]);
  const auto edges = parse_unsigned(row[3]);
  if (first == "nodes:" && lower_case(row[2]) == "edges:" && nodes && edges) {
    preamble.counts_line = row.line;
    preamble.nodes = *nodes;
    preamble.edges = *edges;
  }
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char c : lower_case(text.substr(0, 1000))) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

struct Mention {
  bool directed = false;
  bool plain = false;  // whether it is surely said of this network
};

std::optional<Mention> mention_at(const std::vector<std::string>& words, std::size_t i) {
  if (!is_among(words[i], {"directed", "undirected", "digraph", "nondirected"}))
    return std::nullopt;
  const std::string_view before = i > 0 ? std::string_view(words[i - 1]) : "";
  const std::string_view after = i + 1 < words.size() ? std::string_view(words[i + 1]) : "";
  if (is_among(after, {"by", "at", "to", "towards", "toward"}))
    return std::nullopt;  // as a film is
  const bool denied = is_among(before, {"not", "non", "un"}) || is_among(after, {"false", "no"}) ||
                      (after == "0" && i + 2 == words.size());
  const bool plain = i == 0 || words.size() <= 4 || is_among(before, {"is", "are"}) ||
                     (is_among(words[0], {"this", "a", "an"}) && i <= 4);
  return Mention{words[i].starts_with("di") != denied, plain};
}

bool is_within(const Labels& labels, std::uint64_t nodes) {
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    const std::uint64_t number = parse_unsigned(labels[j]).value_or(0);
    if (number < 1 || number > nodes) return false;
  }
  return true;
}

}  // namespace

Preamble read_preamble(const Input& input) {
  Preamble preamble;
  Rows rows(input, {});
  for (Row row; rows.next_or_comment(row) && row.comment;) {
    if (trimmed(row.text).starts_with('%')) {
      read_konect(row, preamble);
    } else {
      read_snap(row, preamble);
    }
  }
  return preamble;
}

void ask_about_direction(const Input& input, std::uint64_t line, std::string_view speaker) {
  input.ask(
      line,
      fmt::format("{} speaks of direction, but does not plainly give it; set `directed`", speaker),
      {{{.directed = true}, "if each edge runs from its first end to its second"},
       {{.directed = false}, "if it runs both ways"}});
}

void read_stated_direction(const Input& input, std::uint64_t line, Listing& listing) {
  const bool silent = listing.declared == Declared::nothing || listing.declared == Declared::matrix;
  if (!silent || !listing.undirected.empty() || input.options.directed) return;
  std::uint64_t directed_line = 0;
  bool plainly_directed = false;
  bool plainly_undirected = false;
  Rows rows(input, {});
  for (Row row; rows.next_or_comment(row) && row.line < line;) {
    const std::vector<std::string> words = words_of(row.text);
    // The last comment may be a header, with a column of that name.
    if (find_ends(std::vector<std::string_view>(
            words.begin(), words.begin() + std::min<std::ptrdiff_t>(std::ssize(words), 2))))
      continue;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const auto mention = mention_at(words, i);
      if (!mention) continue;
      if (mention->directed && directed_line == 0) directed_line = row.line;
      (mention->directed ? plainly_directed : plainly_undirected) |= mention->plain;
    }
  }
  if (directed_line == 0) return;
  if (plainly_directed == plainly_undirected)
    ask_about_direction(input, directed_line, "this line");
  if (plainly_directed) listing.declared = Declared::directed_unless_mirrored;
}

void apply_counts(const Input& input, const Preamble& preamble, Sides sides, Listing& listing) {
  const std::uint64_t line = preamble.counts_line;
  if (line == 0) return;
  const bool two_sets = !sides.from.empty();
  if (preamble.konect && preamble.bipartite == two_sets &&
      (two_sets || is_within(listing.labels, preamble.nodes))) {
    listing.declare_nodes(preamble.nodes, line, sides.from);
    listing.declare_nodes(preamble.right_nodes, line, sides.to);
  }
  // Some files count an edge once and list it in both directions.
  const std::uint64_t listed = listing.edges.size();
  if (listed != preamble.edges && listed != 2 * preamble.edges) {
    input.warn(line, "this comment counts {}, but the file lists {}; is it complete?",
               counted(preamble.edges, "edge"), listed);
  }
  if (const std::uint64_t nodes = preamble.nodes + preamble.right_nodes;
      nodes != listing.labels.size()) {
    input.warn(line, "this comment counts {}, but the edges name {}, and those are kept",
               counted(nodes, "node"), listing.labels.size());
  }
}

}  // namespace bassir
