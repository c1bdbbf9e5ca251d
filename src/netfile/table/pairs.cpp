#include "netfile/table/pairs.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "network/graph.hpp"

namespace bassir {
namespace {

using Kind = Column::Kind;

double when(bool holds, double degree = 1) { return holds ? degree : 0; }

/// How plain a trait is that has the chance e^-surprise by accident. Columns that drift together
/// down a file have traits for other reasons, so none counts without bound.
double plainness(double surprise) { return -std::expm1(-std::max(surprise, 0.0) / 4); }

double mismatch(double x, double y) { return std::min(std::abs(std::log(x / y)), 3.0); }

/// The pairs of rows that have the same label.
double count_twins(const Column& column) {
  double sum = 0;
  for (const auto& entry : column.counts) sum += 0.5 * entry.second * (entry.second - 1);
  return sum;
}

double sortedness(const Column& column) {
  if (!column.rises) return 0;
  const auto orders = [](std::size_t n) { return std::lgamma(static_cast<double>(n) + 1); };
  double surprise = orders(column.filled);
  for (const auto& entry : column.counts) surprise -= orders(entry.second);
  return plainness(surprise);
}

/// Numbers that fill their range meet by chance. Names, and ids with gaps, do not.
double surprise_of_sharing(const Column& left, const Column& right, double shared) {
  const auto density = [](const Column& column) {
    constexpr double of_names = 0.05;
    if (column.kind != Kind::whole) return of_names;
    return std::min(1.0, static_cast<double>(column.distinct()) / column.range());
  };
  const double expected = static_cast<double>(std::min(left.distinct(), right.distinct())) *
                          std::max({density(left), density(right), 1e-3});
  return shared > expected ? expected - shared + shared * std::log(shared / expected) : 0;
}

/// How the rows follow one another, and how the two numbers in each compare.
struct Order {
  Order(const Sample& sample, const Column& left, const Column& right) {
    std::vector<double> xs;
    std::vector<double> ys;
    for (std::size_t i = 0; i < sample.rows(); ++i) {
      const double x = xs.emplace_back(sample.number(left.cells[i]));
      const double y = ys.emplace_back(sample.number(right.cells[i]));
      climbs = climbs || x < y;
      falls = falls || x > y;
      distance += std::abs(x - y);
      steps += std::abs(x - y) == 1 ? 1 : 0;
      if (i == 0) continue;
      const bool goes_on = left.cells[i] == left.cells[i - 1];
      ranks = ranks && y == (goes_on ? ys[i - 1] + 1 : right.least);
      links += left.cells[i] == right.cells[i - 1] ? 1 : 0;
      if (goes_on) ++(y > ys[i - 1] ? sorted_ties : unsorted_ties);
    }
    if (climbs == falls) return;
    if (falls) xs.swap(ys);
    std::sort(xs.begin(), xs.end());
    double below = 0;
    for (const double y : ys)
      below += static_cast<double>(std::upper_bound(xs.begin(), xs.end(), y) - xs.begin());
    const auto rows = static_cast<double>(sample.rows());
    one_way = plainness(-rows * std::log(below / (rows * rows)));
  }

  bool climbs = false;  // whether the right number is ever the larger
  bool falls = false;
  bool ranks = true;    // whether the right numbers count the rows of each left one
  double one_way = 0;   // how plain it is that one of them is always the smaller
  double distance = 0;  // between them, over all rows
  double steps = 0;     // rows in which they differ by 1
  double links = 0;     // rows that start where the one before ends
  // Rows that start as the one before does, by whether they end higher.
  double sorted_ties = 0;
  double unsorted_ties = 0;
};

/// The graph that the two columns would give.
struct Shape {
  Shape(const Sample& sample, const Column& left, const Column& right) {
    Graph graph = {sample.labels(), true, {}, {}};
    for (std::size_t i = 0; i < sample.rows(); ++i) {
      if (left.cells[i] != Column::blank && right.cells[i] != Column::blank)
        graph.edges.push_back({left.cells[i], right.cells[i]});
    }
    sort_edges(graph);
    has_repeats = std::adjacent_find(graph.edges.begin(), graph.edges.end()) != graph.edges.end();
    const std::vector<std::uint32_t> component = component_of_each_node(graph.M, graph.edges);
    is_connected = std::all_of(graph.edges.begin(), graph.edges.end(), [&](Edge edge) {
      return component[edge.from] == component[graph.edges[0].from];
    });
  }

  bool has_repeats = false;
  bool is_connected = false;
};

class Scales {
 public:
  Scales(const Sample& sample, std::size_t a, std::size_t b)
      : sample_(sample),
        a_(a),
        b_(b),
        left_(sample[a]),
        right_(sample[b]),
        overlap_(sample.compare(a, b)),
        order_(sample, left_, right_),
        shape_(sample, left_, right_) {}

  std::vector<Trait> traits(std::size_t first) const {
    std::vector<Trait> all;
    for (const auto& some : {of_labels(), of_graph(), of_order(), of_place(first)})
      all.insert(all.end(), some.begin(), some.end());
    return all;
  }

  Pair weigh(std::size_t first) const {
    double evidence = 0;
    for (const Trait& trait : traits(first)) evidence += trait.worth * trait.degree;
    return {a_, b_, evidence, rare_labels_ > 4, lists_parents() || (is_path() && rows_ > 6)};
  }

 private:
  /// Ends draw on the same labels.
  std::vector<Trait> of_labels() const {
    // A thin sample of a large network has few labels twice, but still shows their range.
    const bool same_range = numbers_ && std::min(left_.range(), right_.range()) > 0.95 * range_;
    return {
        {"shared rare labels", 5.5, plainness(rare_labels_)},
        {"no gaps in the ids", 3, when(gapless_, plainness(labels_))},
        {"one range of ids", 3, when(same_range && !sample_.is_whole_file())},
        {"many labels", 0.7, std::min(std::log(labels_), 4.0)},
        {"three labels or fewer", -6.5, when(labels_ <= 3, enough_rows_)},
        {"numbers beside names", -5, when(left_.kind != right_.kind)},
        {"fractions or dates", -3, when(left_.kind == Kind::value || right_.kind == Kind::value)},
        {"names", -1.5, when(left_.kind == Kind::name && right_.kind == Kind::name && !constant_)},
        {"only one is round", -2.5, when(numbers_ && left_.is_round != right_.is_round)},
        {"unlike least ids", -1, when(numbers_, mismatch(left_.least + 1, right_.least + 1))},
        {"unlike ranges", -0.6,
         when(numbers_ && !constant_, mismatch(left_.range(), right_.range()))},
        {"unlike counts of ids", -3.2, when(!constant_, mismatch(fewer_, more_))},
        {"a constant", -1.3, when(constant_)},
    };
  }

  /// Unrelated columns have loops and repeats by chance, and networks seldom.
  std::vector<Trait> of_graph() const {
    const auto loops = static_cast<double>(overlap_.loops);
    const bool as_by_chance =
        2 * loops > overlap_.chance_loops && loops < 2 * overlap_.chance_loops + 1;
    const double chance_repeats =
        count_twins(left_) * count_twins(right_) / std::max(0.5 * rows_ * (rows_ - 1), 1.0);
    return {
        {"loops", -1.8, when(loops > 0)},
        {"loops as by chance", -3.4, when(as_by_chance, plainness(2 * loops))},
        {"avoids loops", 1.7, when(loops == 0, plainness(overlap_.chance_loops))},
        {"mostly loops", -8, when(3 * loops > 2 * rows_)},
        {"repeats", -1.8, when(shape_.has_repeats)},
        {"avoids repeats", 4.4, when(!shape_.has_repeats, plainness(chance_repeats))},
        {"connected", 2.4, when(shape_.is_connected)},
        {"a star", 1.6, when(constant_ && gapless_ && loops == 0 && !shape_.has_repeats)},
        {"a list of parents", 2.8, when(lists_parents(), enough_rows_)},
        {"a path", 1.7, when(is_path(), plainness(order_.links))},
        {"ids one apart", 1.7, when(numbers_ && 2 * order_.steps > rows_, plainness(order_.steps))},
    };
  }

  /// Edges are often sorted, and have i < j. But times rise too, and a spell ends after it starts.
  std::vector<Trait> of_order() const {
    // With i < j, the two are about a third of the range apart.
    const bool spell = !order_.falls && order_.distance < 0.3 * range_ * rows_ && !gapless_;
    const bool sorted = left_.rises && !right_.rises && order_.unsorted_ties == 0;
    // As in "respondent, rank, one named". A list of all pairs counts through all the nodes.
    const bool ranks = order_.ranks && overlap_.loops > 0 && right_.distinct() < left_.distinct();
    return {
        {"one is always lower", 4.2, one_way()},
        {"a spell", -3.5, when(spell, one_way())},
        {"sorted edges", 4.6, when(sorted, plainness(order_.sorted_ties))},
        {"ranks", -20, when(ranks, plainness(order_.sorted_ties))},
        {"only the first is sorted", -0.8, when(left_.rises && order_.unsorted_ties > 0)},
        {"rising times", -2, when(shape_.has_repeats, sortedness(left_))},
        {"the first never repeats", -3.3, when(left_.is_unique(), enough_rows_)},
        {"the first counts rows", -2.3, when(left_.counts_rows, sortedness(left_))},
        {"the second counts rows", -2, when(right_.counts_rows, sortedness(right_))},
    };
  }

  /// Ends mostly stand together and first, and the rest look like weights, times or groups.
  std::vector<Trait> of_place(std::size_t first) const {
    const bool after_a_clock = b_ == first + 2 && a_ == first + 1 && sample_[first].is_clock &&
                               sample_[first].rises && !left_.is_round;
    bool weight_follows = false;
    bool leaves_names = false;
    double unexplained = 0;
    double timeless = 0;
    for (std::size_t c = first; c < sample_.width(); ++c) {
      if (c == a_ || c == b_) continue;
      const Column& other = sample_[c];
      const bool unsorted = other.kind == Kind::whole && !other.rises;
      const bool small = other.least >= 1 && other.least < 10 && other.most <= 100;
      if (c == b_ + 1) weight_follows = other.kind == Kind::value || (unsorted && small);
      if (other.kind == Kind::name && static_cast<double>(other.distinct()) > fewer_)
        leaves_names = true;
      unexplained += when(unsorted && !small && !other.is_clock);
      timeless += when(!other.may_be_time() && other.kind != Kind::empty);
    }
    return {
        {"any pair", 1.3, 1},
        {"side by side", 1.6, when(b_ == a_ + 1)},
        {"first in the row", 0.6, when(b_ == first + 1)},
        {"after a clock", 4, when(after_a_clock)},
        {"a weight follows", 1.2, when(weight_follows)},
        {"names are left over", -2, when(leaves_names)},
        {"a start and an end", -6,
         when(left_.may_be_time() && right_.may_be_time() && timeless > 1)},
        {"numbers are left over", -1.7, std::min(unexplained, 2.0)},
    };
  }

  double one_way() const { return when(numbers_ && !constant_, order_.one_way); }
  bool is_path() const { return 2 * order_.links >= rows_; }

  /// Each node of a tree once, beside its earlier parent.
  bool lists_parents() const {
    return one_way() > 0 && shape_.is_connected && labels_ == rows_ + 1 && more_ == rows_;
  }

  const Sample& sample_;
  std::size_t a_;
  std::size_t b_;
  const Column& left_;
  const Column& right_;
  Overlap overlap_;
  Order order_;
  Shape shape_;
  double rows_ = static_cast<double>(sample_.rows());
  double enough_rows_ = plainness(rows_ - 2);
  double labels_ = static_cast<double>(overlap_.labels);
  double fewer_ = static_cast<double>(std::min(left_.distinct(), right_.distinct()));
  double more_ = static_cast<double>(std::max(left_.distinct(), right_.distinct()));
  double rare_labels_ = surprise_of_sharing(left_, right_, static_cast<double>(overlap_.shared));
  double range_ = std::max(left_.most, right_.most) - std::min(left_.least, right_.least) + 1;
  bool numbers_ = left_.kind == Kind::whole && right_.kind == Kind::whole;
  // A thin sample misses labels, but no more of them than of the rows.
  bool gapless_ =
      numbers_ && labels_ >= range_ * (sample_.is_whole_file() ? 1 : 0.95 * sample_.fraction());
  bool constant_ = fewer_ == 1;
};

}  // namespace

Pair weigh_pair(const Sample& sample, std::size_t a, std::size_t b, std::size_t first) {
  return Scales(sample, a, b).weigh(first);
}

std::vector<Trait> traits_of_pair(const Sample& sample, std::size_t a, std::size_t b,
                                  std::size_t first) {
  return Scales(sample, a, b).traits(first);
}

bool describes(const Sample& sample, const Pair& other, const Pair& ends) {
  constexpr std::size_t least_confirmations = 4;
  if (other.meets(ends)) return false;
  std::unordered_map<std::uint32_t, std::uint32_t> said;
  for (const auto& [end, about] : {std::pair(ends.a, other.a), std::pair(ends.b, other.b)}) {
    for (std::size_t i = 0; i < sample.rows(); ++i) {
      const std::uint32_t label = sample[about].cells[i];
      if (said.emplace(sample[end].cells[i], label).first->second != label) return false;
    }
  }
  // Other names for the same nodes give the same graph, and then the first pair is taken.
  if (sample.compare(other.a, other.b).labels == said.size()) return ends.a < other.a;
  return said.size() + least_confirmations <= 2 * sample.rows();
}

}  // namespace bassir
