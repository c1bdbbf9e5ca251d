#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <initializer_list>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "experiment/file_network.hpp"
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

/// The warning that the layout was guessed, or nothing.
inline std::string guess_in(const LoadedNetwork& loaded) {
  for (const std::string& warning : loaded.warnings) {
    if (warning.find(": guessed that ") != warning.npos) return warning;
  }
  return "";
}

/// The warnings must hold `warning`. If that is empty there must be none, but that of a guess;
/// doubts_test.cpp shows which files get that.
inline void expect_graph(const std::string& text, const std::string& graph,
                         const FileOptions& options = {}, const std::string& warning = "") {
  SCOPED_TRACE(text.substr(0, 300));
  try {
    const LoadedNetwork loaded = parse(text, options);
    EXPECT_EQ(drawn(loaded.network->graph), graph) << loaded.network_file.summary;
    std::string warnings;
    for (const std::string& line : loaded.warnings) {
      if (!warning.empty() || line != guess_in(loaded)) warnings += line + '\n';
    }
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

/// The options with those that the text has in backticks, as in `source: 2, target: "3,4"`.
inline FileOptions pasted(std::string_view text, FileOptions options) {
  text.remove_prefix(text.find('`') + 1);
  for (std::string_view rest = text.substr(0, text.find('`')); !rest.empty();) {
    const std::string_view pair = rest.substr(0, rest.find(", "));
    rest.remove_prefix(std::min(pair.size() + 2, rest.size()));
    std::string value(pair.substr(pair.find(": ") + 2));
    std::erase(value, '"');
    set_options(options, {{std::string(pair.substr(0, pair.find(':'))), std::string(value)}});
  }
  return options;
}

/// The options with each answer that a message offers, and the answer's line.
inline std::vector<std::pair<FileOptions, std::string>> offers_in(std::string_view message,
                                                                  const FileOptions& options) {
  std::vector<std::pair<FileOptions, std::string>> offers;
  for (std::size_t at = 0; (at = message.find("\n    `", at)) != message.npos;) {
    ++at;
    const std::string_view line = message.substr(at, message.find('\n', at) - at);
    offers.emplace_back(pasted(line, options), line);
  }
  return offers;
}

inline std::vector<FileOptions> answers_in(std::string_view message, const FileOptions& options) {
  std::vector<FileOptions> answers;
  for (const auto& offer : offers_in(message, options)) answers.push_back(offer.first);
  return answers;
}

/// The file must be asked about, and the answer at this place must give the graph.
inline void expect_question(const std::string& text, const std::string& doubt,
                            const std::string& graph, const FileOptions& options = {},
                            std::size_t answer = 0) {
  SCOPED_TRACE(text.substr(0, 300));
  try {
    ADD_FAILURE() << "read as " << drawn(parse(text, options).network->graph);
  } catch (const InputError& error) {
    SCOPED_TRACE(error.what());
    EXPECT_NE(std::string(error.what()).find(doubt), std::string::npos);
    EXPECT_EQ(drawn(parse(text, answers_in(error.what(), options).at(answer)).network->graph),
              graph);
  }
}

}  // namespace bassir
