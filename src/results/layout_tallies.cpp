#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "results/hdf5_output.hpp"
#include "results/layout.hpp"

namespace bassir {
namespace {

/// The 64 bits of a sum that one dataset holds.
struct Word {
  std::string name;
  std::string long_name;
  bool is_high = false;
};

std::vector<Word> words_of(const SumArray& array) {
  const std::string name(array.name), long_name(array.long_name);
  if (!array.is_wide()) return {{name, long_name}};
  return {{name + "_low", long_name + ", low 64 bits"},
          {name + "_high", long_name + ", high 64 bits", true}};
}

/// The positions of the cells that have an array.
std::vector<std::size_t> cells_with(const SumArray& array, const std::vector<Cell>& cells) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (array.is_in(cells[i])) positions.push_back(i);
  }
  return positions;
}

template <class Sum>
std::uint64_t bits_of(Sum sum, const Word& word) {
  return static_cast<std::uint64_t>(word.is_high ? uint128{sum} >> 64U : sum);
}

std::uint64_t largest_of(const Sums& sums, const Word& word) {
  const auto largest = [&]<class Sum>(const std::vector<Sum>& values) {
    // Within a narrow type this vectorises.
    std::conditional_t<std::is_same_v<Sum, uint128>, std::uint64_t, Sum> most = 0;
    for (const Sum sum : values) most = std::max<decltype(most)>(most, bits_of(sum, word));
    return std::uint64_t{most};
  };
  return std::visit(largest, sums.values());
}

/// A cell with no replicas has zeros.
template <class Stored>
void write_as(output::Group& group, const output::Variable& variable, const Result& result,
              const SumArray& array, const Word& word) {
  const output::Rows rows = group.rows<Stored>(variable);
  std::vector<Stored> row(variable.row_size());
  const auto fill_row = [&](const auto& sums) {
    const auto stored = [&](auto sum) { return static_cast<Stored>(bits_of(sum, word)); };
    std::fill(std::transform(sums.begin(), sums.end(), row.begin(), stored), row.end(), 0);
  };
  for (const std::size_t cell : cells_with(array, result.cells)) {
    std::visit(fill_row, (result.tallies[cell].*array.member).values());
    rows.add(row);
  }
}

void write_word(output::Group& group, const std::vector<output::Dimension>& axes,
                const Result& result, const SumArray& array, const Word& word) {
  auto write = array.by.batch ? write_as<std::uint64_t> : write_as<std::int64_t>;
  if (array.by.sample || array.by.node) {
    std::uint64_t largest = 0;
    for (const Tally& tally : result.tallies)
      largest = std::max(largest, largest_of(tally.*array.member, word));
    constexpr std::array by_width = {write_as<std::uint8_t>, write_as<std::uint16_t>,
                                     write_as<std::uint32_t>, write_as<std::uint64_t>};
    write = by_width.at(std::countr_zero(hdf5::narrowest_bytes(largest)));
  }
  write(group, {word.name, word.long_name, axes}, result, array, word);
}

void read_kept(const hdf5::InputFile& file, const std::vector<Cell>& cells,
               std::vector<Tally>& tallies) {
  const std::size_t count = file.size("kept/replica"), samples = file.size("sample");
  for (const KeptCurve& curve : kept_curves) {
    hdf5::RowReader rows =
        file.rows<double>(std::string("kept/") + curve.name, {cells.size(), count, samples});
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::vector<double> row = rows.next<double>();
      for (std::size_t at = 0; at < row.size(); ++at) {
        if (std::isnan(row[at])) continue;
        const auto nodes = static_cast<std::uint32_t>(std::llround(row[at] * cells[i].M));
        (tallies[i].kept[at / samples].*curve.counts).push_back(nodes);
      }
    }
  }
}

}  // namespace

void write_sums(output::Group& group, const std::vector<output::Dimension>& axes,
                const Result& result, const SumArray& array) {
  for (const Word& word : words_of(array)) write_word(group, axes, result, array, word);
}

void read_sums(const hdf5::InputFile& file, const std::string& group, const hdf5::Shape& row,
               const std::vector<Cell>& cells, const SumArray& array, std::vector<Tally>& tallies) {
  const std::vector<std::size_t> owners = cells_with(array, cells);
  hdf5::Shape shape = {owners.size()};
  shape.insert(shape.end(), row.begin(), row.end());
  std::vector<hdf5::RowReader> words;
  for (const Word& word : words_of(array))
    words.push_back(file.rows<std::uint64_t>(group + '/' + word.name, shape));
  for (const std::size_t cell : owners) {
    auto low = words.front().next<std::uint64_t>();
    low.resize(array.size(cells[cell]));
    Sums sums(low);
    if (array.is_wide()) {
      const auto high = words.back().next<std::uint64_t>();
      std::vector<uint128> both(low.size());
      for (std::size_t i = 0; i < both.size(); ++i) both[i] = uint128{high[i]} << 64U | low[i];
      sums = Sums(both);
    }
    // The replicas are the first array.
    if (tallies[cell].replicas() > 0 || sums.total() > 0)
      tallies[cell].*array.member = std::move(sums);
  }
}

void write_cell_sums(output::Group& root, const Axes& axes, const Result& result) {
  const auto redrawn = static_cast<std::size_t>(std::count_if(
      result.cells.begin(), result.cells.end(), std::mem_fn(&Cell::has_dependent_replicas)));
  output::Group group = root.group("sums", "exact sums over the replicas done");
  const auto batch = group.dimension("batch", "independent batch of replicas", batch_count);
  const auto fixed_cell = group.dimension("fixed_cell", "cell whose replicas are independent",
                                          axes.cell.size - redrawn);
  const auto redrawn_cell = group.dimension(
      "redrawn_cell", "cell with a redrawn network or stratified sampling", redrawn);
  const std::array cell_axes = {axes.cell, fixed_cell, redrawn_cell};
  for (const SumArray& array : sum_arrays()) {
    if (array.needs_node_times) continue;
    std::vector own_axes = {cell_axes.at(static_cast<std::size_t>(array.among))};
    if (array.by.sample) own_axes.push_back(axes.sample);
    if (array.by.batch) own_axes.push_back(batch);
    write_sums(group, own_axes, result, array);
  }
}

std::vector<Tally> read_tallies(const hdf5::InputFile& file, const std::vector<Cell>& cells) {
  std::vector<Tally> tallies(cells.size());
  for (const SumArray& array : sum_arrays()) {
    if (array.needs_node_times) continue;
    hdf5::Shape row;
    if (array.by.sample) row.push_back(file.size("sample"));
    if (array.by.batch) row.push_back(batch_count);
    read_sums(file, "sums", row, cells, array, tallies);
  }
  read_kept(file, cells, tallies);
  return tallies;
}

}  // namespace bassir
