#include "netfile/table/ties.hpp"

#include <algorithm>

#include "netfile/input/cells.hpp"
#include "netfile/table/column_names.hpp"

namespace bassir {
namespace {

/// A column that may say which rows are edges.
struct Flags {
  std::size_t column = 0;
  bool binary = false;
  bool weak = false;  ///< it may as well hold remarks, or the weights of a few nodes
  std::vector<std::string_view> codes = {};  ///< if nothing tells which of them means no
};

// Surveys also write 1 for yes and 2 for no, or words of their own.
std::vector<std::string_view> codes_in(const Sample& sample, const Column& column,
                                       const EdgeColumns& columns) {
  constexpr std::size_t most_codes = 5;
  std::vector<std::string_view> codes;
  if (column.distinct() > most_codes || describes_end(column, sample[columns.source]) ||
      describes_end(column, sample[columns.target]))
    return codes;
  for (const auto& entry : column.counts) codes.push_back(sample.text(entry.first));
  return codes;
}

// The columns that say no in a fair part of the rows, and yes in others.
std::vector<Flags> find_flags(const Input& input, const EdgeColumns& columns,
                              const Sample& sample) {
  std::vector<Flags> found;
  if (std::max(columns.source, columns.target) >= sample.width()) return found;
  for (std::size_t c = 0; c < sample.width(); ++c) {
    const Column& column = sample[c];
    const bool weighs =
        input.options.weighted && c == columns.weight && column.kind != Column::Kind::name;
    if (c == columns.source || c == columns.target || weighs || column.kind == Column::Kind::empty)
      continue;
    if (column.rises && column.most > 9) continue;  // times may start at 0
    std::size_t pairs = 0;
    std::size_t denials = 0;
    for (std::size_t i = 0; i < sample.rows(); ++i) {
      if (sample[columns.source].cells[i] == sample[columns.target].cells[i]) continue;
      ++pairs;
      denials += denies_tie(sample.text(column.cells[i])) ? 1 : 0;
    }
    const auto affirms =
        std::count_if(column.counts.begin(), column.counts.end(),
                      [&](const auto& entry) { return !denies_tie(sample.text(entry.first)); });
    if (affirms == 0 && sample.is_whole_file()) continue;
    const bool graded = denials > 1 && 10 * denials >= pairs;
    if (denials > 0 && (affirms <= 1 || graded)) {
      found.push_back({c, affirms <= 1, affirms > 1 && column.kind == Column::Kind::name});
    } else if (!input.options.weighted && !column.rises && c != columns.type &&
               (c != columns.weight || column.kind == Column::Kind::name)) {
      if (auto codes = codes_in(sample, column, columns); !codes.empty())
        found.push_back({c, false, true, std::move(codes)});
    }
  }
  return found;
}

// Within each component, since a survey of several classes pairs only classmates.
double count_possible_pairs(const Listing& listing) {
  const std::uint32_t M = listing.labels.size();
  const std::vector<std::uint32_t> component = component_of_each_node(M, listing.edges);
  std::vector<double> sources(M);
  std::vector<double> targets(M);
  std::vector<double> nodes(M);
  std::vector<bool> is_source(M);
  std::vector<bool> is_target(M);
  for (const auto [from, to] : listing.edges) is_source[from] = is_target[to] = true;
  for (std::uint32_t j = 0; j < M; ++j) {
    nodes[component[j]] += 1;
    sources[component[j]] += is_source[j] ? 1 : 0;
    targets[component[j]] += is_target[j] ? 1 : 0;
  }
  double pairs = 0;
  for (std::uint32_t j = 0; j < M; ++j) {
    // Only some may have answered, or the two columns may be two sets of nodes.
    const double all = nodes[j] * (nodes[j] - 1) / 2;
    pairs += std::min(sources[j], targets[j]) < 2 ? all : std::min(all, sources[j] * targets[j]);
  }
  return pairs;
}

std::size_t count_distinct_pairs(const std::vector<Edge>& edges) {
  std::vector<std::uint64_t> keys;
  for (const auto [from, to] : edges) {
    if (from != to) keys.push_back(std::uint64_t{std::min(from, to)} << 32 | std::max(from, to));
  }
  std::sort(keys.begin(), keys.end());
  return std::unique(keys.begin(), keys.end()) - keys.begin();
}

}  // namespace

bool denies_tie(std::string_view cell) {
  return cell.empty() || is_missing_word(cell) || yes_or_no(cell) == false ||
         parse_amount(cell) == 0;
}

void check_rows_are_ties(const Input& input, const EdgeColumns& columns, const Listing& listing) {
  if (!input.options.tie.empty() || !columns.sample) return;
  std::vector<Flags> flags = find_flags(input, columns, *columns.sample);
  if (flags.empty()) return;
  const double possible = count_possible_pairs(listing);
  const auto rows = static_cast<double>(listing.edges.size());
  const auto nodes = static_cast<double>(listing.labels.size());
  const double listed = possible >= nodes && rows >= 0.75 * possible
                            ? static_cast<double>(count_distinct_pairs(listing.edges)) / possible
                            : 0;
  const bool each_pair_once =
      listed > 0.95 && possible >= 2 * nodes && rows <= 2 * possible + nodes;
  std::erase_if(flags, [&](const Flags& flag) {
    const bool named =
        flag.column < columns.names.size() && is_tie_name(columns.names[flag.column]);
    return flag.weak ? !each_pair_once : listed < 0.75 && !(flag.binary && named);
  });
  if (flags.empty()) return;
  std::vector<Answer> answers;
  for (const Flags& flag : flags) {
    const auto offer = [&](std::string_view code, std::string_view no) {
      answers.push_back({{.tie = std::to_string(flag.column + 1), .no_tie = std::string(code)},
                         fmt::format("if a row is no edge where column {} is {}",
                                     columns.describe(flag.column), no)});
    };
    if (flag.codes.empty()) offer("", "0, no or empty");
    for (const std::string_view code : flag.codes) offer(code, in_quotes(code));
  }
  answers.push_back({{.tie = "none"}, "if every row is an edge"});
  const char* const by_weight =
      flags[0].weak ? "" : ", or `weighted: true`, which drops the edges of weight 0";
  input.ask(
      0,
      fmt::format("the table may list pairs that are not tied as well, as column {} suggests; "
                  "set `tie`{}",
                  columns.describe(flags[0].column), by_weight),
      answers);
}

}  // namespace bassir
