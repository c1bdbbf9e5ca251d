#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "netfile/listing.hpp"

namespace bassir {

/// GraphML, GML and Pajek are parsed by igraph. But igraph keeps no line numbers, refuses some of
/// what Gephi and networkx write, and silently misreads mixed directions, so a pass over the text
/// first notes those things and rewrites the rest into the subset that igraph reads faithfully.
/// It always declares the graph directed, since igraph sorts the ends of an undirected edge.
struct Outline {
  std::string text;                       ///< for igraph
  std::vector<std::uint64_t> node_lines;  ///< in the order of the file; may stop short
  std::vector<std::uint64_t> edge_lines;  ///< likewise, but one for each edge
};

/// Nodes and edges in the order of the file. An attribute that none has is an empty list.
struct ParsedGraph {
  std::uint32_t size = 0;
  std::vector<Edge> edges;
  std::vector<std::string> ids;
  std::vector<std::string> labels;
  std::vector<std::string> weights;
};

/// Reads the attributes "id", "label" and "weight". Throws if the program was built without igraph.
ParsedGraph parse_with_igraph(const Input& input, FileFormat format, Outline& outline);

/// Names the nodes as `node_names` says; else by `usual`, if that tells them apart.
void list_parsed(const Input& input, const ParsedGraph& graph, const Outline& outline,
                 NodeNames usual, Listing& listing);

}  // namespace bassir
