#include "bassir/network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "api/definition.hpp"
#include "base/error.hpp"
#include "experiment/file_network.hpp"
#include "model/parameters.hpp"
#include "network/node_table.hpp"

namespace bassir {
namespace {

using Type = NetworkType;

Graph graph_of(std::uint64_t M, const std::vector<Link>& links, bool directed) {
  if (M < 1 || M > max_nodes || links.size() > max_edges) {
    throw InputError(
        fmt::format("expected 1 to {} nodes and at most {} links", max_nodes, max_edges));
  }
  Graph graph = {static_cast<std::uint32_t>(M), directed, {}, {}};
  const bool weighted =
      std::any_of(links.begin(), links.end(), [](const Link& link) { return link.weight != 1; });
  for (const auto& [from, to, weight] : links) {
    if (from >= M || to >= M || from == to) {
      throw InputError(
          fmt::format("link {} -> {}: expected two different nodes below {}", from, to, M));
    }
    require_within(scales, "a weight", weight);
    if (weight == 0) continue;
    graph.edges.push_back({from, to});
    if (weighted) graph.weights.push_back(static_cast<float>(weight));
  }
  sort_edges(graph);
  const auto repeated = std::adjacent_find(graph.edges.begin(), graph.edges.end());
  if (repeated != graph.edges.end()) {
    throw InputError(fmt::format("link {} -> {} is given twice", repeated->from, repeated->to));
  }
  return graph;
}

}  // namespace

Network::Network(const Definition& definition) {
  auto sized = std::make_shared<Definition>(definition);
  sized->M = simulated_size(definition.spec, definition.M);
  definition_ = sized;
}

Network Network::ring_one_sided(std::uint64_t M) { return Network({{Type::ring_one_sided}, M}); }
Network Network::ring(std::uint64_t M) { return Network({{Type::ring}, M}); }
Network Network::complete(std::uint64_t M) { return Network({{Type::complete}, M}); }
Network Network::comb(std::uint64_t M) { return Network({{Type::comb}, M}); }
Network Network::star(std::uint64_t M) { return Network({{Type::star}, M}); }

Network Network::lattice(std::uint64_t M, std::uint32_t dim, bool periodic) {
  return Network({{Type::lattice, dim, periodic}, M});
}

Network Network::small_world(std::uint64_t M, double shortcuts) {
  return Network({{.type = Type::small_world, .shortcuts = shortcuts}, M});
}

Network Network::scale_free(std::uint64_t M, std::uint32_t m) {
  return Network({{.type = Type::scale_free, .m = m}, M});
}

Network Network::erdos_renyi(std::uint64_t M, double mean_degree) {
  return Network({{.type = Type::erdos_renyi, .mean_degree = mean_degree}, M});
}

Network Network::random_regular(std::uint64_t M, std::uint32_t degree) {
  return Network({{.type = Type::random_regular, .degree = degree}, M});
}

Network Network::spider(std::uint64_t M, std::uint32_t leg) {
  return Network({{.type = Type::spider, .leg = leg}, M});
}

Network Network::watts_strogatz(std::uint64_t M, std::uint32_t degree, double rewiring) {
  return Network({{.type = Type::watts_strogatz, .degree = degree, .rewiring = rewiring}, M});
}

Network Network::power_law(std::uint64_t M, double exponent, std::uint32_t min_degree,
                           std::uint32_t max_degree) {
  return Network({{.type = Type::power_law,
                   .exponent = exponent,
                   .min_degree = min_degree,
                   .max_degree = max_degree},
                  M});
}

Network Network::random_geometric(std::uint64_t M, double mean_degree) {
  return Network({{.type = Type::random_geometric, .mean_degree = mean_degree}, M});
}

Network Network::from_links(std::uint64_t M, const std::vector<Link>& links, bool directed) {
  auto given = std::make_shared<GivenNetwork>(make_given_network(graph_of(M, links, directed)));
  return Network({{.type = Type::given, .given = given}, M});
}

Network Network::load(const std::filesystem::path& path, const LoadOptions& options) {
  return load(path, options, {});
}

Network Network::load(const std::filesystem::path& path, const LoadOptions& options,
                      const std::map<std::string, std::string>& more) {
  FileOptions all = {.path = path,
                     .directed = options.directed,
                     .reverse = options.reverse,
                     .weighted = options.weighted,
                     .component = options.largest_component ? Component::largest : Component::all,
                     .rates = options.rates,
                     .header = options.header};
  set_options(all, more);
  const LoadedNetwork loaded = load_network(all);
  std::vector<std::string> notes = {loaded.network_file.summary};
  if (loaded.rates_file) notes.push_back(loaded.rates_file->summary);
  notes.insert(notes.end(), loaded.warnings.begin(), loaded.warnings.end());
  return Network({{.type = Type::given, .given = loaded.network}, loaded.network->graph.M, notes});
}

Network Network::with_initial(const std::vector<std::uint32_t>& nodes) const {
  if (!definition_->spec.given)
    throw InputError("initial adopters can be named only on a network from links or a file");
  auto given = std::make_shared<GivenNetwork>(*definition_->spec.given);
  given->rates.initial.assign(size(), 0);
  for (const std::uint32_t node : nodes) {
    if (node >= size() || std::exchange(given->rates.initial[node], 1.0F) != 0) {
      throw InputError(
          fmt::format("initial adopter {}: expected different nodes below {}", node, size()));
    }
  }
  return Network({{.type = Type::given, .given = given}, size(), notes()});
}

std::vector<std::string> Network::labels() const {
  const auto& given = definition_->spec.given;
  return given ? labels_of(*given) : std::vector<std::string>();
}

std::uint32_t Network::size() const { return static_cast<std::uint32_t>(definition_->M); }

const std::vector<std::string>& Network::notes() const { return definition_->notes; }

}  // namespace bassir
