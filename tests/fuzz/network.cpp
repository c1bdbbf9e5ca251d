// Every reader of networks and rates tables. The corpus decides which are reached.
#include <algorithm>
#include <cstdlib>
#include <string>
#include <string_view>

#include "base/error.hpp"
#include "netfile/load.hpp"

namespace bassir {
namespace {

// Each letter sets one option.
void set_option(char letter, FileOptions& options) {
  const auto among = [&](std::string_view letters, auto& option) {
    using Value = typename std::remove_reference_t<decltype(option)>::value_type;
    const std::size_t at = letters.find(letter);
    if (at != std::string_view::npos) option = static_cast<Value>(at);
  };
  among("EAMXGLP", options.format);
  among("ud", options.directed);
  among("nh", options.header);
  among("ob", options.bipartite);
  among("_t,;|", options.separator);
  among("sm", options.repeats);
  among("il", options.node_names);
  among(".k", options.decimal);
  among("0123", options.skip);
  options.weighted |= letter == 'w';
  options.reverse |= letter == 'r';
  if (letter == 'c') options.component = Component::largest;
  if (letter == 'v') options.weight = "value";
  if (letter == 'e') {
    options.source = "3";
    options.target = "1";
  }
}

// Whether the engines can rely on it.
bool is_sound(const GivenNetwork& network) {
  const Graph& graph = network.graph;
  const auto& edges = graph.edges;
  const auto is_proper = [&](Edge edge) {
    return std::max(edge.from, edge.to) < graph.M &&
           (graph.directed ? edge.from != edge.to : edge.from < edge.to);
  };
  const auto are_in_range = [](const std::vector<float>& values, std::size_t size, float least) {
    return (values.empty() || values.size() == size) &&
           std::all_of(values.begin(), values.end(), [&](float x) {
             return x >= least && x <= static_cast<float>(largest_scale);
           });
  };
  if (graph.M < 2 || !std::all_of(edges.begin(), edges.end(), is_proper) ||
      !are_in_range(graph.weights, edges.size(), static_cast<float>(smallest_scale)) ||
      !are_in_range(network.rates.p, graph.M, 0) || !are_in_range(network.rates.q, graph.M, 0) ||
      !are_in_range(network.rates.r, graph.M, 0)) {
    return false;
  }
  Graph sorted = graph;
  sort_edges(sorted);
  return sorted == graph && std::adjacent_find(edges.begin(), edges.end()) == edges.end();
}

// The input is a line of option letters, a network, and perhaps a form feed and a rates table.
// It must give a sound network or an `InputError`.
void fuzz_network(std::string_view input) {
  FileOptions options;
  const std::string_view letters = input.substr(0, input.find('\n'));
  for (const char letter : letters.substr(0, 8)) set_option(letter, options);
  input.remove_prefix(std::min(letters.size() + 1, input.size()));
  const std::size_t feed = input.find('\f');
  try {
    std::optional<TextFile> rates;
    if (feed != std::string_view::npos)
      rates = decode_text("rates", std::string(input.substr(feed + 1)));
    const auto loaded =
        parse_network(decode_text("network", std::string(input.substr(0, feed))), rates, options);
    if (!is_sound(*loaded.network)) std::abort();
  } catch (const InputError&) {
    return;
  }
}

}  // namespace
}  // namespace bassir

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  bassir::fuzz_network({reinterpret_cast<const char*>(data), size});
  return 0;
}
