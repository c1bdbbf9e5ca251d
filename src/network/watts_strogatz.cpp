#include <algorithm>

#include "base/stop.hpp"
#include "network/random_graphs.hpp"

namespace bassir {
namespace {

/// A ring whose edges move.
class RewiredRing {
 public:
  RewiredRing(std::uint32_t M, std::uint32_t laps, const std::atomic<bool>* stop)
      : graph_{M, false, zeros<Edge>(std::size_t{M} * laps, stop), {}},
        laps_(laps),
        degrees_(M, 2 * laps),
        moved_(zeros<std::uint32_t>(graph_.edges.size() * 3 / 2 + 1, stop)) {
    each_index(graph_.edges.size(), stop, [&](std::size_t e) {
      const auto i = static_cast<std::uint32_t>(e % M);
      graph_.edges[e] = {i, static_cast<std::uint32_t>((i + e / M + 1) % M)};
    });
  }

  std::size_t edges() const { return graph_.edges.size(); }

  /// Each edge may move once.
  void rewire(std::size_t e, RandomIntegers& random) {
    Edge& edge = graph_.edges[e];
    if (degrees_[edge.from] == graph_.M - 1) return;
    Edge wanted = edge;
    while (wanted.to == wanted.from || is_on_ring(wanted) || slot_of(wanted) != 0) {
      wanted.to = random.below(graph_.M);
    }
    --degrees_[edge.to];
    ++degrees_[wanted.to];
    slot_of(wanted) = static_cast<std::uint32_t>(e + 1);
    edge = wanted;
  }

  Graph take() { return std::move(graph_); }

 private:
  /// Whether the two are still joined as they were at the start.
  bool is_on_ring(Edge edge) const {
    const auto leads = [&](std::uint32_t from, std::uint32_t to) {
      const std::uint32_t lap = (to > from ? to - from : to + graph_.M - from) - 1;
      return lap < laps_ && graph_.edges[std::size_t{lap} * graph_.M + from].to == to;
    };
    return leads(edge.from, edge.to) || leads(edge.to, edge.from);
  }

  /// The place of a moved edge in the hash table, or the free one that it would take.
  std::uint32_t& slot_of(Edge edge) {
    const auto key_of = [](Edge some) { return order_key(some) / 2; };
    const std::uint64_t hash = key_of(edge) * 0x9E3779B97F4A7C15U >> 32U;
    std::size_t slot = hash * moved_.size() >> 32U;
    while (moved_[slot] != 0 && key_of(graph_.edges[moved_[slot] - 1]) != key_of(edge)) {
      if (++slot == moved_.size()) slot = 0;
    }
    return moved_[slot];
  }

  Graph graph_;  ///< lap after lap, each from the end that stays
  std::uint32_t laps_;
  std::vector<std::uint32_t> degrees_;
  std::vector<std::uint32_t> moved_;  ///< 1 more than an edge's position; 0 where free
};

}  // namespace

Graph make_watts_strogatz(std::uint32_t M, std::uint32_t degree, double rewiring,
                          RandomIntegers& random) {
  Graph graph = [&] {
    RewiredRing ring(M, degree / 2, random.stop());
    for (std::size_t e = 0; e < ring.edges(); ++e) {
      if (random.fraction() < rewiring) ring.rewire(e, random);
    }
    return ring.take();
  }();
  sort_edges(graph, random.stop());
  return graph;
}

}  // namespace bassir
