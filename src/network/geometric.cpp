#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "base/stop.hpp"
#include "network/random_graphs.hpp"

namespace bassir {
namespace {

/// Coordinates are whole numbers, so that no rounding decides who is joined.
constexpr std::uint32_t torus_side = 1U << 31U;

struct Spot {
  std::uint32_t x = 0;
  std::uint32_t y = 0;
};

std::uint64_t squared_distance(Spot a, Spot b) {
  const auto squared = [](std::uint32_t difference) {
    const std::uint64_t forth = difference % torus_side;
    const std::uint64_t shorter = std::min(forth, torus_side - forth);
    return shorter * shorter;
  };
  return squared(a.x - b.x) + squared(a.y - b.y);
}

/// Random points, in the order of the square boxes that hold them.
struct Boxes {
  Boxes(std::uint32_t M, std::uint32_t boxes_along, RandomIntegers& random)
      : side(boxes_along),
        spots(zeros<Spot>(M, random.stop())),
        first(zeros<std::uint32_t>(std::size_t{side} * side + 1, random.stop())) {
    auto drawn = zeros<Spot>(M, random.stop());
    for (Spot& spot : drawn) {
      spot = {random.below(torus_side), random.below(torus_side)};
      ++first[box_of(spot)];
    }
    each_index(first.size() - 1, random.stop(), [&](std::size_t n) { first[n + 1] += first[n]; });
    // Filling from the back turns each box's end into its start.
    each_index(M, random.stop(),
               [&](std::size_t j) { spots[--first[box_of(drawn[j])]] = drawn[j]; });
  }

  /// Of the box that lies so many steps from the point's own.
  std::size_t box_of(Spot spot, int right = 0, int up = 0) const {
    const auto along = [&](std::uint64_t coordinate, int steps) {
      const std::int64_t box = static_cast<std::int64_t>(coordinate * side / torus_side) + steps;
      return static_cast<std::size_t>(box < 0 ? side - 1 : box == side ? 0 : box);
    };
    return along(spot.y, up) * side + along(spot.x, right);
  }

  std::uint32_t side;
  std::vector<Spot> spots;
  std::vector<std::uint32_t> first;
};

}  // namespace

Graph make_random_geometric(std::uint32_t M, double mean_degree, RandomIntegers& random) {
  const double squared_radius = mean_degree / (std::numbers::pi * (M - 1));
  const auto reach = static_cast<std::uint64_t>(squared_radius * torus_side * torus_side);
  // Boxes are wider than the radius. With fewer than three to a side, one would come up twice.
  const auto side =
      static_cast<std::uint32_t>(0.999 / std::sqrt(std::max(squared_radius, 1.0 / M)));
  const int around = side >= 3 ? 1 : 0;
  const Boxes boxes(M, side >= 3 ? side : 1, random);

  Graph graph = {M, false, {}, {}};
  graph.edges.reserve(static_cast<std::size_t>(0.505 * mean_degree * M) + 100);
  for (std::uint32_t j = 0; j < M; ++j) {
    throw_if_stopped(random.stop());
    for (int up = -around; up <= around; ++up) {
      for (int right = -around; right <= around; ++right) {
        const std::size_t box = boxes.box_of(boxes.spots[j], right, up);
        for (std::uint32_t i = boxes.first[box]; i < std::min(boxes.first[box + 1], j); ++i) {
          if (squared_distance(boxes.spots[i], boxes.spots[j]) < reach)
            graph.edges.push_back({i, j});
        }
      }
    }
  }
  if (graph.edges.size() > max_edges)
    throw std::runtime_error("a draw of random-geometric has too many edges");
  return graph;
}

}  // namespace bassir
