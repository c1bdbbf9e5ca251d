#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "netfile/input/amounts.hpp"
#include "netfile/input/input.hpp"
#include "netfile/input/labels.hpp"
#include "network/graph.hpp"

namespace bassir {

/// What a file says about its edges as a whole.
enum class Declared : std::uint8_t {
  nothing,
  undirected,
  directed,
  /// SNAP and Matrix Market say "directed" and "general" also of an undirected network whose edges
  /// they list in both directions.
  directed_unless_mirrored,
  symmetric,  ///< each entry also stands for its mirror image, whatever the options say
  matrix,     ///< nothing, but an undirected one is expected to be symmetric
};

struct Weight {
  double value = 1;
  std::uint64_t line = 0;
};

/// The nodes and edges as a file lists them, with its loops and repeats. Every reader fills one.
class Listing {
 public:
  explicit Listing(const Input& input);

  /// Adds the node if it is new. `side` tells apart the two sets of a bipartite network.
  std::uint32_t node(std::string_view id, std::uint64_t line, std::string_view side = "");

  /// Adds the nodes 1 to `count`.
  void declare_nodes(std::uint64_t count, std::uint64_t line, std::string_view side = "");

  /// An edge without a weight weighs 1, with a warning.
  void add_edge(Edge edge, std::uint64_t line, std::string_view weight = "");

  /// Checks and warnings that need the whole file.
  void finish();

  Labels labels;
  std::vector<Edge> edges;
  std::size_t first_edge = 0;   ///< of the file; a first row that may hold counts is read last
  std::vector<Weight> weights;  ///< one per edge if the options ask for weights
  Declared declared = Declared::nothing;
  std::vector<bool> undirected;      ///< one per edge, if the file says it edge by edge
  std::vector<std::string> details;  ///< for the summary: how the file was understood
  std::string suspicion;             ///< why this may not be the network, as a clause
  Labels other_names;                ///< the ids, if nodes go by their labels, and the reverse
  bool semicolons = false;

 private:
  std::uint32_t add_label(std::string_view label, std::uint64_t line);
  void note_unused(std::string_view weight, std::uint64_t line);

  const Input& input_;
  Amounts amounts_;
  bool warned_of_rounding_ = false;
  std::uint64_t weightless_ = 0;
  std::uint64_t first_weightless_line_ = 0;
  std::string first_unused_;
  bool unused_differ_ = false;
  std::uint64_t first_unused_zero_line_ = 0;
};

/// Throws if a file declares more nodes than the limits allow.
void check_declared_nodes(const Input& input, std::uint64_t count, std::uint64_t line);

/// The prefixes of the two sets of a bipartite network, as a rates table must spell them.
struct Sides {
  explicit Sides(bool bipartite) : from(bipartite ? "left:" : ""), to(bipartite ? "right:" : "") {}

  std::string_view from;
  std::string_view to;
};

}  // namespace bassir
