#include "netfile/table/nobody.hpp"

#include <algorithm>
#include <set>

#include "netfile/input/cells.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

bool is_negative(std::string_view label) {
  return label.starts_with('-') && parse_real(label).value_or(0) < 0;
}

// NA may be Namibia.
bool is_country_code(std::string_view label) {
  return label.size() == 2 &&
         std::all_of(label.begin(), label.end(), [](char c) { return c >= 'A' && c <= 'Z'; });
}

// A survey fills every unused place with its code, so that code alone comes twice in a row.
bool fills_places(const std::vector<Edge>& edges, std::uint32_t code) {
  std::set<std::uint32_t> respondents;
  for (std::size_t e = 1; e < edges.size(); ++e) {
    if (edges[e] != edges[e - 1]) continue;
    if (edges[e].to != code) return false;
    respondents.insert(edges[e].from);
  }
  return respondents.size() > 1;
}

bool is_far_beyond_the_rest(const Listing& listing, std::uint32_t code) {
  const auto number = [&](std::uint32_t j) { return parse_real(listing.labels[j]).value_or(0); };
  for (std::uint32_t j = 0; j < listing.labels.size(); ++j) {
    if (j != code && 2 * number(j) >= number(code)) return false;
  }
  const std::vector<Edge>& edges = listing.edges;
  const auto named =
      std::count_if(edges.begin(), edges.end(), [&](Edge e) { return e.to == code; });
  return named > 1 && named < std::ssize(edges);
}

}  // namespace

bool may_be_code(std::string_view label) {
  return is_among(label, {"0", "88", "98", "99", "888", "998", "999", "9999", "99999", "-", "--",
                          "?", "none", "nobody"}) ||
         is_negative(label);
}

bool has_missing_code(const FileOptions& options, std::string_view cell) {
  const std::string& code = options.missing;
  return !code.empty() && (label_of(cell) == code || (code == "None" && cell == "none") ||
                           (is_negative(code) && is_negative(cell)));
}

void ask_about_code(const Input& input, std::uint64_t line, std::string_view label) {
  const bool is_usual = is_missing_word(label);
  // `missing: none` says that there is no code at all.
  const std::string code(is_usual ? "NA" : label == "none" ? "None" : label);
  input.ask(line,
            fmt::format("{} may be a node or stand for nobody; set `missing`", in_quotes(label)),
            {{{.missing = code}, "if it stands for nobody"},
             {{.missing = is_usual ? "none" : "NA"}, "if it is a node"}});
}

void check_for_nobody(const Input& input, const Listing& listing) {
  if (!input.options.missing.empty()) return;
  const Labels& labels = listing.labels;
  std::vector<bool> is_source(labels.size());
  for (const auto [from, to] : listing.edges) {
    if (from != to) is_source[from] = true;
  }
  bool countries = true;
  bool negatives = false;
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    countries = countries && (!is_source[j] || is_country_code(labels[j]));
    negatives = negatives || (is_source[j] && is_negative(labels[j]));
  }
  const auto is_in_doubt = [&](std::uint32_t j) {
    const std::string_view label = labels[j];
    if (is_missing_word(label)) return label != "NA" || !countries;
    if (!may_be_code(label)) return false;
    if (is_digits(label))
      return fills_places(listing.edges, j) || is_far_beyond_the_rest(listing, j);
    return !negatives;
  };
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    if (!is_source[j] && is_in_doubt(j)) ask_about_code(input, labels.line(j), labels[j]);
  }
}

}  // namespace bassir
