#include <algorithm>

#include "netfile/column_names.hpp"
#include "netfile/matrix_shape.hpp"
#include "netfile/readers.hpp"
#include "netfile/slips.hpp"

namespace bassir {
namespace {

// R turns the column 7 into X7 and "Ann Lee" into Ann.Lee, and calls unnamed ones V1, V2...
bool stands_for(std::string_view name, std::string_view label, std::size_t position) {
  const std::string plain = plain_name(folded(name));
  const std::string plain_label = plain_name(folded(label));
  return plain == plain_label || plain == fmt::format("x{}", plain_name(label)) ||
         name == fmt::format("V{}", position + 1) || name == fmt::format("X{}", position + 1) ||
         (!is_digits(label) && name == std::to_string(position));
}

class MatrixReader {
 public:
  MatrixReader(const Input& input, const Table& table, Listing& listing)
      : input_(input),
        table_(table),
        listing_(listing),
        shape_(find_matrix_shape(input, table)),
        bipartite_(input.options.bipartite.value_or(false)),
        sides_(bipartite_),
        top_line_(table.rows[shape_.titles].line) {}

  void read() {
    for (std::size_t i = 0; i < shape_.titles; ++i) warn_of_title(input_, table_.rows[i]);
    for_each_row([&](const Row& row) { name_row(row); });
    if (!bipartite_ && row_nodes_.size() != shape_.columns) {
      input_.fail(0,
                  "the matrix has {} and {}; expected a square, unless `bipartite` is true or "
                  "`format` is edge-list",
                  counted(row_nodes_.size(), "row"), counted(shape_.columns, "column"));
    }
    name_columns();
    std::size_t i = 0;
    for_each_row([&](const Row& row) { read_entries(row, row_nodes_[i++]); });
    listing_.declared = bipartite_ ? Declared::nothing : Declared::matrix;
    listing_.details.push_back(describe(table_.dialect));
    listing_.details.emplace_back(shape_.header || shape_.row_labels ? "with labels"
                                                                     : "nodes numbered from 1");
    listing_.details.emplace_back("row influences column");
  }

 private:
  template <typename Visit>
  void for_each_row(Visit visit) const {
    Rows rows(input_, table_.dialect);
    for (Row row; rows.next(row);) {
      if (row.line >= top_line_ + (shape_.header ? 1 : 0)) visit(row);
    }
  }

  std::uint32_t new_node(std::string_view label, std::uint64_t line, std::string_view side) {
    const std::uint32_t known = listing_.labels.size();
    const std::uint32_t j = listing_.node(label, line, side);
    if (j < known) input_.fail(line, "the label {} is used twice", in_quotes(label));
    return j;
  }

  void name_row(const Row& row) {
    check_quotes(input_, row);
    const std::size_t end = shape_.left + shape_.columns;
    if (row.cells < end || row.size() > end) {
      input_.fail(row.line, "this row of the matrix has {}; expected {}",
                  counted(row.cells < end ? row.cells : row.size(), "column"), end);
    }
    const std::size_t i = row_nodes_.size();
    std::string label = std::to_string(i + 1);
    if (shape_.row_labels) {
      label = row[table_.margin];
    } else if (!bipartite_ && i < shape_.names.size()) {
      label = shape_.names[i];
    }
    row_nodes_.push_back(new_node(label, row.line, sides_.from));
  }

  void name_columns() {
    if (bipartite_) {
      for (std::size_t j = 0; j < shape_.columns; ++j) {
        const std::string label(shape_.header ? shape_.names[j] : std::to_string(j + 1));
        column_nodes_.push_back(new_node(label, top_line_, sides_.to));
      }
    } else if (!shape_.header || !shape_.row_labels || !match_columns_by_name()) {
      column_nodes_ = row_nodes_;
    }
  }

  // The columns may come in another order than the rows. False if they are to go by position.
  bool match_columns_by_name() {
    std::vector<bool> seen(row_nodes_.size());
    std::string_view stranger;
    for (const std::string_view name : shape_.names) {
      const auto j = listing_.labels.find(as_whole_number(name).value_or(std::string(name)));
      if (!j || seen[*j]) {
        stranger = name;
        break;
      }
      seen[*j] = true;
      column_nodes_.push_back(*j);
    }
    if (column_nodes_.size() == row_nodes_.size()) return true;
    for (std::uint32_t j = 0; j < row_nodes_.size() && !input_.options.bipartite; ++j) {
      if (stands_for(shape_.names[j], listing_.labels[j], j)) continue;
      input_.fail(
          top_line_,
          "the column {} has no row of its own; set `bipartite` to true if rows and columns "
          "are different nodes, or to false to pair them by position",
          in_quotes(stranger));
    }
    return false;
  }

  void read_entries(const Row& row, std::uint32_t from) {
    for (std::size_t j = 0; j < shape_.columns; ++j) {
      const std::string_view text = entry_text(row[shape_.left + j]);
      if (text == "0") continue;
      const auto value = parse_amount(text);
      if (!value && from == column_nodes_[j]) continue;  // NA or a dash on the diagonal
      if (!value) {
        input_.fail(row.line, "column {} is {}; expected a number", shape_.left + j + 1,
                    in_quotes(text));
      }
      if (*value != 0) listing_.add_edge({from, column_nodes_[j]}, row.line, text);
    }
  }

  const Input& input_;
  const Table& table_;
  Listing& listing_;
  MatrixShape shape_;
  bool bipartite_;
  Sides sides_;
  std::uint64_t top_line_;
  std::vector<std::uint32_t> row_nodes_;
  std::vector<std::uint32_t> column_nodes_;
};

}  // namespace

void read_matrix(const Input& input, const Table& table, Listing& listing) {
  MatrixReader(input, table, listing).read();
}

}  // namespace bassir
