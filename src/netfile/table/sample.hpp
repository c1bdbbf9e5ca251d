#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "netfile/input/labels.hpp"
#include "netfile/table/table.hpp"

namespace bassir {

/// What a column holds in the rows of a sample.
struct Column {
  /// A `value` is a fraction, a negative number, a date or a dictionary, and seldom names a node.
  enum class Kind : std::uint8_t { empty, whole, name, value };

  /// In the place of a label, for an empty cell or NA.
  static constexpr std::uint32_t blank = ~std::uint32_t{0};

  Kind kind = Kind::empty;
  std::vector<std::uint32_t> cells;                             ///< a label for each row
  std::vector<std::pair<std::uint32_t, std::uint32_t>> counts;  ///< of each label, in their order
  std::size_t filled = 0;

  // Of its whole numbers.
  double least = 0;
  double most = 0;
  bool rises = false;        ///< whether they vary and never fall
  bool counts_rows = false;  ///< whether they are 0, 1, 2... or 1, 2, 3...
  bool is_round = false;     ///< whether they are multiples of ten
  bool is_clock = false;     ///< whether they are Unix times, or rise in round steps such as 20

  std::size_t distinct() const { return counts.size(); }
  double range() const { return most - least + 1; }
  bool may_be_time() const { return is_clock || kind == Kind::value; }
  bool is_unique() const { return distinct() == cells.size(); }
};

/// Whether the column only tells of one end, as its group does.
bool describes_end(const Column& column, const Column& end);

/// How two columns compare.
struct Overlap {
  std::size_t shared = 0;   ///< labels that both have
  std::size_t labels = 0;   ///< labels that either has
  std::size_t loops = 0;    ///< rows with one label in both
  double chance_loops = 0;  ///< how many there would be if the columns were unrelated
};

/// The rows of a table from a line on: all of them, or a fixed random choice from a large file.
class Sample {
 public:
  Sample(const Input& input, const Table& table, std::uint64_t first_line, std::size_t width);

  std::size_t rows() const { return columns_[0].cells.size(); }
  std::size_t width() const { return columns_.size(); }
  std::uint32_t labels() const { return labels_.size(); }
  double fraction() const { return fraction_; }  ///< of the file's rows
  bool is_whole_file() const { return fraction_ == 1; }
  bool is_ragged() const { return ragged_; }  ///< whether the rows differ in their cells
  const Column& operator[](std::size_t column) const { return columns_[column]; }
  std::string_view text(std::uint32_t label) const {
    return label == Column::blank ? "" : labels_[label];
  }

  /// The whole number that the label is, or -1.
  double number(std::uint32_t label) const { return label == Column::blank ? -1 : numbers_[label]; }

  Overlap compare(std::size_t a, std::size_t b) const;

 private:
  void describe(Column& column) const;
  void describe_numbers(Column& column) const;

  std::vector<Column> columns_;
  Labels labels_;
  std::vector<double> numbers_;
  bool ragged_ = false;
  double fraction_ = 1;
};

}  // namespace bassir
