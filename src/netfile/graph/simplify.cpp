#include "netfile/graph/simplify.hpp"

#include <algorithm>
#include <tuple>

#include "model/rates.hpp"

namespace bassir {
namespace {

bool is_mirror(Edge a, Edge b) { return a.from == b.to && a.to == b.from; }

bool are_equal(Weight a, Weight b) {
  return static_cast<float>(a.value) == static_cast<float>(b.value);
}

class Simplifier {
 public:
  Simplifier(const Input& input, Listing& listing, const std::vector<std::uint32_t>& order)
      : input_(input),
        options_(input.options),
        listing_(listing),
        order_(order),
        edges_(result_.graph.edges),
        weights_(listing.weights) {
    result_.graph.M = listing.labels.size();
    edges_ = std::move(listing.edges);
  }

  Simplified run() && {
    const Declared declared = declaration();
    bool directed = options_.directed.value_or(declared == Declared::directed ||
                                               declared == Declared::directed_unless_mirrored);
    if (directed) add_mirrors(declared);
    renumber();
    sort();
    result_.repeats = merge([](Edge a, Edge b) { return a == b; }, options_.repeats);
    if (result_.repeats > 0 && options_.weighted && !options_.repeats) {
      input_.warn(0,
                  "an edge that is listed again with the same weight counts once; `repeats: sum` "
                  "adds them");
    }
    const bool mirrored = is_mirrored();
    result_.why_direction = explain_direction(declared, mirrored);
    if (declared == Declared::directed_unless_mirrored && mirrored && !options_.directed)
      directed = false;
    if (!directed) {
      result_.mirrors = merge(is_mirror, mirrored ? Repeats::max : options_.repeats);
      for (Edge& edge : edges_) edge = {std::min(edge.from, edge.to), std::max(edge.from, edge.to)};
    }
    result_.graph.directed = directed;
    warn_of_direction(declared, mirrored);
    keep_weights();
    return std::move(result_);
  }

 private:
  Declared declaration() const {
    const std::vector<bool>& undirected = listing_.undirected;
    if (undirected.empty()) return listing_.declared;
    const bool all = std::find(undirected.begin(), undirected.end(), false) == undirected.end();
    return all ? Declared::undirected : Declared::directed;
  }

  // An undirected edge among directed ones is two arcs.
  void add_mirrors(Declared declared) {
    const bool mixed = declared == Declared::directed && !listing_.undirected.empty();
    if (!mixed && declared != Declared::symmetric) return;
    for (std::size_t e = 0, listed = edges_.size(); e < listed; ++e) {
      if ((mixed && !listing_.undirected[e]) || edges_[e].from == edges_[e].to) continue;
      edges_.push_back({edges_[e].to, edges_[e].from});
      if (options_.weighted) weights_.push_back(weights_[e]);
    }
    if (edges_.size() > max_edges) input_.fail(0, "more than {} edges, the limit", max_edges);
  }

  void renumber() {
    std::vector<std::uint32_t> node_of(order_.size());
    for (std::uint32_t j = 0; j < order_.size(); ++j) node_of[order_[j]] = j;
    std::size_t kept = 0;
    for (std::size_t e = 0; e < edges_.size(); ++e) {
      const std::uint32_t from = node_of[edges_[e].from];
      const std::uint32_t to = node_of[edges_[e].to];
      if (options_.weighted && weights_[e].value == 0) {
        ++result_.zeros;
      } else if (from == to) {
        ++result_.loops;
      } else {
        if (options_.weighted) weights_[kept] = weights_[e];
        edges_[kept++] = options_.reverse ? Edge{to, from} : Edge{from, to};
      }
    }
    truncate(kept);
  }

  void truncate(std::size_t size) {
    edges_.resize(size);
    if (options_.weighted) weights_.resize(size);
  }

  // In the order of `sort_edges`, and repeats by weight, so that their sum has one rounding.
  void sort() {
    result_.graph.directed = true;
    if (!options_.weighted) return sort_edges(result_.graph, input_.stop);
    std::vector<std::pair<std::uint64_t, Weight>> keyed(edges_.size());
    for (std::size_t e = 0; e < keyed.size(); ++e) {
      keyed[e] = {order_key(edges_[e]), weights_[e]};
    }
    std::sort(keyed.begin(), keyed.end(), [](const auto& a, const auto& b) {
      return std::tie(a.first, a.second.value, a.second.line) <
             std::tie(b.first, b.second.value, b.second.line);
    });
    for (std::size_t e = 0; e < keyed.size(); ++e) {
      edges_[e] = edge_with_key(keyed[e].first);
      weights_[e] = keyed[e].second;
    }
  }

  // Joins neighbours in the list that are the same edge, and returns how many went.
  template <typename Same>
  std::uint64_t merge(Same same, std::optional<Repeats> rule) {
    const std::size_t listed = edges_.size();
    std::size_t kept = 0;
    for (std::size_t e = 0; e < listed; ++e) {
      if (kept > 0 && same(edges_[kept - 1], edges_[e])) {
        if (options_.weighted) combine(kept - 1, e, rule);
      } else {
        if (options_.weighted) weights_[kept] = weights_[e];
        edges_[kept++] = edges_[e];
      }
    }
    truncate(kept);
    return listed - kept;
  }

  void combine(std::size_t kept, std::size_t e, std::optional<Repeats> rule) {
    Weight& a = weights_[kept];
    const Weight b = weights_[e];
    if (!rule && !are_equal(a, b)) {
      input_.fail(b.line,
                  "the edge between {} and {} weighs {} here and {} on line {}; set {}`repeats` to "
                  "sum or max",
                  in_quotes(listing_.labels[order_[edges_[e].from]]),
                  in_quotes(listing_.labels[order_[edges_[e].to]]), b.value, a.value, a.line,
                  edges_[kept] == edges_[e] ? "" : "`directed: true`, or ");
    }
    a.value = rule == Repeats::sum ? a.value + b.value : std::max(a.value, b.value);
    if (a.value > largest_scale) {
      input_.fail(b.line, "this edge's weights add up to more than {:g}, the limit", largest_scale);
    }
  }

  // Whether every edge is listed in both directions, with one weight.
  bool is_mirrored() const {
    if (edges_.size() % 2 == 1) return false;
    for (std::size_t e = 0; e < edges_.size(); e += 2) {
      if (!is_mirror(edges_[e], edges_[e + 1])) return false;
      if (options_.weighted && !are_equal(weights_[e], weights_[e + 1])) return false;
    }
    return true;
  }

  std::string_view explain_direction(Declared declared, bool mirrored) const {
    if (options_.directed) return "as `directed` says";
    const bool silent = declared == Declared::nothing || declared == Declared::matrix;
    if (mirrored && (silent || declared == Declared::directed_unless_mirrored)) {
      return "each edge is listed in both directions";
    }
    return silent ? "by default; the file does not say, see `directed`" : "as the file declares";
  }

  void warn_of_direction(Declared declared, bool mirrored) const {
    const bool directed = result_.graph.directed;
    if (!options_.directed && !mirrored &&
        (declared == Declared::matrix || (declared == Declared::nothing && result_.mirrors > 0))) {
      input_.warn(0,
                  "{} of {} are listed in both directions, and all are read as undirected; set "
                  "`directed` to true or false",
                  result_.mirrors, counted(edges_.size(), "edge"));
    }
    if (directed && declared == Declared::undirected && !mirrored) {
      input_.warn(0,
                  "the file declares its edges undirected; with `directed: true` each runs only "
                  "from its first end to its second");
    }
    if (!directed && options_.reverse) {
      input_.warn(0, "`reverse` has no effect, since the network is read as undirected");
    }
  }

  void keep_weights() {
    for (const Weight weight : weights_)
      result_.graph.weights.push_back(static_cast<float>(weight.value));
    weights_ = std::vector<Weight>();
    edges_.shrink_to_fit();
  }

  const Input& input_;
  const FileOptions& options_;
  const Listing& listing_;
  const std::vector<std::uint32_t>& order_;
  Simplified result_;
  std::vector<Edge>& edges_;
  std::vector<Weight>& weights_;
};

}  // namespace

Simplified simplify(const Input& input, Listing& listing, const std::vector<std::uint32_t>& order) {
  return Simplifier(input, listing, order).run();
}

}  // namespace bassir
