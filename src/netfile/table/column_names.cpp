#include "netfile/table/column_names.hpp"

#include <algorithm>
#include <array>

#include "text/number.hpp"

namespace bassir {
namespace {

// "FromNodeId", "node_from" and "from" are all "from".
std::string role_of(std::string_view name) {
  std::string role = plain_name(name);
  for (const std::string_view filler : {"id", "name", "node", "vertex", "user", "person"}) {
    if (role.size() > filler.size() && role.ends_with(filler))
      role.resize(role.size() - filler.size());
    if (role.size() > filler.size() && role.starts_with(filler)) role.erase(0, filler.size());
  }
  return role;
}

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char c) {
    return (c & 0x80) == 0 && (c < 'a' || c > 'z') && (c < '0' || c > '9');
  });
  return plain;
}

std::optional<std::size_t> find_column(Names header,
                                       std::initializer_list<std::string_view> words) {
  for (const std::string_view word : words) {
    for (std::size_t column = 0; column < header.size(); ++column) {
      if (plain_name(header[column]) == word) return column;
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> find_node_column(Names header) {
  return find_column(header, {"node", "nodes", "nodeid", "id", "name", "label", "vertex"});
}

std::optional<std::pair<std::size_t, std::size_t>> find_ends(Names header) {
  constexpr std::array<std::array<std::string_view, 2>, 11> pairs = {{{"source", "target"},
                                                                      {"from", "to"},
                                                                      {"src", "dst"},
                                                                      {"src", "dest"},
                                                                      {"src", "tgt"},
                                                                      {"src", "trg"},
                                                                      {"source", "destination"},
                                                                      {"origin", "destination"},
                                                                      {"sender", "receiver"},
                                                                      {"sender", "recipient"},
                                                                      {"ego", "alter"}}};
  constexpr std::size_t widest_header = 500;
  std::vector<std::string> roles;
  for (const std::string_view name : header.first(std::min(header.size(), widest_header))) {
    roles.push_back(role_of(name));
  }
  for (const auto& [source, target] : pairs) {
    const std::size_t from = std::find(roles.begin(), roles.end(), source) - roles.begin();
    const std::size_t to = std::find(roles.begin(), roles.end(), target) - roles.begin();
    if (from < roles.size() && to < roles.size()) return std::pair(from, to);
  }
  return std::nullopt;
}

bool names_ends(const Row& row) { return find_ends(row.fields).has_value(); }

std::optional<std::pair<std::size_t, std::size_t>> find_twins(Names header) {
  constexpr std::size_t widest_header = 40;
  header = header.first(std::min(header.size(), widest_header));
  for (std::size_t column = 0; column + 1 < header.size(); ++column) {
    std::string name = plain_name(header[column]);
    // V1 and X1 are only what R calls a column without a name.
    if (name.size() < 3 || !is_header_word(name) || (name.back() != '1' && name.back() != 'a'))
      continue;
    if (name.starts_with("col") || name.starts_with("var")) continue;
    ++name.back();
    if (name == plain_name(header[column + 1])) return std::pair(column, column + 1);
  }
  constexpr std::array<std::array<std::string_view, 2>, 9> pairs = {{{"tail", "head"},
                                                                     {"i", "j"},
                                                                     {"u", "v"},
                                                                     {"caller", "callee"},
                                                                     {"follower", "followee"},
                                                                     {"parent", "child"},
                                                                     {"citing", "cited"},
                                                                     {"nominator", "nominee"},
                                                                     {"actor", "partner"}}};
  for (const auto& [one, other] : pairs) {
    const auto a = find_column(header, {one});
    const auto b = find_column(header, {other});
    if (a && b) return std::pair(std::min(*a, *b), std::max(*a, *b));
  }
  return std::nullopt;
}

std::size_t chosen_column(const Input& input, Names header, std::size_t width,
                          std::string_view option, std::string_view wanted) {
  const auto number = parse_unsigned(wanted);
  if (number && *number >= 1 && *number <= width) return *number - 1;
  if (const auto named = find_named(header, wanted); named && !number) return *named;
  input.fail(0, "`{}` is {}; expected a column's number from 1 to {}{}{}", option,
             in_quotes(wanted), width, header.empty() ? ", as there is no header" : " or its name",
             did_you_mean(wanted, header));
}

bool is_attribute_name(std::string_view name) {
  const std::string plain = plain_name(name);
  for (const std::string_view word : {"time", "timestamp", "weight", "duration"}) {
    if (plain.starts_with(word) || plain.ends_with(word)) return true;
  }
  return is_among(plain,
                  {"weights",   "value", "count",   "strength", "distance", "rating", "score",
                   "frequency", "freq",  "amount",  "date",     "year",     "month",  "week",
                   "day",       "hour",  "minutes", "seconds",  "step",     "wave",   "onset",
                   "terminus",  "age",   "sex",     "gender",   "rank"});
}

bool is_tie_name(std::string_view name) {
  std::string plain = plain_name(name);
  if (plain.starts_with("is")) plain.erase(0, 2);
  if (plain.starts_with("has") || plain.starts_with("are")) plain.erase(0, 3);
  return is_among(
      plain, {"tie", "tied", "edge", "link", "linked", "connected", "adjacent", "friend", "friends",
              "friendship", "knows", "talksto", "nominated", "present", "exists"});
}

std::optional<std::size_t> find_named(Names header, std::string_view wanted) {
  const std::size_t exact = std::find(header.begin(), header.end(), wanted) - header.begin();
  return exact < header.size() ? exact : find_column(header, {plain_name(wanted)});
}

std::optional<std::size_t> find_weight(Names header, std::string_view wanted) {
  if (!wanted.empty()) return find_named(header, wanted);
  return find_column(header, {"weight", "weights", "edgeweight", "value", "w"});
}

bool is_header_word(std::string_view name) {
  std::string role = plain_name(name);
  const bool numbered = !role.empty() && role.back() >= '0' && role.back() <= '2';
  if (numbered) role.pop_back();
  if (numbered && is_among(role, {"", "v", "x"})) return true;
  const auto is_noun = [](std::string_view word) {
    return is_among(word, {"node",   "vertex",   "id",       "name",      "user",    "person",
                           "actor",  "author",   "friend",   "protein",   "gene",    "source",
                           "target", "parent",   "child",    "head",      "tail",    "start",
                           "end",    "follower", "followee", "character", "country", "city",
                           "col",    "column",   "var",      "who",       "whom"});
  };
  if (is_noun(role_of(role))) return true;
  if (!role.ends_with('a') && !role.ends_with('b')) return false;
  role.pop_back();
  return is_noun(role_of(role));
}

bool is_placeholder(std::string_view name) {
  const std::string plain = plain_name(name);
  return is_among(plain.substr(0, plain.find_last_not_of("0123456789") + 1),
                  {"", "v", "x", "col", "column", "var", "unnamed", "field"});
}

bool is_group_name(std::string_view name) {
  const std::string plain = plain_name(name);
  const auto words = {"school", "class", "village", "network", "graph",  "site",    "team",
                      "group",  "study", "cohort",  "sample",  "region", "communit"};
  return std::any_of(words.begin(), words.end(),
                     [&](const char* word) { return plain.find(word) != plain.npos; });
}

bool is_total_name(std::string_view label) {
  const std::string name = plain_name(label);
  return name.starts_with("total") || name.ends_with("total") ||
         is_among(name, {"sum", "sums", "rowsum", "rowsums", "colsum", "colsums", "all", "degree",
                         "indegree", "outdegree", "mean", "average", "summe", "gesamt", "somme",
                         "suma", "Итого", "合計", "合计"});
}

bool is_index_name(std::string_view name) {
  return is_among(plain_name(name),
                  {"", "unnamed0", "index", "idx", "row", "rowid", "edge", "edgeid"});
}

}  // namespace bassir
