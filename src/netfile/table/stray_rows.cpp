#include "netfile/table/stray_rows.hpp"

#include <algorithm>

#include "netfile/table/column_names.hpp"

namespace bassir {
namespace {

bool is_word(std::string_view id) { return id.find_first_of("0123456789") == id.npos; }

bool is_in_one_row(const Listing& listing, std::uint32_t j) {
  return std::count_if(listing.edges.begin(), listing.edges.end(),
                       [j](Edge edge) { return edge.from == j || edge.to == j; }) == 1;
}

// Empty if there are more than two rows could hold, since the ids are then of mixed kinds.
std::vector<std::uint32_t> few_words(const Labels& labels) {
  std::vector<std::uint32_t> words;
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    if (is_word(labels[j])) words.push_back(j);
    if (words.size() > 4) return {};
  }
  return words;
}

[[noreturn]] void ask_about_row(const Input& input, const Labels& labels, std::uint32_t source,
                                std::string_view what) {
  input.ask(
      labels.line(source),
      fmt::format("the row of {} may hold {}; set `margins`", in_quotes(labels[source]), what),
      {{{.margins = true}, "to leave out such rows"},
       {{.margins = false}, "if every row is an edge"}});
}

}  // namespace

bool is_margin(const Input& input, std::string_view source, std::string_view target,
               bool numbered) {
  if (!input.options.margins.value_or(source.empty() || target.empty())) return false;
  const bool has_totals = is_total_name(source) || is_total_name(target);
  return has_totals || (input.options.margins && numbered && is_word(source) && is_word(target));
}

void check_for_stray_rows(const Input& input, const Listing& listing, bool numbered) {
  if (input.options.format || input.options.margins || listing.edges.size() < 3) return;
  const Labels& labels = listing.labels;
  const std::uint32_t last = listing.edges.back().from;
  if (is_total_name(labels[last]) && is_in_one_row(listing, last))
    ask_about_row(input, labels, last, "totals");
  if (!numbered) return;
  std::vector<std::uint32_t> words = few_words(labels);
  std::erase_if(words, [&](std::uint32_t j) { return !is_in_one_row(listing, j); });
  if (words.empty()) return;
  for (const auto [from, to] : listing.edges) {
    if (std::ranges::binary_search(words, from) && std::ranges::binary_search(words, to))
      ask_about_row(input, labels, from, "remarks or the types of the columns");
  }
}

}  // namespace bassir
