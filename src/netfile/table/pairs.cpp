#include "netfile/table/pairs.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

namespace bassir {
namespace {

// The ends of a tree or of a list with i < j share about half of their labels.
constexpr double least_share = 0.2;

// Columns that drift together down the file have these traits for other reasons, so no trait may
// count without bound.
constexpr double most_for_a_trait = 5;

// One real edge list in seven or so has loops.
constexpr double cost_of_loops = 2;

// How much likelier the count is at its own rate than at the expected one.
double surprise(double count, double expected) {
  return expected - count + (count > 0 ? count * std::log(count / expected) : 0);
}

double evidence_of_rare_labels(const Column& left, const Column& right, std::size_t shared) {
  const auto density = [](const Column& column) {
    constexpr double of_names = 0.05;
    if (column.kind != Column::Kind::whole) return of_names;
    return std::min(1.0, static_cast<double>(column.distinct()) / (column.most - column.least + 1));
  };
  const double expected = static_cast<double>(std::min(left.distinct(), right.distinct())) *
                          std::max({density(left), density(right), 1e-3});
  const auto count = static_cast<double>(shared);
  return count > expected ? std::min(surprise(count, expected), 2 * most_for_a_trait) : 0;
}

bool has_repeats(const Column& left, const Column& right) {
  std::vector<std::uint64_t> rows(left.cells.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    rows[i] = std::uint64_t{left.cells[i]} << 32 | right.cells[i];
  std::sort(rows.begin(), rows.end());
  return std::adjacent_find(rows.begin(), rows.end()) != rows.end();
}

// As many as two unrelated columns would have.
double chance_repeats(const Column& left, const Column& right) {
  const auto twins = [](const Column& column) {
    double sum = 0;
    for (const auto& entry : column.counts) sum += 0.5 * entry.second * (entry.second - 1);
    return sum;
  };
  const auto n = static_cast<double>(left.cells.size());
  return n < 2 ? 0 : twins(left) * twins(right) / (0.5 * n * (n - 1));
}

// Sets `ordered` and `span`, and returns how unlikely that order is by chance.
double evidence_of_order(const Sample& sample, Pair& pair) {
  std::vector<double> low;
  std::vector<double> high;
  std::size_t falls = 0;
  std::size_t climbs = 0;
  for (std::size_t i = 0; i < sample.rows(); ++i) {
    low.push_back(sample.number(sample[pair.a].cells[i]));
    high.push_back(sample.number(sample[pair.b].cells[i]));
    falls += low.back() > high.back() ? 1 : 0;
    pair.span += std::abs(high.back() - low.back());
    climbs += low.back() < high.back() ? 1 : 0;
  }
  const double range = std::max(sample[pair.a].most, sample[pair.b].most) -
                       std::min(sample[pair.a].least, sample[pair.b].least);
  pair.span /= (range + 1) * static_cast<double>(sample.rows());
  pair.ordered = (falls == 0) != (climbs == 0);
  if (!pair.ordered || pair.loops > 0 || sample[pair.b].rises) return 0;
  if (falls > 0) low.swap(high);
  std::sort(low.begin(), low.end());
  double below = 0;
  for (const double x : high)
    below += static_cast<double>(std::upper_bound(low.begin(), low.end(), x) - low.begin());
  const auto n = static_cast<double>(sample.rows());
  return std::min(-n * std::log(below / (n * n)), most_for_a_trait);
}

bool numbers_without_gap(const Column& left, const Column& right, std::size_t labels) {
  const double least = std::min(left.least, right.least);
  return least <= 1 && std::max(left.most, right.most) - least + 1 == static_cast<double>(labels);
}

}  // namespace

Pair weigh_pair(const Sample& sample, std::size_t a, std::size_t b) {
  Pair pair = {sample.compare(a, b), a, b};
  const Column& left = sample[a];
  const Column& right = sample[b];
  const bool numbers = left.kind == Column::Kind::whole && right.kind == Column::Kind::whole;
  const bool gapless = numbers && numbers_without_gap(left, right, pair.labels);
  pair.rare_labels = evidence_of_rare_labels(left, right, pair.shared);
  pair.mostly_loops = pair.loops > 2 ? 3 * pair.loops > sample.rows() : pair.loops == sample.rows();
  pair.shares = pair.share >= least_share || pair.rare_labels > most_for_a_trait;
  const bool two_sets =
      gapless && pair.loops == 0 && pair.labels > std::max(left.distinct(), right.distinct());
  pair.plausible = (pair.shares || two_sets) && !pair.mostly_loops;
  if (!pair.plausible && b != a + 1) return pair;

  pair.repeats = has_repeats(left, right);
  const auto loops = static_cast<double>(pair.loops);
  pair.evidence = pair.rare_labels +
                  (pair.repeats ? 0 : std::min(chance_repeats(left, right), most_for_a_trait)) +
                  (numbers ? evidence_of_order(sample, pair) : 0) +
                  (loops < pair.chance_loops ? surprise(loops, pair.chance_loops) : 0) -
                  (loops > 0 ? cost_of_loops : 0);
  const bool star = two_sets && std::min(left.distinct(), right.distinct()) == 1 && !pair.repeats;
  const double share = star ? 1 : std::max(pair.share, two_sets ? 2 * least_share : 1e-3);
  pair.strength = pair.evidence + 3 * std::log(share) + (gapless ? 1 : 0);
  return pair;
}

bool is_path(const Sample& sample, const Pair& pair) {
  std::size_t links = 0;
  for (std::size_t i = 1; i < sample.rows(); ++i)
    links += sample[pair.a].cells[i] == sample[pair.b].cells[i - 1] ? 1 : 0;
  return 2 * links >= sample.rows();
}

bool is_sorted_by(const Sample& sample, const Pair& pair) {
  std::size_t runs = 0;
  for (std::size_t i = 1; i < sample.rows(); ++i) {
    if (sample[pair.a].cells[i] != sample[pair.a].cells[i - 1]) continue;
    if (sample.number(sample[pair.b].cells[i]) <= sample.number(sample[pair.b].cells[i - 1]))
      return false;
    ++runs;
  }
  return sample[pair.a].rises && !sample[pair.b].rises && runs > 4;
}

bool are_alike(const Sample& sample, std::size_t a, std::size_t b) {
  const Column& left = sample[a];
  const Column& right = sample[b];
  return left.kind == right.kind &&
         (left.is_clock == right.is_clock || (left.is_round && right.is_round)) &&
         std::max(left.most, right.most) <= 4 * std::min(left.most, right.most) + 10;
}

std::vector<std::pair<std::size_t, std::size_t>> find_likeliest_pairs(
    const Sample& sample, const std::vector<std::size_t>& columns) {
  constexpr std::size_t most = 6;
  std::multimap<double, std::pair<std::size_t, std::size_t>, std::greater<>> by_merit;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (std::size_t j = i + 1; j < columns.size(); ++j) {
      const std::size_t a = columns[i];
      const std::size_t b = columns[j];
      if (sample[a].kind != sample[b].kind) continue;
      const Overlap overlap = sample.compare(a, b);
      const double merit = overlap.share + (are_alike(sample, a, b) ? 1 : 0) +
                           (overlap.loops == 0 ? 1 : 0) + (j == i + 1 ? 0.2 : 0);
      by_merit.emplace(merit, std::pair(a, b));
    }
  }
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (const auto& entry : by_merit) {
    if (pairs.size() < most) pairs.push_back(entry.second);
  }
  return pairs;
}

bool describes(const Sample& sample, const Pair& other, const Pair& ends) {
  constexpr std::size_t least_confirmations = 4;
  if (other.meets(ends) || other.labels > ends.labels ||
      (other.labels == ends.labels && other.a < ends.a)) {
    return false;
  }
  std::unordered_map<std::uint32_t, std::uint32_t> said;
  for (const auto& [end, about] : {std::pair(ends.a, other.a), std::pair(ends.b, other.b)}) {
    for (std::size_t i = 0; i < sample.rows(); ++i) {
      const std::uint32_t label = sample[about].cells[i];
      if (said.emplace(sample[end].cells[i], label).first->second != label) return false;
    }
  }
  return other.labels == ends.labels || said.size() + least_confirmations <= 2 * sample.rows();
}

}  // namespace bassir
