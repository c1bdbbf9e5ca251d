#include "netfile/table/survey.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "netfile/input/amounts.hpp"
#include "netfile/input/cells.hpp"
#include "netfile/input/limits.hpp"
#include "netfile/table/column_names.hpp"
#include "netfile/table/nobody.hpp"
#include "netfile/table/sample.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

using Columns = std::vector<std::size_t>;

// Columns whose names differ only in a number.
struct Family {
  std::string stem;
  Columns columns;
};

// "Friend 2", "friend_b" and "q5_2_name" have the stems friend, friend and q5name.
std::optional<std::string> stem_of(std::string_view name) {
  const std::size_t last = name.find_last_of("0123456789");
  if (last == name.npos && name.size() > 2 && name.find_last_of("_ .") == name.size() - 2)
    return plain_name(name.substr(0, name.size() - 2));
  if (last == std::string_view::npos || is_amount(name)) return std::nullopt;
  const std::size_t first = name.find_last_not_of("0123456789", last) + 1;
  return plain_name(name.substr(0, first)) + plain_name(name.substr(last + 1));
}

std::vector<Family> find_families(Names names) {
  std::map<std::string, Columns> by_stem;
  const auto ends = find_ends(names);
  const std::string target = ends ? plain_name(names[ends->second]) : "";
  for (std::size_t c = 0; c < names.size(); ++c) {
    if (const auto stem = stem_of(names[c])) {
      by_stem[*stem].push_back(c);
    } else if (ends && plain_name(names[c]) == target) {  // as in ego,alter,alter2
      by_stem[target].push_back(c);
    }
  }
  std::vector<Family> families;
  for (auto& [stem, columns] : by_stem) {
    if (columns.size() > 1 && !is_placeholder(stem)) families.push_back({stem, std::move(columns)});
  }
  return families;
}

bool is_nomination_stem(std::string_view stem) {
  const auto words = {"friend",  "alter", "pick", "choice", "nomin",
                      "neighbo", "named", "advi", "peer"};
  return std::any_of(words.begin(), words.end(),
                     [&](const char* word) { return stem.find(word) != stem.npos; });
}

// Whether a later row has a label of this one, or another of the same family, as n3 below n1 and
// n2.
bool is_like_later_rows(const Table& table, std::size_t i, const std::vector<Family>& families) {
  const Row& top = table.rows[i];
  const std::set<std::string_view> labels(top.fields.begin(), top.fields.end());
  std::set<std::string> stems;
  for (const Family& family : families) stems.insert(family.stem);
  for (const Row& row : std::span(table.rows).subspan(i + 1)) {
    if (row.text == top.text) continue;
    for (const std::string_view cell : row.fields) {
      if (!cell.empty() && (labels.contains(cell) || stems.contains(stem_of(cell).value_or(""))))
        return true;
    }
  }
  return false;
}

// How the labels in some columns compare with those of the respondents.
struct Fit {
  std::size_t named = 0;     // distinct labels
  std::size_t answered = 0;  // of them, those that are respondents
  std::size_t selves = 0;    // rows that name their own respondent
  std::size_t doubles = 0;   // rows that name a respondent twice
  bool has_blanks = false;
};

Fit fit_of(const Sample& sample, std::size_t respondent, const Columns& columns) {
  const std::set<std::uint32_t> respondents(sample[respondent].cells.begin(),
                                            sample[respondent].cells.end());
  std::set<std::uint32_t> named;
  Fit fit;
  for (std::size_t i = 0; i < sample.rows(); ++i) {
    std::set<std::uint32_t> in_row;
    bool twice = false;
    for (const std::size_t c : columns) {
      const std::uint32_t label = c < sample.width() ? sample[c].cells[i] : Column::blank;
      const bool answered = label != Column::blank && respondents.contains(label);
      // A code of digits may as well be a node, in a list that numbers its edges.
      const bool is_code = sample.number(label) < 0 && may_be_code(sample.text(label));
      if (label == Column::blank || (!answered && is_code)) {
        fit.has_blanks = true;
        continue;
      }
      if (named.insert(label).second && answered) ++fit.answered;
      twice = (!in_row.insert(label).second && answered) || twice;
    }
    fit.selves += in_row.count(sample[respondent].cells[i]);
    fit.doubles += twice ? 1 : 0;
  }
  fit.named = named.size();
  return fit;
}

class SurveyFinder {
 public:
  SurveyFinder(const Input& input, const Table& table, std::size_t titles, Names names)
      : input_(input),
        titles_(titles),
        line_(table.rows[titles].line),
        names_(names),
        sample_(input, table, line_ + 1, names.size()) {}

  std::optional<Survey> find(std::vector<Family> families) {
    first_twins_ = std::ranges::min(families, {}, &Family::columns).columns;
    std::erase_if(families, [&](const Family& family) { return !may_name_nodes(family); });
    if (families.empty()) return std::nullopt;
    for (const Family& family : families)
      numbered_.insert(family.columns.begin(), family.columns.end());
    const Columns respondents = find_respondents(families[0]);
    if (respondents.empty()) return std::nullopt;
    const std::size_t respondent = respondents[0];
    Columns all(numbered_.begin(), numbered_.end());
    for (std::size_t c = respondent + 1; c < sample_.width(); ++c) {
      const bool listed = std::find(respondents.begin(), respondents.end(), c) != respondents.end();
      if (!numbered_.contains(c) && !listed && !is_attribute_name(names_[c]) &&
          is_plain(respondent, {c}))
        all.push_back(c);
    }
    const Columns& named = families[0].columns;
    const bool declared = input_.options.format == FileFormat::adjacency_list;
    if (declared && respondent == 0 && all.size() + 1 == names_.size())
      return Survey{titles_, true};
    // Two numbered columns may be the ends of an edge, beside the edge's own number.
    const Fit fit = fit_of(sample_, respondent, named);
    const bool evident = is_plain(respondent, named) && sample_[respondent].is_unique() &&
                         10 * fit.doubles <= sample_.rows() && (named.size() > 2 || fit.has_blanks);
    if ((declared || evident) && respondents.size() == 1 && all.size() == named.size()) {
      return Survey{titles_, true, respondent, named,
                    !declared && !is_nomination_stem(families[0].stem)};
    }
    ask(respondents, families, all);
  }

 private:
  // Whether the columns name respondents, many of them, and seldom the row's own.
  bool is_plain(std::size_t respondent, const Columns& columns) const {
    const Fit fit = fit_of(sample_, respondent, columns);
    const bool varied = 3 * fit.answered >= sample_[respondent].distinct() ||
                        sample_[respondent].kind == Column::Kind::name;
    return fit.answered > 0 && varied && 2 * fit.answered >= fit.named &&
           10 * fit.selves <= sample_.rows();
  }

  bool may_be_respondent(std::size_t c, const Family& family) const {
    const Column& column = sample_[c];
    return c < family.columns[0] &&
           (column.kind == Column::Kind::whole || column.kind == Column::Kind::name) &&
           !is_attribute_name(names_[c]);
  }

  bool may_name_nodes(const Family& family) const {
    if (is_attribute_name(family.stem)) return false;
    if (is_nomination_stem(family.stem)) return true;
    for (std::size_t c = 0; c < std::min<std::size_t>(sample_.width(), 20); ++c) {
      if (!may_be_respondent(c, family) || !is_plain(c, family.columns)) continue;
      const bool ends = is_header_word(names_[family.columns[0]]) || is_index_name(names_[c]) ||
                        sample_[c].counts_rows;
      if (family.columns.size() > 2 || fit_of(sample_, c, family.columns).has_blanks ||
          (!ends && sample_[c].is_unique())) {
        return true;
      }
    }
    return false;
  }

  // Those that fit plainly, or else the one that fits best.
  Columns find_respondents(const Family& family) const {
    Columns plain;
    Columns best;
    std::size_t most = 0;
    for (std::size_t c = 0; c < std::min<std::size_t>(sample_.width(), 20); ++c) {
      if (!may_be_respondent(c, family)) continue;
      if (is_plain(c, family.columns) && 2 * sample_[c].distinct() > sample_.rows())
        plain.push_back(c);
      const std::size_t score = 1 + fit_of(sample_, c, family.columns).answered;
      if (score > most && (family.columns.size() > 2 || !is_index_name(names_[c]) ||
                           fit_of(sample_, c, family.columns).has_blanks)) {
        most = score;
        best = {c};
      }
    }
    if (plain.size() > 1 && is_index_name(names_[plain[0]])) plain.erase(plain.begin());
    return plain.empty() ? best : plain;
  }

  [[noreturn]] void ask(const Columns& respondents, const std::vector<Family>& families,
                        const Columns& all) const {
    std::vector<Answer> answers;
    const auto offer = [&](std::size_t respondent, const Columns& named, std::string_view whom) {
      answers.emplace_back(as_lists(true, respondent, named)).meaning =
          fmt::format("if column {} names {}", in_quotes(names_[respondent]), whom);
    };
    for (const std::size_t respondent : respondents) {
      for (const Family& family : families) {
        offer(respondent, family.columns,
              fmt::format("those in {} and its like", in_quotes(names_[family.columns[0]])));
      }
      if (all.size() > families[0].columns.size())
        offer(respondent, all, "those in all of these columns");
    }
    // Numbered columns may also be the two ends of an edge, or say something of each.
    for (const Columns& two : {families[0].columns, first_twins_}) {
      if (two.size() != 2 || input_.options.format) continue;
      answers.push_back(as_ends(two[0], two[1],
                                fmt::format("if each row is one edge, between {} and {}",
                                            in_quotes(names_[two[0]]), in_quotes(names_[two[1]]))));
    }
    input_.ask(line_,
               "this looks like a survey, but nothing tells for sure who names whom; set `source` "
               "and `target`",
               answers);
  }

  const Input& input_;
  std::size_t titles_;
  std::uint64_t line_;
  Names names_;
  Sample sample_;
  std::set<std::size_t> numbered_;
  Columns first_twins_;  // the leftmost of the numbered columns
};

// R writes no name above its row names.
std::vector<std::string_view> names_above(const Table& table, std::size_t i) {
  std::vector<std::string_view> names = table.rows[i].fields;
  const auto is_longer = [&](const Row& row) { return row.cells == table.rows[i].cells + 1; };
  const auto below = std::span(table.rows).subspan(i + 1);
  if (!below.empty() && std::all_of(below.begin(), below.end(), is_longer))
    names.insert(names.begin(), "");
  return names;
}

// As in 4, 2-5 or friend1,friend2.
Columns chosen_columns(const Input& input, Names names, std::size_t width) {
  Columns columns;
  const std::string& target = input.options.target;
  for (const std::string_view part : find_named(names, target)
                                         ? std::vector<std::string_view>{target}
                                         : split_list(target, ',')) {
    const std::size_t dash = is_digits(part.substr(0, 1)) ? part.find('-') : std::string_view::npos;
    const std::size_t first = chosen_column(input, names, width, "target", part.substr(0, dash));
    const std::size_t last =
        dash == part.npos ? first
                          : chosen_column(input, names, width, "target", part.substr(dash + 1));
    for (std::size_t c = std::min(first, last); c <= std::max(first, last); ++c)
      columns.push_back(c);
  }
  if (columns.empty())
    input.fail(0, "`target` is {}; expected columns, as in 2-4", in_quotes(target));
  return columns;
}

// The titles and the header are the rows at the top that share no label with the others.
Survey find_top_of_list(const Input& input, const Table& table) {
  const auto has_only_words = [](const Row& row) {
    return std::none_of(row.fields.begin(), row.fields.end(), is_amount);
  };
  Survey top;
  const std::size_t most =
      std::min(input.options.skip ? 1 : max_title_lines + 1, table.rows.size() - 1);
  const bool numbered =
      is_amount(table.rows.back()[table.margin]) && table.is_numeric(table.margin);
  std::size_t words = 0;
  while (numbered && words < most && has_only_words(table.rows[words]) &&
         !is_like_later_rows(table, words, {}))
    ++words;
  top.header = input.options.header.value_or(words > 0);
  top.titles = top.header && words > 0 ? words - 1 : 0;
  const Row& first = table.rows[0];
  if (!input.options.header && words == 0 && most > 0 && has_only_words(first) &&
      first.size() > 1 &&
      (is_header_word(first[0]) ||
       is_among(plain_name(first[0]), {"ego", "respondent", "student"})) &&
      !is_like_later_rows(table, 0, find_families(first.fields))) {
    ask_about_header(input, first);
  }
  return top;
}

}  // namespace

std::optional<Survey> find_survey(const Input& input, const Table& table) {
  if (input.options.header == false) return std::nullopt;
  const std::size_t most =
      std::min(input.options.skip ? 1 : max_title_lines + 1, table.rows.size() - 1);
  for (std::size_t i = 0; i < most; ++i) {
    const Row& row = table.rows[i];
    if (row.size() < 3 || std::any_of(row.fields.begin(), row.fields.end(), is_amount)) continue;
    const std::vector<std::string_view> names = names_above(table, i);
    std::vector<Family> families = find_families(names);
    if (const auto ends = find_ends(names)) {
      std::erase_if(families,
                    [&](const Family& other) { return other.columns[0] != ends->second; });
      if (families.empty()) break;
    }
    if (families.empty()) continue;
    if (is_like_later_rows(table, i, families)) break;
    // Qualtrics puts the questions in a second row of headings.
    const std::vector<Family> next = find_families(table.rows[i + 1].fields);
    const auto is_again = [&](const Family& other) { return other.columns == families[0].columns; };
    if (i + 1 < most && std::any_of(next.begin(), next.end(), is_again) &&
        !is_like_later_rows(table, i + 1, next))
      continue;
    return SurveyFinder(input, table, i, names).find(families);
  }
  return std::nullopt;
}

Survey find_adjacency_layout(const Input& input, const Table& table) {
  const FileOptions& options = input.options;
  if (options.source.empty()) {
    if (const auto survey = find_survey(input, table)) return *survey;
  }
  Survey survey = find_top_of_list(input, table);
  survey.respondent = table.margin;
  if (options.source.empty()) return survey;
  // With a header promised, the titles end at the first row that is as wide as the others.
  std::size_t width = 0;
  for (const Row& row : std::span(table.rows).subspan(table.body()))
    width = std::max(width, row.size());
  while (survey.header && !options.skip && survey.titles < table.body() &&
         table.rows[survey.titles].size() + 1 < width)
    ++survey.titles;
  const std::vector<std::string_view> names =
      survey.header ? names_above(table, survey.titles) : std::vector<std::string_view>();
  width = survey.header ? std::max(width, names.size()) : max_columns;
  survey.respondent = chosen_column(input, names, width, "source", options.source);
  survey.named = chosen_columns(input, names, width);
  if (std::find(survey.named.begin(), survey.named.end(), survey.respondent) !=
      survey.named.end()) {
    input.fail(0, "`source` is among the columns of `target`");
  }
  return survey;
}

std::vector<std::string_view> split_list(std::string_view cell, char mark) {
  if (cell.starts_with('[') && cell.ends_with(']')) cell = cell.substr(1, cell.size() - 2);
  std::vector<std::string_view> parts;
  while (!cell.empty()) {
    const std::size_t end = std::min(cell.find(mark), cell.size());
    std::string_view part = trimmed(cell.substr(0, end));
    if (part.size() > 2 && part.front() == '\'' && part.back() == '\'')
      part = part.substr(1, part.size() - 2);
    if (!part.empty()) parts.push_back(part);
    cell.remove_prefix(std::min(end + 1, cell.size()));
  }
  return parts;
}

std::optional<char> find_list_mark(const Table& table, std::size_t respondent) {
  std::set<std::string_view> heads;
  for (const Row& row : table.rows) heads.insert(row[respondent]);
  const bool numbered = table.is_numeric(respondent);
  for (const char mark : {',', ';', '|', ' '}) {
    const auto is_head = [&](std::string_view part) {
      return heads.contains(part) || (numbered && is_digits(part));
    };
    if (std::any_of(heads.begin(), heads.end(), [&](std::string_view head) {
          return numbered == is_amount(head) && head.find(mark) != head.npos;
        }))
      continue;
    const auto lists = std::count_if(table.rows.begin(), table.rows.end(), [&](const Row& row) {
      const auto parts = split_list(row[respondent + 1], mark);
      return parts.size() > 1 && std::all_of(parts.begin(), parts.end(), is_head);
    });
    if (lists > 0 && 10 * static_cast<std::size_t>(lists) >= table.rows.size()) return mark;
  }
  return std::nullopt;
}

}  // namespace bassir
