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
  const std::string name(array.path), long_name(array.long_name);
  if (!array.is_wide) return {{name, long_name}};
  return {{name + "_low", long_name + ", low 64 bits"},
          {name + "_high", long_name + ", high 64 bits", true}};
}

/// The positions of the cells that have an array.
std::vector<std::size_t> cells_with(const SumArray& array, const std::vector<Cell>& cells) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (array.among->has(cells[i])) positions.push_back(i);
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
    std::visit(fill_row, result.tallies[cell][array].values());
    rows.add(row);
  }
}

void write_word(output::Group& root, Axes& axes, const Result& result, const SumArray& array,
                const Word& word) {
  auto write = array.has(batch_axis) ? write_as<std::uint64_t> : write_as<std::int64_t>;
  if (array.is_long()) {
    std::uint64_t largest = 0;
    for (const Tally& tally : result.tallies)
      largest = std::max(largest, largest_of(tally[array], word));
    constexpr std::array by_width = {write_as<std::uint8_t>, write_as<std::uint16_t>,
                                     write_as<std::uint32_t>, write_as<std::uint64_t>};
    write = by_width.at(std::countr_zero(hdf5::narrowest_bytes(largest)));
  }
  write(root, axes.variable({word.name, word.long_name, array.axes}, *array.among), result, array,
        word);
}

bool is_in_file(const SumArray& array, const ObserverEntry& observer,
                const std::vector<Cell>& cells) {
  return observer.is_stored(cells.at(0)) &&
         (observer.since == Release::v1_0 ||
          std::any_of(cells.begin(), cells.end(), array.among->has));
}

hdf5::Shape padded_shape(hdf5::Shape start, const Array& array, const std::vector<Cell>& cells) {
  for (const Axis* axis : array.axes) start.push_back(axis->longest_in(cells));
  return start;
}

/// From the fractions that `write_datasets` made of it.
void read_by_replica(const hdf5::InputFile& file, const ObserverEntry& observer,
                     const SumArray& array, const std::vector<Cell>& cells,
                     std::vector<Tally>& tallies) {
  const std::size_t count = file.size(std::string(observer.group) + "/replica");
  auto rows =
      file.rows<double>(std::string(array.path), padded_shape({cells.size(), count}, array, cells));
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::vector<double> row = rows.next<double>();
    std::vector<std::uint32_t> nodes(array.size(cells[i]));
    for (std::size_t replica = 0; replica < count; ++replica) {
      const double* fractions = &row[replica * nodes.size()];
      if (std::isnan(fractions[0])) continue;
      for (std::size_t n = 0; n < nodes.size(); ++n)
        nodes[n] = std::llround(fractions[n] * cells[i].M);
      tallies[i].at(array, replica) = Sums(nodes);
    }
  }
}

void read_sums(const hdf5::InputFile& file, const SumArray& array, const std::vector<Cell>& cells,
               std::vector<Tally>& tallies) {
  const std::vector<std::size_t> owners = cells_with(array, cells);
  std::vector<hdf5::RowReader> words;
  for (const Word& word : words_of(array))
    words.push_back(
        file.rows<std::uint64_t>(word.name, padded_shape({owners.size()}, array, cells)));
  for (const std::size_t cell : owners) {
    auto low = words.front().next<std::uint64_t>();
    low.resize(array.size(cells[cell]));
    Sums sums(low);
    if (array.is_wide) {
      const auto high = words.back().next<std::uint64_t>();
      std::vector<uint128> both(low.size());
      for (std::size_t i = 0; i < both.size(); ++i) both[i] = uint128{high[i]} << 64U | low[i];
      sums = Sums(both);
    }
    // The replicas are the first array.
    if (tallies[cell].replicas() > 0 || sums.total() > 0) tallies[cell].at(array) = std::move(sums);
  }
}

}  // namespace

void write_tallies(output::Group& root, Axes& axes, const Result& result) {
  for (const ObserverEntry* observer : observers) {
    std::vector<const SumArray*> arrays = observer->sums;
    std::erase_if(arrays, std::mem_fn(&SumArray::is_by_replica));
    if (arrays.empty() || !observer->is_stored(result.cells.at(0))) continue;
    const std::string_view path = arrays[0]->path;
    root.group(std::string(path.substr(0, path.rfind('/'))), "exact sums over the replicas done");
    for (const SumArray* array : arrays) axes.variable(*array, *array->among);  // the axes first
    for (const SumArray* array : arrays) {
      if (!is_in_file(*array, *observer, result.cells)) continue;
      for (const Word& word : words_of(*array)) write_word(root, axes, result, *array, word);
    }
  }
}

std::vector<Tally> read_tallies(const hdf5::InputFile& file, const std::vector<Cell>& cells) {
  std::vector<Tally> tallies(cells.size());
  for (const ObserverEntry* observer : observers) {
    for (const SumArray* array : observer->sums) {
      if (!is_in_file(*array, *observer, cells)) continue;
      array->is_by_replica ? read_by_replica(file, *observer, *array, cells, tallies)
                           : read_sums(file, *array, cells, tallies);
    }
  }
  return tallies;
}

}  // namespace bassir
