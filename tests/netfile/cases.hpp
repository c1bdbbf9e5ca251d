#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <initializer_list>
#include <string>

#include "base/error.hpp"
#include "netfile/load.hpp"

namespace bassir {

/// The network is in the file "f", and its rates, if any, in "r".
inline LoadedNetwork parse(const std::string& text, const FileOptions& options = {},
                           const std::string& rates = "") {
  return parse_network(
      {"f", text}, rates.empty() ? std::nullopt : std::optional(FileBytes{"r", rates}), options);
}

/// As in "3: 0>1=0.5 1>2=2", with "-" for an undirected edge. Nodes are in the order of labels.
inline std::string drawn(const Graph& graph) {
  std::string text = fmt::format("{}:", graph.M);
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    text +=
        fmt::format(" {}{}{}", graph.edges[e].from, graph.directed ? '>' : '-', graph.edges[e].to);
    if (!graph.weights.empty()) text += fmt::format("={}", graph.weights[e]);
  }
  return text;
}

/// The warnings must hold `warning`, or be none if that is empty.
inline void expect_graph(const std::string& text, const std::string& graph,
                         const FileOptions& options = {}, const std::string& warning = "") {
  SCOPED_TRACE(text.substr(0, 300));
  try {
    const LoadedNetwork loaded = parse(text, options);
    EXPECT_EQ(drawn(loaded.network->graph), graph) << loaded.network_file.summary;
    std::string warnings;
    for (const std::string& line : loaded.warnings) warnings += line + '\n';
    EXPECT_TRUE(warning.empty() ? warnings.empty() : warnings.find(warning) != std::string::npos)
        << warnings;
  } catch (const InputError& error) {
    ADD_FAILURE() << error.what();
  }
}

inline void expect_all(std::initializer_list<const char*> texts, const std::string& graph,
                       const FileOptions& options = {}, const std::string& warning = "") {
  for (const char* text : texts) expect_graph(text, graph, options, warning);
}

inline void expect_error(const std::string& text, const std::string& cause,
                         const FileOptions& options = {}, const std::string& rates = "") {
  SCOPED_TRACE(text.substr(0, 300) + rates);
  try {
    ADD_FAILURE() << "read as " << drawn(parse(text, options, rates).network->graph);
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
  }
}

}  // namespace bassir
