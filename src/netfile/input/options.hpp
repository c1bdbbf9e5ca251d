#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace bassir {

// Each list of names is as users spell them, in the order of its enumeration.

enum class FileFormat : std::uint8_t {
  edge_list,
  adjacency_list,
  matrix,
  matrix_market,
  graphml,
  gml,
  pajek,
  gexf,
  node_link,
};
inline constexpr std::array<std::string_view, 9> file_format_names = {
    "edge-list", "adjacency-list", "matrix", "matrix-market", "graphml",
    "gml",       "pajek",          "gexf",   "node-link"};

enum class Component : std::uint8_t { all, largest };
inline constexpr std::array<std::string_view, 2> component_names = {"all", "largest"};

enum class Separator : std::uint8_t { space, tab, comma, semicolon, pipe };
inline constexpr std::array<std::string_view, 5> separator_names = {"space", "tab", "comma",
                                                                    "semicolon", "pipe"};

enum class Decimal : std::uint8_t { point, comma };
inline constexpr std::array<std::string_view, 2> decimal_names = {"point", "comma"};

/// What becomes of the weights of an edge that is listed more than once.
enum class Repeats : std::uint8_t { sum, max };
inline constexpr std::array<std::string_view, 2> repeats_names = {"sum", "max"};

/// What a node is known by in the formats that give it both.
enum class NodeNames : std::uint8_t { id, label };
inline constexpr std::array<std::string_view, 2> node_names_names = {"id", "label"};

/// The options of a `file` network, each named as its key. What is unset or empty is detected.
struct FileOptions {
  std::filesystem::path path = {};
  std::optional<FileFormat> format = {};
  std::optional<bool> directed = {};
  bool reverse = false;
  bool weighted = false;
  Component component = Component::all;
  std::filesystem::path rates = {};  ///< empty for none

  // These settle a file that has two readings.
  std::optional<bool> header = {};
  std::optional<std::uint64_t> skip = {};  ///< lines of title
  std::optional<Separator> separator = {};
  std::string source = {};             ///< a column's name, or its number from 1
  std::string target = {};             ///< likewise; in an adjacency list also several, as in 2-4
  std::string weight = {};             ///< likewise, or the name of an edge attribute
  std::optional<bool> bipartite = {};  ///< whether the two ends number their nodes separately
  std::optional<Repeats> repeats = {};
  std::optional<NodeNames> node_names = {};
  std::optional<Decimal> decimal = {};  ///< also of the rates table
  std::string encoding = {};            ///< likewise
  std::string tie = {};              ///< the column that says whether a row is an edge, or "none"
  std::string no_tie = {};           ///< a code in that column that says no, beside 0 and the like
  std::string missing = {};          ///< the code for nobody or no answer, or "none"
  std::optional<bool> margins = {};  ///< whether totals and the like are left out
  std::optional<bool> transpose = {};  ///< whether each column is an edge
  std::string relation = {};           ///< of a Pajek file, by name or number
  std::string sheet = {};              ///< of a workbook, likewise
  std::string member = {};             ///< of a zip archive

  bool operator==(const FileOptions&) const = default;
};

/// Calls `visit(key, member...)` for each option, with one more argument for the names of a choice
/// or what a text holds. Labels of networks list their options in this order.
template <typename Visit, typename... Options>
void for_each_option(Visit&& visit, Options&... options) {
  constexpr std::string_view column = "a column's name or number";
  visit("path", options.path..., "a path");
  visit("format", options.format..., file_format_names);
  visit("directed", options.directed...);
  visit("reverse", options.reverse...);
  visit("weighted", options.weighted...);
  visit("component", options.component..., component_names);
  visit("rates", options.rates..., "the path of a table");
  visit("header", options.header...);
  visit("skip", options.skip...);
  visit("separator", options.separator..., separator_names);
  visit("source", options.source..., column);
  visit("target", options.target..., column);
  visit("weight", options.weight..., column);
  visit("bipartite", options.bipartite...);
  visit("repeats", options.repeats..., repeats_names);
  visit("node_names", options.node_names..., node_names_names);
  visit("decimal", options.decimal..., decimal_names);
  visit("encoding", options.encoding..., "an encoding such as windows-1251");
  visit("tie", options.tie..., column);
  visit("no_tie", options.no_tie..., "a code such as 2");
  visit("missing", options.missing..., "a code such as NA or 0");
  visit("margins", options.margins...);
  visit("transpose", options.transpose...);
  visit("relation", options.relation..., "a relation's name or number");
  visit("sheet", options.sheet..., "a sheet's name or number");
  visit("member", options.member..., "the name of a file in the archive");
}

}  // namespace bassir
