// The readers of networks and rates tables. The variable BASSIR_PARSER names the one to try.
#include <algorithm>
#include <cstdlib>
#include <string>
#include <string_view>
#include <utility>

#include "base/error.hpp"
#include "experiment/file_network.hpp"
#include "netfile/load.hpp"
#include "netfile/zipped.hpp"

namespace bassir {
namespace {

// Each letter sets one option.
void set_by_letter(char letter, FileOptions& options) {
  const auto among = [&](std::string_view letters, auto& option) {
    using Value = typename std::remove_reference_t<decltype(option)>::value_type;
    const std::size_t at = letters.find(letter);
    if (at != std::string_view::npos) option = static_cast<Value>(at);
  };
  among("EAM", options.format);
  among("Ff", options.margins);
  among("Tz", options.transpose);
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
  if (letter == 'y') options.tie = "3";
  if (letter == 'Y') options.no_tie = "2";
  if (letter == 'x') options.missing = "0";
  if (letter == 'R') options.relation = "2";
  if (letter == 'S') options.sheet = "2";
  if (letter == 'Z') options.member = "2";
  if (letter == 'g') {
    options.source = "1";
    options.target = "2-3,5";
  }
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

// Form feeds divide the parts.
std::vector<std::string> parts_of(std::string_view input) {
  std::vector<std::string> parts(1);
  for (const char c : input) {
    if (c == '\f') {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

// A fuzzer seldom gets past a checksum, so an archive may also be given as its parts.
std::string archive_of(std::string_view input) {
  if (input.starts_with("PK")) return std::string(input);
  ZipMembers members;
  for (const std::string& part : parts_of(input)) {
    const std::size_t end = std::min(part.find('\n'), part.size());
    members.emplace_back(part.substr(0, end), part.substr(std::min(end + 1, part.size())));
  }
  return zipped(members);
}

std::string workbook_of(std::string_view input) {
  std::vector<std::string> parts = parts_of(input);
  parts.resize(std::max<std::size_t>(parts.size(), 3));
  return workbook(parts[0], {parts.begin() + 2, parts.end()}, parts[1]);
}

// The input is a line of option letters and a file. It must give a sound network or an
// `InputError`.
void fuzz_network(std::string_view parser, std::string_view input) {
  FileOptions options;
  const std::string_view letters = input.substr(0, input.find('\n'));
  for (const char letter : letters.substr(0, 8)) set_by_letter(letter, options);
  input.remove_prefix(std::min(letters.size() + 1, input.size()));
  FileBytes file = {"network", std::string(input)};
  std::optional<FileBytes> rates;
  if (parser == "rates") {
    rates = {"rates", std::exchange(file.bytes, "source,target\n1,2\n2,a\nb,Zoë\n")};
  } else if (parser == "zip") {
    file.bytes = archive_of(input);
  } else if (parser == "xlsx") {
    file.bytes = workbook_of(input);
  } else if (parser != "table") {  // which also finds the format
    set_options(options, {{"format", std::string(parser)}});
  }
  try {
    if (!is_sound(*parse_network(file, rates, options).network)) std::abort();
  } catch (const InputError&) {
    return;
  }
}

}  // namespace
}  // namespace bassir

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const char* const parser = std::getenv("BASSIR_PARSER");
  bassir::fuzz_network(parser != nullptr ? parser : "table",
                       {reinterpret_cast<const char*>(data), size});
  return 0;
}
