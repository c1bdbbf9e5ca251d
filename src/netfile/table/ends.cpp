#include "netfile/table/ends.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "netfile/input/cells.hpp"
#include "netfile/table/pairs.hpp"

namespace bassir {
namespace {

constexpr std::size_t most_candidates = 40;
constexpr double infinity = std::numeric_limits<double>::infinity();

// By how much `Pair::evidence` must lead that of any other pair.
constexpr double lead_beyond_doubt = 6;  // 400 to 1
constexpr double clear_lead = 3;

/// The same for the first two columns, which are the ends by custom. In a few rows, any pattern may
/// be chance.
double lead_of_custom(std::size_t rows) {
  return std::min(3 * std::log(static_cast<double>(rows) / 8), 1.0);
}

class EndsFinder {
 public:
  EndsFinder(const Input& input, const Sample& sample, Names names, Ends usual, std::uint64_t line)
      : input_(input),
        sample_(sample),
        names_(names),
        line_(line),
        first_{usual.source, usual.target, -infinity} {
    for (std::size_t c = first_.a; c < sample.width() && candidates_.size() < most_candidates;
         ++c) {
      if (may_hold_nodes(c)) candidates_.push_back(c);
    }
  }

  Ends find() {
    if (const auto named = find_ends(names_)) return check_named({named->first, named->second});
    weigh_pairs();
    if (const auto twins = find_twins(names_)) return check_twins({twins->first, twins->second});
    check_not_a_survey();
    if (input_.options.bipartite.value_or(false)) return check_two_sets();
    if (pairs_.empty()) ask();
    if (const Pair& best = pairs_[0]; !is_first(best) && !echoes_first(best) &&
                                      lead_of(best) >= lead_beyond_doubt &&
                                      best.evidence >= clear_lead && !has_third_end(best)) {
      return {best.a, best.b};
    }
    const double lead = lead_of(first_);
    const double needed = lead_of_custom(sample_.rows());
    const bool ordinary = sample_.width() <= first_.b + 3;  // as `a b weight time`
    if (lead < (ordinary ? needed : clear_lead) || first_.evidence < needed ||
        has_third_end(first_))
      ask();
    if (lead < (sample_.rows() > 3 ? clear_lead : 0)) {
      const Pair& rival = *rival_of(first_);
      input_.warn(line_, "the ends may also be in columns {} and {}, which fit too", rival.a + 1,
                  rival.b + 1);
    }
    return {first_.a, first_.b};
  }

 private:
  using Kind = Column::Kind;

  std::string_view name(std::size_t c) const { return c < names_.size() ? names_[c] : ""; }
  bool is_first(const Pair& pair) const { return pair.a == first_.a && pair.b == first_.b; }
  bool is_candidate(std::size_t c) const {
    return std::binary_search(candidates_.begin(), candidates_.end(), c);
  }

  bool is_time(std::size_t c) const { return c < sample_.width() && sample_[c].may_be_time(); }

  bool may_hold_nodes(std::size_t c) const {
    const Column& column = sample_[c];
    if (column.kind == Kind::empty || is_attribute_name(name(c))) return false;
    return column.distinct() > 1 || !stated_direction(sample_.text(column.counts[0].first));
  }

  // A weight or a time that counts the rows may repeat an end, as in a ring.
  bool echoes_first(const Pair& pair) const {
    const auto repeats = [&](std::size_t end) {
      return 4 * sample_.compare(end, pair.b).loops > 3 * sample_.rows();
    };
    return pair.a == first_.a ? repeats(first_.b)
                              : pair.a == first_.b && pair.b > first_.b + 1 && repeats(first_.a);
  }

  const Pair* rival_of(const Pair& pair) const {
    for (const Pair& other : pairs_) {
      if (other.has(pair.a) && other.has(pair.b)) continue;
      if (!is_first(pair) || !echoes_first(other)) return &other;
    }
    return nullptr;
  }

  double lead_of(const Pair& pair) const {
    const Pair* rival = rival_of(pair);
    return rival != nullptr ? pair.evidence - rival->evidence : infinity;
  }

  // Weights follow their ends.
  bool leaves_no_weights(const Pair& pair) const {
    const FileOptions& options = input_.options;
    if (!options.weighted || options.repeats || !options.weight.empty() || find_weight(names_, ""))
      return false;
    return pair.b + 1 == sample_.width() || sample_[pair.b + 1].kind == Kind::name;
  }

  void weigh_pairs() {
    for (const std::size_t a : candidates_) {
      for (const std::size_t b : candidates_) {
        if (b <= a) continue;
        Pair& pair = pairs_.emplace_back(weigh_pair(sample_, a, b, first_.a));
        if (leaves_no_weights(pair) && !is_first(pair)) pair.evidence -= clear_lead;
        if (is_first(pair)) first_ = pair;
      }
    }
    std::stable_sort(pairs_.begin(), pairs_.end(),
                     [](const Pair& p, const Pair& q) { return p.evidence > q.evidence; });
    if (pairs_.size() > most_candidates) pairs_.resize(most_candidates);
    const auto is_described = [all = pairs_, this](const Pair& pair) {
      return std::any_of(all.begin(), all.end(), [&](const Pair& ends) {
        return ends.evidence > 0 && describes(sample_, pair, ends);
      });
    };
    if (is_described(first_)) first_.evidence = -infinity;
    std::erase_if(pairs_, is_described);
  }

  double evidence_for(const Pair& wanted) const {
    for (const Pair& pair : pairs_) {
      if (pair.has(wanted.a) && pair.has(wanted.b)) return pair.evidence;
    }
    return -infinity;
  }

  // "From" and "to" also head the times of a spell.
  Ends check_named(const Pair& named) {
    const bool times = is_time(named.a) && is_time(named.b);
    if (times || plain_name(name(named.a)) == "from") {
      weigh_pairs();
      const double enough = times ? 0 : std::max(evidence_for(named), 0.0) + clear_lead;
      if (!pairs_.empty() && !pairs_[0].meets(named) && pairs_[0].evidence > enough) ask(&named);
    }
    return {named.a, named.b};
  }

  // Twins such as city1 and city2 may only say where the ends live, or what they are called.
  Ends check_twins(const Pair& twins) const {
    if (first_.meets(twins) || first_.evidence <= 0) return {twins.a, twins.b};
    const std::size_t labels = sample_.compare(twins.a, twins.b).labels;
    const std::size_t nodes = sample_.compare(first_.a, first_.b).labels;
    if (describes(sample_, twins, first_) && labels == nodes)
      return twins.a > 2 ? Ends{first_.a, first_.b} : Ends{twins.a, twins.b};
    if (evidence_for(twins) + clear_lead < first_.evidence) ask(&twins);
    return {twins.a, twins.b};
  }

  // Two sets that number their nodes separately show none of the marks of a network.
  Ends check_two_sets() const {
    if (!is_candidate(first_.a) || !is_candidate(first_.b) || is_time(first_.a) ||
        is_time(first_.b))
      ask();
    return {first_.a, first_.b};
  }

  // Three columns of the same people may be a group, or one and those named.
  bool has_third_end(const Pair& ends) const {
    return std::any_of(pairs_.begin(), pairs_.end(), [&](const Pair& pair) {
      return pair.has(ends.a) != pair.has(ends.b) && !echoes_first(pair) &&
             pair.shares_rare_labels && pair.evidence > 0 &&
             pair.evidence + lead_beyond_doubt > ends.evidence;
    });
  }

  // The columns whose labels are nodes of the first, which has each node once, and not its own.
  std::vector<std::size_t> find_nominations() const {
    std::vector<std::size_t> named;
    const Column& heads = sample_[first_.a];
    if (!heads.is_unique() || !is_candidate(first_.a)) return named;
    for (const std::size_t c : candidates_) {
      const Overlap overlap = sample_.compare(first_.a, c);
      const bool varied =
          5 * sample_[c].distinct() >= 2 * heads.distinct() || sample_[c].filled < sample_.rows();
      const bool apart = std::all_of(named.begin(), named.end(), [&](std::size_t d) {
        return 20 * sample_.compare(d, c).loops < sample_.rows();
      });
      if (c != first_.a && (!sample_[c].rises || named.empty()) && varied && apart &&
          20 * overlap.loops < sample_.rows() && 3 * overlap.shared >= 2 * sample_[c].distinct()) {
        named.push_back(c);
      }
    }
    return named;
  }

  void check_not_a_survey() const {
    const bool has_only_a_weight_besides =
        input_.options.weighted && sample_.width() == first_.b + 2 && !leaves_no_weights(first_);
    if (sample_.rows() < 4 || input_.options.format || has_only_a_weight_besides) return;
    const std::vector<std::size_t> named = find_nominations();
    if (named.empty() || named.back() == first_.b) return;
    const bool some_name_nobody = sample_[named.back()].filled < sample_.rows();
    if (named.size() == 1 ? some_name_nobody && !names_.empty()
                          : some_name_nobody || named.size() > 2 || !first_.is_sequence)
      ask();
  }

  [[noreturn]] void ask(const Pair* favourite = nullptr) const {
    std::vector<Answer> answers;
    const auto offer = [&](std::size_t a, std::size_t b) {
      const auto column = [&](std::size_t c) {
        return name(c).empty() ? std::to_string(c + 1) : in_quotes(name(c));
      };
      answers.push_back(
          as_ends(a, b, fmt::format("if the ends are in columns {} and {}", column(a), column(b))));
    };
    const std::vector<std::size_t> named = find_nominations();
    if (sample_.is_ragged() || named.size() + first_.a + 1 == sample_.width()) {
      answers.push_back(as_lists(!names_.empty()));
    } else if (named.size() > 1) {
      answers.push_back(as_lists(!names_.empty(), first_.a, named));
    }
    if (favourite != nullptr) offer(favourite->a, favourite->b);
    for (std::size_t i = 0; i < std::min<std::size_t>(pairs_.size(), 6); ++i)
      offer(pairs_[i].a, pairs_[i].b);
    offer(first_.a, first_.b);
    input_.ask(
        line_,
        "nothing tells for sure which columns hold the ends of an edge; set `source` and `target`",
        answers);
  }

  const Input& input_;
  const Sample& sample_;
  Names names_;
  std::uint64_t line_;
  Pair first_;
  std::vector<std::size_t> candidates_;  // the columns that may hold nodes, from left to right
  std::vector<Pair> pairs_;              // of those, the likeliest first
};

}  // namespace

Ends find_ends_in(const Input& input, const Sample& sample, Names names, Ends usual,
                  std::uint64_t line) {
  if (usual.target >= sample.width() || sample.rows() == 0) return usual;
  return EndsFinder(input, sample, names, usual, line).find();
}

}  // namespace bassir
