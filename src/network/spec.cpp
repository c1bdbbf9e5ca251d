#include "network/spec.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/error.hpp"
#include "base/spelling.hpp"
#include "network/lattice.hpp"

namespace bassir {
namespace {

using Type = NetworkType;

std::uint64_t rounded(double count) {
  return static_cast<std::uint64_t>(std::llround(std::min(count, 1e18)));
}

std::uint64_t pairs(std::uint64_t M) { return M * (M - 1) / 2; }

void require(bool holds, const NetworkSpec& spec, std::uint64_t M, std::string_view expected) {
  if (holds) return;
  throw InputError(
      fmt::format("{} cannot have M = {}: expected {}", canonical_name(spec), M, expected));
}

void check_options(const NetworkSpec& spec, std::uint32_t M) {
  const auto need = [&](bool holds, std::string_view expected) {
    require(holds, spec, M, expected);
  };
  if (spec.type == Type::small_world) {
    const std::uint64_t room = pairs(M) * (spec.base == Type::ring_one_sided ? 2 : 1);
    need(spec.shortcuts >= 0 && listed_edges(spec, M) <= room,
         "enough unlinked pairs for the shortcuts");
  } else if (spec.type == Type::scale_free) {
    need(spec.m >= 1 && spec.m < M, "m of at least 1, and M above m");
  } else if (spec.type == Type::erdos_renyi) {
    need(spec.mean_degree >= 0 && spec.mean_degree <= M - 1, "mean_degree from 0 to M - 1");
  } else if (spec.type == Type::random_regular) {
    need(spec.degree >= 1 && spec.degree < M, "degree of at least 1, and M above it");
    need(spec.degree % 2 == 0 || M % 2 == 0, "an even M, since the degree is odd");
  } else if (spec.type == Type::comb) {
    need(M % 2 == 0, "an even M, since each node of the path has one leaf");
  }
}

}  // namespace

NetworkSpec base_of(const NetworkSpec& spec) {
  NetworkSpec base = spec;
  if (spec.type == Type::small_world) base.type = spec.base;
  return base;
}

std::string canonical_name(const NetworkSpec& spec) {
  switch (spec.type) {
    case Type::ring_one_sided:
      return "ring-one-sided";
    case Type::ring:
      return "ring";
    case Type::lattice:
      return fmt::format("lattice(dim={},periodic={})", spec.dim, spec.periodic);
    case Type::complete:
      return "complete";
    case Type::small_world:
      return fmt::format("small-world(shortcuts={},base={})", shortest_decimal(spec.shortcuts),
                         canonical_name(base_of(spec)));
    case Type::scale_free:
      return fmt::format("scale-free(m={})", spec.m);
    case Type::erdos_renyi:
      return fmt::format("erdos-renyi(mean_degree={})", shortest_decimal(spec.mean_degree));
    case Type::random_regular:
      return fmt::format("random-regular(degree={})", spec.degree);
    case Type::comb:
      return "comb";
    case Type::star:
      return "star";
    case Type::given:
      break;
  }
  return fmt::format("file({})", spec.given->fingerprint);
}

bool is_random(const NetworkSpec& spec) {
  return (spec.type == Type::small_world && spec.shortcuts > 0) || spec.type == Type::scale_free ||
         spec.type == Type::erdos_renyi || spec.type == Type::random_regular;
}

std::uint32_t simulated_size(const NetworkSpec& spec, std::uint64_t M) {
  if (spec.type == Type::given) return spec.given->graph.M;
  const std::string within_limit = fmt::format("at most {} nodes, the limit", max_nodes);
  require(M >= 2, spec, M, "at least 2 nodes, since each needs another to influence it");
  require(M <= max_nodes, spec, M, within_limit);
  std::uint64_t size = M;
  if (base_of(spec).type == Type::lattice) {
    require(spec.dim >= 1 && spec.dim <= max_dim, spec, M,
            fmt::format("dim from 1 to {}", max_dim));
    size = lattice_nodes(lattice_side(M, spec.dim), spec.dim);
    require(size >= 2, spec, M, "at least 2 nodes along each side");
    require(size <= max_nodes, spec, M, within_limit);
  }
  const auto nodes = static_cast<std::uint32_t>(size);
  check_options(spec, nodes);
  require(listed_edges(spec, nodes) <= max_edges, spec, M,
          fmt::format("at most {} edges, the limit", max_edges));
  return nodes;
}

std::uint64_t listed_edges(const NetworkSpec& spec, std::uint32_t M) {
  const std::uint64_t nodes = M;
  switch (spec.type) {
    case Type::ring_one_sided:
      return nodes;
    case Type::ring:
      return M > 2 ? nodes : 1;
    case Type::lattice: {
      const std::uint64_t side = lattice_side(M, spec.dim);
      return spec.dim * (spec.periodic && side > 2 ? nodes : nodes - nodes / side);
    }
    case Type::complete:
      return 0;
    case Type::small_world:
      return listed_edges(base_of(spec), M) + rounded(spec.shortcuts * M);
    case Type::scale_free:
      return pairs(spec.m + 1) + (nodes - spec.m - 1) * spec.m;
    case Type::erdos_renyi:
      return rounded(spec.mean_degree * M / 2);
    case Type::random_regular:
      return nodes * spec.degree / 2;
    case Type::comb:
    case Type::star:
      return nodes - 1;
    case Type::given:
      break;
  }
  return spec.given->graph.edges.size();
}

}  // namespace bassir
