#include "findings/sum_datasets.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace bassir {
namespace {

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
    std::visit(fill_row, result.tallies[cell][array].values());
    rows.add(row);
  }
}

void write_word(output::Group& root, Axes& axes, const Result& result, const SumArray& array,
                const Word& word) {
  auto write = array.has(batch_axis) ? write_as<std::uint64_t> : write_as<std::int64_t>;
  if (array.is_long() && !array.is_reported) {
    std::uint64_t largest = 0;
    for (const Tally& tally : result.tallies)
      largest = std::max(largest, largest_of(tally[array], word));
    constexpr std::array by_width = {write_as<std::uint8_t>, write_as<std::uint16_t>,
                                     write_as<std::uint32_t>, write_as<std::uint64_t>};
    write = by_width.at(std::countr_zero(output::narrowest_bytes(largest)));
  }
  write(root, axes.variable({word.name, word.long_name, array.axes}, *array.among), result, array,
        word);
}

}  // namespace

std::vector<Word> words_of(const SumArray& array) {
  const std::string name(array.path), long_name(array.long_name);
  if (!array.is_wide) return {{name, long_name}};
  return {{name + "_low", long_name + ", low 64 bits"},
          {name + "_high", long_name + ", high 64 bits", true}};
}

std::vector<std::size_t> cells_with(const SumArray& array, const std::vector<Cell>& cells) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (array.among->has(cells[i])) positions.push_back(i);
  }
  return positions;
}

void write_sums(output::Group& root, Axes& axes, const Result& result, const SumArray& array) {
  for (const Word& word : words_of(array)) write_word(root, axes, result, array, word);
}

}  // namespace bassir
