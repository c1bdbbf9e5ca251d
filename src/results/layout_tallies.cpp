#include <algorithm>
#include <cmath>

#include "findings/sum_datasets.hpp"
#include "results/layout.hpp"

namespace bassir {
namespace {

bool is_in_file(const SumArray& array, const ObserverEntry& observer,
                const std::vector<Cell>& cells) {
  return observer.is_stored(cells) && (observer.since == Release::v1_0 ||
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
    std::erase_if(arrays,
                  [](const SumArray* array) { return array->is_by_replica || array->is_reported; });
    if (arrays.empty() || !observer->is_stored(result.cells)) continue;
    const std::string_view path = arrays[0]->path;
    root.group(std::string(path.substr(0, path.rfind('/'))), "exact sums over the replicas done");
    for (const SumArray* array : arrays) axes.variable(*array, *array->among);  // the axes first
    for (const SumArray* array : arrays) {
      if (is_in_file(*array, *observer, result.cells)) write_sums(root, axes, result, *array);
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
