#include "netfile/table/ends.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "netfile/table/pairs.hpp"

namespace bassir {
namespace {

constexpr std::size_t most_candidates = 40;

// In the units of `Pair::evidence`.
constexpr double plain_evidence = 7;     // a thousand to one
constexpr double benefit_of_custom = 1;  // how far the first two columns may trail another pair
constexpr double worth_a_warning = 2;    // how far another pair may trail them
constexpr double worth_of_a_pattern = 2.5;

// Of a pair in which one is always the smaller; that of i < j is about a third.
constexpr double longest_span_of_spells = 0.3;

class EndsFinder {
 public:
  EndsFinder(const Input& input, const Sample& sample, Names names, Ends usual, std::uint64_t line)
      : input_(input),
        sample_(sample),
        names_(names),
        line_(line),
        first_(weigh_pair(sample, usual.source, usual.target)) {
    for (std::size_t c = first_.a; c < sample.width() && candidates_.size() < most_candidates;
         ++c) {
      if (may_hold_nodes(c)) candidates_.push_back(c);
    }
    possible_ = candidates_;
    find_plausible_pairs();
  }

  Ends find() const {
    if (const auto named = find_ends(names_)) return check_named(named->first, named->second);
    if (const auto twins = find_twins(names_)) return check_twins(twins->first, twins->second);
    if (lists_a_tree()) return {first_.a, first_.b};
    check_not_a_survey();
    if (first_.plausible && are_candidates(first_)) return defend_first();
    if (!pairs_.empty() && is_beyond_doubt(pairs_[0])) return {pairs_[0].a, pairs_[0].b};
    if (is_first_by_default()) return {first_.a, first_.b};
    if (const Pair* contact = find_contact()) return {contact->a, contact->b};
    ask();
  }

 private:
  using Kind = Column::Kind;

  std::string_view name(std::size_t c) const { return c < names_.size() ? names_[c] : ""; }

  bool may_hold_nodes(std::size_t c) const {
    const Column& column = sample_[c];
    return (column.kind == Kind::whole || column.kind == Kind::name) && !is_attribute_name(name(c));
  }

  bool is_candidate(std::size_t c) const {
    return std::binary_search(candidates_.begin(), candidates_.end(), c);
  }
  bool are_candidates(const Pair& pair) const {
    return is_candidate(pair.a) && is_candidate(pair.b);
  }
  bool is_first(const Pair& pair) const { return pair.a == first_.a && pair.b == first_.b; }
  bool are_clocks(const Pair& pair) const {
    return sample_[pair.a].is_clock && sample_[pair.b].is_clock;
  }

  bool has_only_a_weight_besides() const {
    return input_.options.weighted && sample_.width() == first_.b + 2 &&
           sample_[first_.b + 1].kind != Kind::name;
  }

  // Lists are often sorted by their first end. Any other column that rises is likelier a time.
  double worth_of_patterns(const Pair& pair) const {
    const bool index = sample_[pair.a].counts_rows && sample_.rows() > 2 &&
                       !is_path(sample_, pair) && !has_only_a_weight_besides();
    const bool time =
        !pair.ordered && sample_[pair.b].rises && !sample_[pair.a].rises && sample_.rows() > 3;
    const bool ring = is_path(sample_, pair) && !sample_[pair.b].rises && sample_.rows() > 3;
    return worth_of_a_pattern * ((ring ? 1 : 0) - (index ? 1 : 0) - (time ? 1 : 0));
  }

  void find_plausible_pairs() {
    std::vector<Pair> plausible;
    for (const std::size_t a : candidates_) {
      for (const std::size_t b : candidates_) {
        if (b <= a) continue;
        Pair pair = weigh_pair(sample_, a, b);
        pair.strength += worth_of_patterns(pair);
        if (is_first(pair)) first_ = pair;
        if (pair.plausible && (pair.shares || b == a + 1 || is_first(pair)))
          plausible.push_back(pair);
        if (b == a + 1 && pair.loops == 0 && are_alike(sample_, a, b)) neighbours_.push_back(pair);
      }
    }
    std::stable_sort(plausible.begin(), plausible.end(),
                     [](const Pair& p, const Pair& q) { return p.strength > q.strength; });
    if (plausible.size() > most_candidates) plausible.resize(most_candidates);
    for (const Pair& pair : plausible) {
      const bool described = std::any_of(plausible.begin(), plausible.end(), [&](const Pair& ends) {
        return describes(sample_, pair, ends);
      });
      if (!described || is_first(pair)) pairs_.push_back(pair);
      if (described && is_first(pair)) first_.plausible = false;
      if (described && !is_first(pair))
        std::erase_if(candidates_, [&](std::size_t c) { return pair.has(c) && !first_.has(c); });
    }
    // Ids may look like times, but then they are shared or alike.
    std::erase_if(candidates_, [&](std::size_t c) {
      return sample_[c].is_clock && !(first_.has(c) && are_alike(sample_, first_.a, first_.b)) &&
             std::none_of(pairs_.begin(), pairs_.end(),
                          [&](const Pair& pair) { return pair.has(c); });
    });
  }

  // A list of each node and its earlier parent looks like row numbers, or spells, beside a node.
  // But other columns seldom join all their labels in one tree, so this settles `a b weight time`.
  bool lists_a_tree() const {
    const bool is_tree = first_.ordered && first_.loops == 0 &&
                         first_.labels == sample_.rows() + 1 &&
                         (sample_[first_.a].is_unique() || sample_[first_.b].is_unique());
    if (!is_tree || !are_candidates(first_) || sample_.width() > first_.b + 3) return false;
    const auto is_no_end = [&](std::size_t c) {
      const Column& column = sample_[c];
      const bool is_time =
          c == first_.b + 2 && (column.is_clock || (column.rises && column.is_unique()));
      return c > first_.b && (is_time || column.distinct() == 1 || has_only_a_weight_besides());
    };
    return std::all_of(pairs_.begin(), pairs_.end(), [&](const Pair& pair) {
      const std::size_t parents =
          std::min(sample_[first_.a].distinct(), sample_[first_.b].distinct());
      const bool with_a_weight = (pair.loops > 0 || sample_[pair.a].is_unique()) &&
                                 2 * sample_[pair.b].distinct() <= parents;
      return is_first(pair) || with_a_weight || is_no_end(pair.a) || is_no_end(pair.b);
    });
  }

  // "From" and "to" also head the dates of a spell.
  Ends check_named(std::size_t source, std::size_t target) const {
    const Pair named = {{}, source, target};
    const auto is_time = [&](std::size_t c) {
      return c < sample_.width() && (sample_[c].kind == Kind::value || sample_[c].is_clock);
    };
    const auto is_rival = [&](const Pair& pair) {
      return !pair.meets(named) && pair.avoids_loops() && !are_clocks(pair);
    };
    if (is_time(source) && is_time(target) && std::any_of(pairs_.begin(), pairs_.end(), is_rival))
      ask(&named);
    return {source, target};
  }

  // Twins such as city1 and city2 may only say where the ends live.
  Ends check_twins(std::size_t a, std::size_t b) const {
    const Pair twins = weigh_pair(sample_, a, b);
    if (first_.meets(twins) || !first_.plausible || !are_candidates(first_) ||
        !first_.avoids_loops())
      return {a, b};
    const bool described = describes(sample_, twins, first_);
    if (described && twins.labels == first_.labels && a > 2) return {first_.a, first_.b};
    if (!twins.plausible || (first_.labels > twins.labels && (!first_.ordered || described)))
      ask(&twins);
    return {a, b};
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
    if (sample_.rows() < 4 || input_.options.format || has_only_a_weight_besides()) return;
    const std::vector<std::size_t> named = find_nominations();
    // A tree is often listed as each node and its earlier parent, and a ring as each and the next.
    const bool one_each = first_.ordered || (is_path(sample_, first_) && sample_.rows() > 6);
    if (named.size() > 2 ||
        (named.size() == 2 && (!one_each || sample_[named[1]].filled < sample_.rows())))
      ask();
  }

  // Whether the pair may as well be two groups, two times, or two unrelated things.
  bool is_suspect(const Pair& pair, const Pair& other) const {
    const bool spell =
        pair.ordered && pair.span < longest_span_of_spells && !is_path(sample_, pair);
    const bool groups = pair.repeats && pair.labels < other.labels && !other.ordered;
    const bool few = pair.repeats && pair.labels <= 4 && !other.repeats &&
                     !sample_[other.a].rises && !sample_[other.b].rises;
    return !pair.avoids_loops() || !pair.shares || spell || groups || few || are_clocks(pair) ||
           2 * pair.share < other.share || worth_of_patterns(pair) < 0;
  }

  // A start and an end, or a time beside something else.
  bool looks_like_times(const Pair& pair, const Pair& ends) const {
    if (are_clocks(pair) || are_clocks(ends)) return !are_clocks(ends);
    if (!ends.avoids_loops() || worth_of_patterns(ends) < 0) return false;
    if (pair.ordered && pair.shares && !is_path(sample_, pair) &&
        pair.span < longest_span_of_spells) {
      return !ends.ordered ||
             (pair.span < ends.span && (sample_[pair.a].rises || !sample_[ends.a].rises));
    }
    return (ends.shares || sample_[pair.a].distinct() > 1) && sample_[pair.b].rises &&
           !sample_[pair.a].rises;
  }

  // Whether two other columns may be the ends.
  bool has_separate_rival(const Pair& ends) const {
    const auto is_rival = [&](const Pair& pair) {
      return !pair.meets(ends) && are_candidates(pair) && pair.avoids_loops() &&
             !looks_like_times(pair, ends) && is_suspect(ends, pair);
    };
    const auto is_near_rival = [&](const Pair& pair) {
      return (!ends.shares || !ends.avoids_loops() ||
              (pair.shared > 0 && (pair.evidence > 1 || !are_alike(sample_, pair.a, ends.a)))) &&
             is_rival(pair);
    };
    return std::any_of(pairs_.begin(), pairs_.end(), is_rival) ||
           std::any_of(neighbours_.begin(), neighbours_.end(), is_near_rival);
  }

  // By custom the ends come first. That holds unless another pair has more for it.
  Ends defend_first() const {
    if (has_separate_rival(first_)) ask();
    const bool tiny = sample_.rows() * sample_.width() <= 24;  // where any pattern may be chance
    const Pair* equal = nullptr;
    for (const Pair& pair : pairs_) {
      if (is_first(pair)) continue;
      const bool third_end = pair.meets(first_) && 2 * pair.share >= first_.share &&
                             pair.rare_labels > (sample_[pair.b].kind == Kind::name ? 3 : 5);
      const bool eligible =
          pair.meets(first_) || (pair.avoids_loops() && !looks_like_times(pair, first_));
      const bool stronger =
          pair.strength > first_.strength + (tiny ? 3 : 1) * benefit_of_custom ||
          (pair.loops == 0 && is_sorted_by(sample_, pair) && !is_sorted_by(sample_, first_));
      const bool cleaner = !tiny && first_.loops > 0 && pair.loops == 0 &&
                           !has_only_a_weight_besides() &&
                           (!pair.shares || pair.strength > first_.strength - worth_a_warning);
      if (third_end || (eligible && (stronger || cleaner))) ask();
      if (equal == nullptr && pair.meets(first_) && pair.loops <= first_.loops &&
          !(sample_[pair.b].rises && is_path(sample_, first_)) && sample_.rows() > 3 &&
          pair.strength > first_.strength - worth_a_warning) {
        equal = &pair;
      }
    }
    if (equal != nullptr) {
      input_.warn(line_,
                  "took the ends from columns {} and {}, as is usual; if they are {} and {}, which "
                  "fit too, set `source` and `target`",
                  first_.a + 1, first_.b + 1, equal->a + 1, equal->b + 1);
    }
    return {first_.a, first_.b};
  }

  bool is_beyond_doubt(const Pair& best) const {
    if (!best.shares || (!best.avoids_loops() && best.rare_labels < plain_evidence) ||
        has_separate_rival(best))
      return false;
    for (const Pair& pair : pairs_) {
      if (&pair == &best) continue;
      if (pair.meets(best) ? pair.strength > best.strength - plain_evidence : pair.avoids_loops())
        return false;
    }
    const auto left_over = std::count_if(candidates_.begin(), candidates_.end(),
                                         [&](std::size_t c) { return !best.has(c); });
    if (left_over > 1 && best.repeats && best.labels <= 4) return false;  // as groups would be
    // The ends of a two-mode network share no label, while further columns may.
    if (!best.meets(first_) && are_candidates(first_) && first_.loops == 0 &&
        (best.ordered || are_alike(sample_, first_.a, first_.b)))
      return false;
    return left_over == 0 ||
           (best.evidence >= plain_evidence &&
            !(best.ordered && best.span < longest_span_of_spells && left_over > 1));
  }

  // A time, two people and perhaps their groups. A short list of contacts may have nobody twice.
  const Pair* find_contact() const {
    const Column& time = sample_[first_.a];
    if (is_candidate(first_.a) || !(time.is_clock || time.kind == Kind::value) ||
        neighbours_.empty())
      return nullptr;
    const Pair& people = neighbours_[0];
    const auto is_other_sort = [&](std::size_t c) {
      return people.has(c) || sample_[c].kind != sample_[people.a].kind;
    };
    const auto is_rival = [&](const Pair& pair) {
      return !pair.meets(people) && pair.avoids_loops() && are_candidates(pair);
    };
    const bool may_be_ids = time.is_clock && time.least < 1000 && people.shared == 0;
    const bool sure = !may_be_ids && people.a == first_.b && are_candidates(people) &&
                      std::all_of(candidates_.begin(), candidates_.end(), is_other_sort) &&
                      std::none_of(pairs_.begin(), pairs_.end(), is_rival) &&
                      std::none_of(neighbours_.begin(), neighbours_.end(), is_rival);
    return sure ? &people : nullptr;
  }

  // Whether the column is plainly another sort of thing than the first two.
  bool stands_apart(std::size_t c) const {
    const Column& column = sample_[c];
    const Column& left = sample_[first_.a];
    const Column& right = sample_[first_.b];
    if (column.kind != left.kind && column.kind != right.kind) return true;
    if (column.kind == Kind::name &&
        sample_.compare(first_.a, c).shared + sample_.compare(first_.b, c).shared > 0)
      return false;
    if (column.distinct() == 1 || (column.counts_rows && !right.is_unique() && !left.is_unique()))
      return left.distinct() > 1 || right.is_unique();
    if (column.rises && c > first_.b + 1 && sample_[c - 1].distinct() > 1) return true;
    if (are_alike(sample_, first_.a, first_.b) && !are_alike(sample_, c, first_.a) &&
        !are_alike(sample_, c, first_.b))
      return true;
    return (column.kind == Kind::name || column.most <= 10) &&
           column.distinct() <= std::min(left.distinct(), right.distinct());
  }

  // The first two columns share few labels, as in a two-mode network, and nothing else offers.
  bool is_first_by_default() const {
    const Column& left = sample_[first_.a];
    const Column& right = sample_[first_.b];
    if (!are_candidates(first_)) {
      const bool named = is_attribute_name(name(first_.a)) || is_attribute_name(name(first_.b));
      return !named && pairs_.empty() && are_alike(sample_, first_.a, first_.b) &&
             (first_.plausible || candidates_.size() < 2);
    }
    if (input_.options.bipartite.value_or(false)) return true;
    const auto is_elsewhere = [&](const Pair& pair) {
      return !is_first(pair) && are_candidates(pair);
    };
    const bool odd = first_.loops > 0 || !are_alike(sample_, first_.a, first_.b) || first_.repeats;
    if (has_separate_rival(first_) ||
        (odd && std::any_of(neighbours_.begin(), neighbours_.end(), is_elsewhere)))
      return false;
    if ((first_.mostly_loops ||
         (right.kind == Kind::whole && right.most == 1 && right.distinct() == 2)) &&
        candidates_.size() > 2 && sample_.rows() > 3)
      return false;
    const bool table_of_nodes = left.kind != right.kind && left.is_unique() && sample_.rows() > 2 &&
                                (right.is_unique() || left.counts_rows);
    const auto is_rival = [&](const Pair& pair) {
      return pair.avoids_loops() && !is_first(pair) && !are_clocks(pair);
    };
    return !table_of_nodes && std::none_of(pairs_.begin(), pairs_.end(), is_rival) &&
           std::all_of(candidates_.begin(), candidates_.end(),
                       [&](std::size_t c) { return first_.has(c) || stands_apart(c); });
  }

  [[noreturn]] void ask(const Pair* favourite = nullptr) const {
    std::vector<Answer> answers;
    const auto offer = [&](std::size_t a, std::size_t b) {
      const auto column = [&](std::size_t c) {
        return name(c).empty() ? std::to_string(c + 1) : in_quotes(name(c));
      };
      Answer answer = {fmt::format("source: {}, target: {}", a + 1, b + 1),
                       fmt::format("if the ends are in columns {} and {}", column(a), column(b))};
      const auto is_same = [&](const Answer& other) { return other.options == answer.options; };
      if (std::none_of(answers.begin(), answers.end(), is_same))
        answers.push_back(std::move(answer));
    };
    const std::string_view as_lists = "if each row is a node and then those that it names";
    std::vector<std::size_t> named = find_nominations();
    if (sample_.is_ragged() || named.size() + first_.a + 1 == sample_.width()) {
      answers.push_back({fmt::format("format: adjacency-list, header: {}", !names_.empty()),
                         std::string(as_lists)});
    } else if (named.size() > 1) {
      for (std::size_t& c : named) ++c;
      answers.push_back(
          {fmt::format("format: adjacency-list, header: {}, source: {}, target: \"{}\"",
                       !names_.empty(), first_.a + 1, fmt::join(named, ",")),
           std::string(as_lists)});
    }
    if (favourite != nullptr) offer(favourite->a, favourite->b);
    for (std::size_t i = 0; i < std::min<std::size_t>(pairs_.size(), 6); ++i)
      offer(pairs_[i].a, pairs_[i].b);
    offer(first_.a, first_.b);
    for (const auto& [a, b] : find_likeliest_pairs(sample_, possible_)) offer(a, b);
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
  std::vector<std::size_t> possible_;    // those, before times and groups were ruled out
  std::vector<Pair> neighbours_;         // that are alike and have no loops
  std::vector<Pair> pairs_;              // the plausible ones, the strongest first
};

}  // namespace

Ends find_ends_in(const Input& input, const Sample& sample, Names names, Ends usual,
                  std::uint64_t line) {
  if (usual.target >= sample.width() || sample.rows() == 0) return usual;
  return EndsFinder(input, sample, names, usual, line).find();
}

}  // namespace bassir
