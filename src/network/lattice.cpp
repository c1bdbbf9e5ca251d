#include "network/lattice.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/stop.hpp"

namespace bassir {
namespace {

using Point = std::array<std::uint32_t, max_dim>;

/// Nodes in a patch, at most. Part of the stream, since it fixes the numbering.
constexpr std::uint32_t patch_nodes = 2048;

/// Calls `visit` at every `step`-th point of the box [low, high), first axis fastest.
template <class Visit>
void for_each_point(const Point& low, const Point& high, std::uint32_t step, std::uint32_t dim,
                    const Visit& visit) {
  for (Point x = low;;) {
    visit(x);
    std::uint32_t axis = 0;
    for (; axis < dim && (x[axis] += step) >= high[axis]; ++axis) x[axis] = low[axis];
    if (axis == dim) return;
  }
}

/// Calls `visit` at every point, patch by patch.
template <class Visit>
void for_each_node(std::uint32_t side, std::uint32_t dim, const Visit& visit) {
  std::uint32_t width = 1;
  while (lattice_nodes(width + 1, dim) <= patch_nodes) ++width;
  Point sides;
  sides.fill(side);
  for_each_point({}, sides, width, dim, [&](const Point& corner) {
    Point far{};
    for (std::uint32_t axis = 0; axis < dim; ++axis)
      far[axis] = std::min(side, corner[axis] + width);
    for_each_point(corner, far, 1, dim, visit);
  });
}

std::uint32_t site_of(const Point& x, std::uint32_t side, std::uint32_t dim) {
  std::uint32_t site = 0;
  for (std::uint32_t axis = dim; axis-- > 0;) site = site * side + x[axis];
  return site;
}

}  // namespace

std::uint64_t lattice_nodes(std::uint32_t side, std::uint32_t dim) {
  std::uint64_t nodes = 1;
  while (dim-- > 0) nodes *= side;
  return nodes;
}

std::uint32_t lattice_side(std::uint64_t M, std::uint32_t dim) {
  // The root is only a first guess, so that its rounding cannot matter.
  auto side = static_cast<std::uint32_t>(std::pow(static_cast<double>(M), 1.0 / dim)) + 1;
  while (lattice_nodes(side, dim) > M) --side;
  return M - lattice_nodes(side, dim) <= lattice_nodes(side + 1, dim) - M ? side : side + 1;
}

std::vector<std::uint32_t> lattice_sites(std::uint32_t side, std::uint32_t dim) {
  std::vector<std::uint32_t> sites;
  sites.reserve(lattice_nodes(side, dim));
  for_each_node(side, dim, [&](const Point& x) { sites.push_back(site_of(x, side, dim)); });
  return sites;
}

Graph make_lattice(std::uint32_t side, std::uint32_t dim, bool periodic,
                   const std::atomic<bool>* stop) {
  Graph graph;
  graph.M = static_cast<std::uint32_t>(lattice_nodes(side, dim));
  graph.edges.reserve(std::size_t{graph.M} * dim);
  const bool wraps = periodic && side > 2;
  auto node_at = zeros<std::uint32_t>(graph.M, stop);
  std::uint32_t j = 0;
  // Along each axis the patches keep the order of the points, so a node's lower neighbours, and
  // those across the boundary, already have their numbers.
  for_each_node(side, dim, [&](const Point& x) {
    throw_if_stopped(stop);
    const std::uint32_t site = site_of(x, side, dim);
    node_at[site] = j;
    std::uint32_t stride = graph.M;
    for (std::uint32_t axis = dim; axis-- > 0;) {
      stride /= side;
      if (wraps && x[axis] == side - 1)
        graph.edges.push_back({node_at[site - x[axis] * stride], j});
      if (x[axis] > 0) graph.edges.push_back({node_at[site - stride], j});
    }
    ++j;
  });
  return graph;
}

}  // namespace bassir
