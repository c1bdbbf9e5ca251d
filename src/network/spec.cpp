#include "network/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/error.hpp"
#include "base/spelling.hpp"
#include "network/catalog.hpp"
#include "network/lattice.hpp"

namespace bassir {

GivenNetwork make_given_network(Graph graph, NodeRates rates, float weight) {
  GivenNetwork network = {std::move(graph), std::move(rates), "", weight, weight};
  if (const std::vector<float>& weights = network.graph.weights; !weights.empty()) {
    network.mean_weight = static_cast<float>(mean_of(weights));
    network.largest_weight = *std::max_element(weights.begin(), weights.end());
  }
  return network;
}

const NetworkEntry& entry_of(const NetworkSpec& spec) {
  for (const NetworkEntry& entry : network_catalog()) {
    if (entry.type == spec.type) return entry;
  }
  throw std::logic_error("a network has no entry in the catalog");
}

NetworkSpec base_of(const NetworkSpec& spec) {
  NetworkSpec base = spec;
  if (spec.type == NetworkType::small_world) base.type = spec.base;
  return base;
}

bool has_value(const NetworkSpec& spec, const NetworkOption& option) {
  const auto* count = std::get_if<std::uint32_t NetworkSpec::*>(&option.member);
  return count == nullptr || spec.**count > 0;
}

std::string option_text(const NetworkSpec& spec, const NetworkOption& option) {
  const auto text = [&]<class T>(T NetworkSpec::*member) {
    if constexpr (std::is_same_v<T, NetworkType>) {
      return canonical_name(base_of(spec));
    } else if constexpr (std::is_same_v<T, double>) {
      return shortest_decimal(spec.*member);
    } else {
      return fmt::format("{}", spec.*member);
    }
  };
  return std::visit(text, option.member);
}

std::string canonical_name(const NetworkSpec& spec) {
  if (spec.type == NetworkType::given) return fmt::format("file({})", spec.given->fingerprint);
  std::string options;
  for (const NetworkOption& option : entry_of(spec).options) {
    if (!has_value(spec, option)) continue;
    options +=
        fmt::format("{}{}={}", options.empty() ? '(' : ',', option.name, option_text(spec, option));
  }
  return fmt::format("{}{}{}", entry_of(spec).word, options, options.empty() ? "" : ")");
}

std::uint32_t simulated_size(const NetworkSpec& spec, std::uint64_t M) {
  if (spec.type == NetworkType::given) return spec.given->graph.M;
  const auto refuse = [&](std::uint64_t nodes, std::string_view expected) {
    throw InputError(
        fmt::format("{} cannot have M = {}: expected {}", canonical_name(spec), nodes, expected));
  };
  if (M < 2) refuse(M, "at least 2 nodes, since each needs another to influence it");
  const NetworkSize size = M > max_nodes ? NetworkSize{M} : entry_of(spec).size(spec, M);
  if (size.M > max_nodes) refuse(M, fmt::format("at most {} nodes, the limit", max_nodes));
  if (!size.expected.empty()) refuse(size.M, size.expected);
  const auto nodes = static_cast<std::uint32_t>(size.M);
  if (listed_edges(spec, nodes) > max_edges) {
    refuse(M, fmt::format("at most {} edges, the limit", max_edges));
  }
  return nodes;
}

bool is_random(const NetworkSpec& spec) { return entry_of(spec).is_random(spec); }

bool is_always_connected(const NetworkSpec& spec) {
  return entry_of(spec).is_always_connected(spec);
}

std::uint64_t listed_edges(const NetworkSpec& spec, std::uint32_t M) {
  return entry_of(spec).edges(spec, M);
}

std::vector<std::uint32_t> node_numbers(const NetworkSpec& spec, std::uint32_t M) {
  if (base_of(spec).type == NetworkType::lattice)
    return lattice_sites(lattice_side(M, spec.dim), spec.dim);
  std::vector<std::uint32_t> numbers(M);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

Graph generate(const NetworkSpec& spec, std::uint32_t M, std::uint64_t seed, std::uint32_t block,
               const std::atomic<bool>* stop) {
  RandomIntegers random(seed, block, stop);
  return entry_of(spec).generate(spec, M, random);
}

}  // namespace bassir
