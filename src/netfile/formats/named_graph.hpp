#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "netfile/graph/listing.hpp"

namespace bassir {

struct NamedEdge {
  Edge ends;
  std::uint64_t line = 0;
  std::string weight = {};            ///< empty if it has none
  std::optional<bool> directed = {};  ///< if the edge itself says
};

/// What the formats hold whose nodes have both an id, by which the edges name them, and a label.
class NamedGraph {
 public:
  explicit NamedGraph(const Input& input) : input_(input) {}

  /// Throws if the id was declared before.
  std::uint32_t declare(std::string_view id, std::uint64_t line);
  std::optional<std::uint32_t> find_declared(std::string_view id) const;
  void set_label(std::uint32_t j, std::string_view label);

  /// Its ends may be declared later.
  NamedEdge& add_edge(std::string_view source, std::string_view target, std::uint64_t line);

  /// Makes nodes of the ids that only edges name, with a warning. Otherwise they are errors.
  void accept_undeclared();

  /// Whether the ids are n0, n1..., which a program made up, and there are labels to use instead.
  bool has_made_up_ids() const;

  /// Names the nodes as `node_names` says; else by `usual`, if that tells them apart. The listing
  /// must know by then what the file declares.
  void list(NodeNames usual, Listing& listing) const;

  std::vector<NamedEdge> edges;
  std::vector<std::uint64_t> node_lines;  ///< 0 for a node that is not declared
  std::string default_label;
  std::string default_weight;

 private:
  std::uint32_t mention(std::string_view id, std::uint64_t line);
  std::string label(std::uint32_t j) const;
  bool can_use_labels() const;
  void list_nodes(bool by_label, Listing& listing) const;

  const Input& input_;
  Labels ids_;
  std::vector<std::string> labels_;  ///< may stop short
};

}  // namespace bassir
