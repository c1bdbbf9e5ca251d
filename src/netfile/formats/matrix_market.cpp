#include "netfile/formats/readers.hpp"
#include "netfile/table/column_names.hpp"
#include "netfile/table/rows.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

class MatrixMarketReader {
 public:
  MatrixMarketReader(const Input& input, Listing& listing)
      : input_(input), listing_(listing), rows_(input, {}) {}

  void read() {
    read_banner();
    read_size();
    std::uint64_t found = 0;
    for (; rows_.next(row_); ++found) {
      if (found == entries_) input_.fail(row_.line, "more entries than the {} declared", entries_);
      if (dense_) {
        read_array_entry();
      } else {
        read_coordinate_entry();
      }
    }
    if (found < entries_) {
      input_.fail(0, "the file is cut short: it declares {} entries and has {}", entries_, found);
    }
    if (zeros_ > 0) listing_.details.push_back(counted(zeros_, "stored zero") + " dropped");
  }

 private:
  void read_banner() {
    rows_.next_or_comment(row_);
    const std::string layout = lower_case(row_[2]);
    const std::string field = lower_case(row_[3]);
    const std::string symmetry = lower_case(row_[4]);
    if (plain_name(row_[0]) != "matrixmarket" || (layout != "coordinate" && layout != "array")) {
      input_.fail(row_.line,
                  "expected a banner such as '%%MatrixMarket matrix coordinate real general'");
    }
    if (field == "complex" || (symmetry != "general" && symmetry != "symmetric")) {
      input_.fail(row_.line,
                  "the matrix is {}; expected real, integer or pattern, and general or symmetric",
                  in_quotes(field + " " + symmetry));
    }
    dense_ = layout == "array";
    pattern_ = field == "pattern";
    symmetric_ = symmetry == "symmetric";
    listing_.details.push_back(symmetry);
  }

  void read_size() {
    if (!rows_.next(row_)) input_.fail(0, "the file is cut short: it has no size line");
    const auto height = parse_unsigned(row_[0]);
    const auto width = parse_unsigned(row_[1]);
    const auto entries = dense_ ? 0 : parse_unsigned(row_[2]);
    if (!height || !width || !entries || row_.size() != (dense_ ? 2 : 3)) {
      input_.fail(row_.line, "expected the numbers of rows, columns{}, not {}",
                  dense_ ? "" : " and entries", in_quotes(row_.text));
    }
    if (*entries > max_edges)
      input_.fail(row_.line, "declares {} entries; the limit is {}", *entries, max_edges);
    height_ = *height;
    width_ = *width;
    const bool bipartite = input_.options.bipartite.value_or(false);
    if (symmetric_ && (bipartite || height_ != width_)) {
      input_.fail(row_.line, "a symmetric matrix must be square, and cannot be `bipartite`");
    }
    if (height_ != width_ && !bipartite) {
      input_.fail(row_.line,
                  "the matrix is {} by {}; expected a square, unless `bipartite` is true", height_,
                  width_);
    }
    const Sides sides(bipartite);
    listing_.declare_nodes(height_, row_.line, sides.from);
    if (bipartite) listing_.declare_nodes(width_, row_.line, sides.to);
    first_column_node_ = bipartite ? height_ : 0;
    entries_ = !dense_ ? *entries : symmetric_ ? height_ * (height_ + 1) / 2 : height_ * width_;
    if (!bipartite) {
      listing_.declared = symmetric_ ? Declared::symmetric : Declared::directed_unless_mirrored;
    }
  }

  std::uint64_t index(std::size_t column, std::uint64_t size) const {
    const std::uint64_t number = parse_unsigned(row_[column]).value_or(0);
    if (number < 1 || number > size) {
      input_.fail(row_.line, "the index is {}; expected 1 to {}", in_quotes(row_[column]), size);
    }
    return number - 1;
  }

  void expect_fields(std::size_t count) const {
    if (row_.size() == count) return;
    input_.fail(row_.line, "expected {}, not {}", counted(count, "number"), in_quotes(row_.text));
  }

  void add(std::uint64_t i, std::uint64_t j, std::string_view text) {
    const auto value = text.empty() ? 1 : parse_amount(text);
    if (!value) input_.fail(row_.line, "the entry is {}; expected a number", in_quotes(text));
    if (*value == 0) {
      zeros_ += dense_ ? 0 : 1;
      return;
    }
    const Edge edge{static_cast<std::uint32_t>(i),
                    static_cast<std::uint32_t>(first_column_node_ + j)};
    listing_.add_edge(edge, row_.line, text);
  }

  void read_coordinate_entry() {
    // Some collections say "pattern" and give values all the same.
    if (!pattern_ || row_.size() != 2) expect_fields(3);
    const std::uint64_t i = index(0, height_);
    add(i, index(1, width_), row_[2]);
  }

  // Column by column; of a symmetric matrix, from the diagonal down.
  void read_array_entry() {
    expect_fields(1);
    add(i_, j_, row_[0]);
    if (++i_ == height_) {
      ++j_;
      i_ = symmetric_ ? j_ : 0;
    }
  }

  const Input& input_;
  Listing& listing_;
  Rows rows_;
  Row row_;
  bool dense_ = false;
  bool pattern_ = false;
  bool symmetric_ = false;
  std::uint64_t height_ = 0;
  std::uint64_t width_ = 0;
  std::uint64_t entries_ = 0;
  std::uint64_t first_column_node_ = 0;
  std::uint64_t zeros_ = 0;
  std::uint64_t i_ = 0;
  std::uint64_t j_ = 0;
};

}  // namespace

void read_matrix_market(const Input& input, Listing& listing) {
  MatrixMarketReader(input, listing).read();
}

}  // namespace bassir
