#include "netfile/table/sample.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <unordered_map>

#include "netfile/input/amounts.hpp"
#include "netfile/input/cells.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

constexpr std::size_t most_sampled_columns = 1000;
constexpr double most_sampled_rows = 40'000;
constexpr double most_sampled_cells = 400'000;

// In seconds, or thousandths of them down to nanoseconds, from 1989 to 2039.
bool are_unix_times(double least, double most) {
  for (const double unit : {1.0, 1e3, 1e6, 1e9}) {
    if (least >= 6e8 * unit && most <= 2.2e9 * unit) return true;
  }
  return false;
}

}  // namespace

bool describes_end(const Column& column, const Column& end) {
  std::unordered_map<std::uint32_t, std::uint32_t> said;
  for (std::size_t i = 0; i < end.cells.size(); ++i) {
    if (said.emplace(end.cells[i], column.cells[i]).first->second != column.cells[i]) return false;
  }
  return true;
}

Sample::Sample(const Input& input, const Table& table, std::uint64_t first_line, std::size_t width)
    : columns_(std::clamp<std::size_t>(width, 2, most_sampled_columns)) {
  const double wanted =
      std::min(most_sampled_rows, most_sampled_cells / static_cast<double>(columns_.size()));
  const std::string_view text = input.file.text;
  const auto lines = static_cast<double>(line_of(text, text.size()));
  if (lines > wanted) fraction_ = wanted / lines;
  // The generator's numbers are the same everywhere, but those of the library's distributions are
  // not.
  std::minstd_rand random;
  std::size_t cells = 0;
  Rows rows(input, table.dialect);
  for (Row row; rows.next(row);) {
    if (row.line < first_line) continue;
    if (cells == 0) cells = row.cells;
    ragged_ = ragged_ || row.cells != cells;
    for (std::size_t c = 0; c < columns_.size() && !row.bad_quote; ++c) {
      const bool blank = row[c].empty() || is_missing_word(row[c]);
      columns_[c].cells.push_back(blank ? Column::blank : labels_.add(label_of(row[c]), 0));
    }
    if (is_whole_file()) continue;
    const double uniform = static_cast<double>(random()) / std::minstd_rand::modulus;
    rows.skip_lines(static_cast<std::uint64_t>(std::log(uniform) / std::log1p(-fraction_)));
  }
  for (std::uint32_t j = 0; j < labels_.size(); ++j) {
    numbers_.push_back(is_digits(labels_[j]) ? parse_real(labels_[j]).value_or(-1) : -1);
  }
  for (Column& column : columns_) describe(column);
}

void Sample::describe(Column& column) const {
  std::vector<std::uint32_t> sorted = column.cells;
  std::erase(sorted, Column::blank);
  std::sort(sorted.begin(), sorted.end());
  column.filled = sorted.size();
  for (const std::uint32_t label : sorted) {
    if (column.counts.empty() || column.counts.back().first != label)
      column.counts.emplace_back(label, 0);
    ++column.counts.back().second;
  }
  std::size_t wholes = 0;
  std::size_t values = 0;
  for (const auto& [label, count] : column.counts) {
    const std::string_view cell = labels_[label];
    if (numbers_[label] >= 0) {
      wholes += count;
    } else if (is_amount(cell) || is_date(cell) || is_dictionary(cell)) {
      values += count;
    }
  }
  if (column.filled == 0) return;
  // A stray cell does not change what a column is.
  column.kind = 10 * (wholes + values) < 9 * column.filled ? Column::Kind::name
                : 20 * values > column.filled              ? Column::Kind::value
                                                           : Column::Kind::whole;
  if (column.kind == Column::Kind::whole) describe_numbers(column);
}

void Sample::describe_numbers(Column& column) const {
  std::vector<double> numbers;
  for (const std::uint32_t label : column.cells) {
    if (number(label) >= 0) numbers.push_back(number(label));
  }
  column.least = *std::min_element(numbers.begin(), numbers.end());
  column.most = *std::max_element(numbers.begin(), numbers.end());
  column.rises = column.distinct() > 1 && std::is_sorted(numbers.begin(), numbers.end());
  column.counts_rows =
      column.rises && column.is_unique() &&
      (!is_whole_file() ||
       (column.least <= 1 && column.most < column.least + static_cast<double>(rows())));
  std::uint64_t step = 0;
  for (const double x : numbers)
    step = std::gcd(step, static_cast<std::uint64_t>(std::min(x - column.least, 0x1p63)));
  column.is_round = step % 10 == 0 && std::fmod(column.least, 10) == 0;
  const std::size_t enough = !column.rises ? 5 : column.is_round ? 2 : 3;
  column.is_clock =
      (step % 10 == 0 && column.distinct() >= enough) || are_unix_times(column.least, column.most);
}

Overlap Sample::compare(std::size_t a, std::size_t b) const {
  const Column& left = columns_[a];
  const Column& right = columns_[b];
  Overlap overlap;
  double matches = 0;
  auto other = right.counts.begin();
  for (const auto& [label, count] : left.counts) {
    while (other != right.counts.end() && other->first < label) ++other;
    if (other == right.counts.end() || other->first != label) continue;
    ++overlap.shared;
    matches += static_cast<double>(count) * other->second;
  }
  overlap.labels = left.distinct() + right.distinct() - overlap.shared;
  if (overlap.shared == 0) return overlap;
  overlap.chance_loops = matches / static_cast<double>(rows());
  for (std::size_t i = 0; i < rows(); ++i) {
    overlap.loops += left.cells[i] == right.cells[i] && left.cells[i] != Column::blank ? 1 : 0;
  }
  return overlap;
}

}  // namespace bassir
