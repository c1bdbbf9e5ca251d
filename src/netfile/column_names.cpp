#include "netfile/column_names.hpp"

#include <algorithm>
#include <array>

namespace bassir {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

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

std::optional<std::size_t> find_twins(Names header) {
  for (std::size_t column = 0; column + 1 < std::min<std::size_t>(header.size(), 3); ++column) {
    std::string name = plain_name(header[column]);
    // V1 and X1 are only what R calls a column without a name.
    if (name.size() < 3 || !is_header_word(name) || (name.back() != '1' && name.back() != 'a'))
      continue;
    ++name.back();
    if (name == plain_name(header[column + 1])) return column;
  }
  return std::nullopt;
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
    return is_among(word,
                    {"node",      "vertex",  "id",      "name",  "user",   "person",   "actor",
                     "author",    "friend",  "protein", "gene",  "source", "target",   "parent",
                     "child",     "head",    "tail",    "start", "end",    "follower", "followee",
                     "character", "country", "city",    "col",   "column", "var"});
  };
  if (is_noun(role_of(role))) return true;
  if (!role.ends_with('a') && !role.ends_with('b')) return false;
  role.pop_back();
  return is_noun(role_of(role));
}

bool is_index_name(std::string_view name) {
  return is_among(plain_name(name),
                  {"", "unnamed0", "index", "idx", "row", "rowid", "edge", "edgeid"});
}

}  // namespace bassir
