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
};
inline constexpr std::array<std::string_view, 7> file_format_names = {
    "edge-list", "adjacency-list", "matrix", "matrix-market", "graphml", "gml", "pajek"};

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
  std::string target = {};             ///< likewise
  std::string weight = {};             ///< likewise, or the name of an edge attribute
  std::optional<bool> bipartite = {};  ///< whether the two ends number their nodes separately
  std::optional<Repeats> repeats = {};
  std::optional<NodeNames> node_names = {};
  std::optional<Decimal> decimal = {};  ///< also of the rates table
  std::string encoding = {};            ///< likewise

  bool operator==(const FileOptions&) const = default;
};

}  // namespace bassir
