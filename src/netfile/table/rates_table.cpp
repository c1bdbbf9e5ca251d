#include "netfile/table/rates_table.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "netfile/graph/typos.hpp"
#include "netfile/input/cells.hpp"
#include "netfile/input/limits.hpp"
#include "netfile/table/column_names.hpp"
#include "netfile/table/table.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

constexpr std::array<std::string_view, 5> rate_names = {"p", "q", "r", "initial", "segment"};
constexpr std::size_t initial_column = 3, segment_column = 4;

bool names_a_rate(const Row& row) {
  return find_column(row.fields, {"p", "q", "r", "initial", "segment"}).has_value();
}

bool names_node_and_rate(const Row& row) {
  return names_a_rate(row) && find_node_column(row.fields);
}

class RatesReader {
 public:
  RatesReader(const Input& input, const Listing& listing, std::string_view network_name)
      : input_(input),
        listing_(listing),
        network_name_(network_name),
        table_(sample_table(input, names_a_rate)),
        amounts_(input),
        lines_(listing.labels.size()) {}

  RatesTable read(const std::vector<std::uint32_t>& nodes) {
    const Row& header = find_header();
    find_columns(header);
    Rows rows(input_, table_.dialect);
    for (Row row; rows.next(row);) {
      if (row.line > header.line && row.text != header.text) read_row(row);
    }
    amounts_.check_marks(table_.dialect.separator == Separator::semicolon);
    // A table without rates may list only the initial adopters.
    if (columns_[0] || columns_[1] || columns_[2]) check_all_listed(nodes);
    RatesTable table;
    const std::size_t listed =
        std::count_if(nodes.begin(), nodes.end(), [&](std::uint32_t j) { return lines_[j] != 0; });
    if (listed == 0) input_.fail(0, "the table has a header but no row for a node of the network");
    table.summary = fmt::format("rates table ({}): {}{}", describe(table_.dialect),
                                listed < nodes.size() ? fmt::format("{} of ", listed) : "",
                                counted(nodes.size(), "node"));
    const std::array targets = {&table.rates.p, &table.rates.q, &table.rates.r,
                                &table.rates.initial};
    for (std::size_t k = 0; k < targets.size(); ++k) {
      if (!columns_[k]) continue;
      for (const std::uint32_t label : nodes) targets[k]->push_back(values_[k][label]);
      if (k == initial_column) {
        table.summary += ", " + counted(std::count(targets[k]->begin(), targets[k]->end(), 1.0F),
                                        "initial adopter");
        continue;
      }
      const auto [least, most] = std::minmax_element(targets[k]->begin(), targets[k]->end());
      table.summary += fmt::format(", {} from {} to {}", rate_names[k], *least, *most);
    }
    if (columns_[segment_column]) add_segments(nodes, table);
    return table;
  }

 private:
  /// A node without a row has no segment. That is a fault only where a population needs one.
  void add_segments(const std::vector<std::uint32_t>& nodes, RatesTable& table) const {
    NodeRates& rates = table.rates;
    std::map<std::string_view, std::uint32_t> positions;
    for (const std::uint32_t label : nodes) {
      const auto [entry, is_new] = positions.try_emplace(segments_[label], positions.size());
      if (is_new) rates.segment_names.push_back(segments_[label]);
      rates.segment.push_back(entry->second);
    }
    table.summary += ", " + counted(positions.size() - positions.count(""), "segment");
  }

  const Row& find_header() const {
    const std::span<const Row> top(table_.rows.data(),
                                   std::min(table_.rows.size(), max_title_lines + 1));
    for (const HeaderTest test : {names_node_and_rate, names_a_rate}) {
      // A title such as "p and q of each node" may stand above the header, but none below it.
      const auto header = std::find_if(top.rbegin(), top.rend(), [&](const Row& row) {
        return test(row) && std::none_of(row.fields.begin(), row.fields.end(), is_amount);
      });
      if (header != top.rend()) {
        const auto first = std::find_if(top.begin(), top.end(),
                                        [&](const Row& row) { return row.text == header->text; });
        std::for_each(top.begin(), first, [&](const Row& row) { warn_of_title(input_, row); });
        return *first;
      }
      if (!table_.comments.empty() && test(table_.comments.back())) return table_.comments.back();
    }
    input_.fail(
        top[0].line,
        "expected a header with `node` and any of `p`, `q`, `r`, `initial` and `segment`, not {}",
        in_quotes(top[0].text));
  }

  void find_columns(const Row& header) {
    std::vector<std::string_view> names = header.fields;
    // R writes no name above its row names. Decimal commas would lengthen the rows as well.
    const Row& last = table_.rows.back();
    if (header.cells + 1 == table_.width &&
        (table_.dialect.separator != Separator::comma || last.text.starts_with('"'))) {
      names.insert(names.begin(), "");
    }
    width_ = names.size();
    auto node = find_node_column(names);
    if (!node && table_.margin < width_ && names[table_.margin].empty()) {
      node = table_.margin;
      input_.warn(header.line,
                  "no column is named `node`; took the nodes from the unnamed first column");
    }
    if (!node)
      input_.fail(header.line, "the header {} has no column `node`", in_quotes(header.text));
    node_column_ = *node;
    std::vector<std::string_view> unused;
    for (std::size_t column = 0; column < width_; ++column) {
      const std::string name = plain_name(names[column]);
      const std::size_t k =
          std::find(rate_names.begin(), rate_names.end(), name) - rate_names.begin();
      // Earlier releases passed over any number of these.
      if (k == segment_column && columns_[k]) {
        unused.push_back(names[column]);
        continue;
      }
      if (k < rate_names.size() ? columns_[k].has_value()
                                : name == "node" && column != node_column_) {
        input_.fail(header.line, "two columns are named `{}`", name);
      }
      if (k < rate_names.size()) {
        columns_[k] = column;
        k == segment_column ? segments_.resize(lines_.size()) : values_[k].resize(lines_.size());
      } else if (column != node_column_ && !is_index_name(name)) {
        unused.push_back(names[column]);
      }
    }
    for (std::size_t i = 0; i < std::min<std::size_t>(unused.size(), 10); ++i) {
      input_.warn(header.line,
                  "the column {} is not used; only node, p, q, r, initial and segment are",
                  in_quotes(unused[i]));
    }
  }

  std::string advice_on(std::string_view id) const {
    const Labels& labels = listing_.labels;
    if (listing_.other_names.find(id))
      return "; set `node_names` to id or label, as the table has them";
    if (labels.find("left:" + std::string(id)) || labels.find("right:" + std::string(id))) {
      return "; the nodes of a bipartite network are named as in left:1 and right:1";
    }
    const std::string form = folded(id);
    for (std::uint32_t j = 0; j < labels.size(); ++j) {
      if (folded(labels[j]) != form) continue;
      return fmt::format(
          ", whose {} differs in case, spaces, leading zeros, accents or their Unicode form",
          in_quotes(labels[j]));
    }
    if (is_digits(id)) {
      const auto order = labels.in_order();
      return fmt::format(", whose ids run from {} to {}", in_quotes(labels[order.front()]),
                         in_quotes(labels[order.back()]));
    }
    std::vector<std::string_view> choices;
    for (std::uint32_t j = 0; j < std::min(labels.size(), 100'000U); ++j)
      choices.push_back(labels[j]);
    return did_you_mean(id, choices);
  }

  /// As spreadsheets, R and pandas write one.
  float read_flag(std::string_view text, std::uint64_t line) const {
    check_calculated(input_, text, line);
    const std::optional<double> number = text.empty() ? 0 : parse_amount(text);
    if (number == 1.0 || yes_or_no(text) == true) return 1;
    if (number == 0.0 || yes_or_no(text) == false) return 0;
    input_.fail(line, "initial: expected 1 for an initial adopter or else 0, or yes and no, not {}",
                in_quotes(text));
  }

  void read_row(const Row& row) {
    check_quotes(input_, row);
    if (row.size() > width_) {
      input_.fail(row.line,
                  "{} has {}, but the header has {}; put a name or a number that holds the "
                  "separator in quotes",
                  in_quotes(row.text), counted(row.size(), "column"), width_);
    }
    const std::string_view id = row[node_column_];
    auto j = listing_.labels.find(label_of(id));
    // A label that a table cannot hold may be spelled as in the network's file.
    if (!j) j = listing_.labels.find(trimmed(with_characters(id)));
    if (!j)
      input_.fail(row.line, "the node {} is not in {}{}", in_quotes(id), network_name_,
                  advice_on(id));
    if (lines_[*j] != 0) {
      input_.fail(row.line, "the node {} already has rates on line {}", in_quotes(id), lines_[*j]);
    }
    lines_[*j] = row.line;
    if (const auto column = columns_[segment_column]) segments_[*j] = trimmed(row[*column]);
    for (std::size_t k = 0; k < values_.size(); ++k) {
      if (const auto column = columns_[k]) {
        values_[k][*j] =
            k == initial_column
                ? read_flag(row[*column], row.line)
                : static_cast<float>(amounts_.read(row[*column], row.line, rate_names[k]));
      }
    }
  }

  void check_all_listed(const std::vector<std::uint32_t>& nodes) const {
    const auto is_missing = [&](std::uint32_t j) { return lines_[j] == 0; };
    const auto first = std::find_if(nodes.begin(), nodes.end(), is_missing);
    if (first == nodes.end()) return;
    input_.fail(0, "no row for the node {} of {}:{} ({} missing in all)",
                in_quotes(listing_.labels[*first]), network_name_, listing_.labels.line(*first),
                counted(std::count_if(first, nodes.end(), is_missing), "node"));
  }

  const Input& input_;
  const Listing& listing_;
  std::string_view network_name_;
  Table table_;
  Amounts amounts_;
  std::vector<std::uint64_t> lines_;  // of each label's row; 0 if it has none
  std::size_t width_ = 0;
  std::size_t node_column_ = 0;
  std::array<std::optional<std::size_t>, rate_names.size()> columns_;
  std::array<std::vector<float>, segment_column> values_;
  std::vector<std::string> segments_;
};

}  // namespace

RatesTable read_rates_table(const Input& input, const Listing& listing,
                            const std::vector<std::uint32_t>& nodes,
                            std::string_view network_name) {
  return RatesReader(input, listing, network_name).read(nodes);
}

}  // namespace bassir
