#include "stats/tally.hpp"

#include <algorithm>

namespace bassir {
namespace {

SumArray squares(std::string_view path, std::string_view long_name) {
  return {{path, long_name, {&sample_axis}}, all_nodes_squared, &all_cells, true};
}

}  // namespace

namespace curve_sums {
const SumArray replicas = {{"sums/replicas", "replicas done", {&batch_axis}}, once};
const SumArray disconnected = {
    {"sums/disconnected_replicas", "replicas whose network was not connected"}, once};
const SumArray adopted = {{"sums/adopted", "sum of adopted nodes", {&sample_axis, &batch_axis}},
                          all_nodes};
// The squares give the error of independent replicas, so those need no batches.
const SumArray recovered = {
    {"sums/recovered", "sum of recovered nodes", {&sample_axis}}, all_nodes, &independent_cells};
const SumArray recovered_by_batch = {
    {"sums/recovered_by_batch", "sum of recovered nodes", {&sample_axis, &batch_axis}},
    all_nodes,
    &dependent_cells};
const SumArray adopted_squares =
    squares("sums/adopted_squares", "sum of the squared number of adopted nodes");
const SumArray contagious_squares =
    squares("sums/contagious_squares", "sum of the squared number of contagious nodes");
const SumArray recovered_squares =
    squares("sums/recovered_squares", "sum of the squared number of recovered nodes");
}  // namespace curve_sums

std::size_t Axis::longest_in(std::span<const Cell> cells) const {
  std::size_t longest = 0;
  for (const Cell& cell : cells) longest = std::max(longest, size(cell));
  return longest;
}

std::size_t Array::size(const Cell& cell) const {
  std::size_t size = 1;
  for (const Axis* axis : axes) size *= axis->size(cell);
  return size;
}

bool Array::has(const Axis& axis) const {
  return std::find(axes.begin(), axes.end(), &axis) != axes.end();
}

const Sums& Tally::operator[](const SumArray& array) const {
  static const Sums none;
  for (const Entry& entry : entries_) {
    if (entry.array == &array) return entry.sums;
  }
  return none;
}

Sums& Tally::at(const SumArray& array, std::uint64_t replica) {
  constexpr std::size_t of_curves = 7;
  entries_.reserve(of_curves);
  const auto place =
      std::partition_point(entries_.begin(), entries_.end(), [&](const Entry& entry) {
        return entry.replica != replica ? entry.replica < replica
                                        : std::less<>()(entry.array, &array);
      });
  const bool is_there =
      place != entries_.end() && place->replica == replica && place->array == &array;
  return (is_there ? place : entries_.insert(place, {replica, &array}))->sums;
}

void Tally::add(const Tally& other) {
  for (const auto& [replica, array, sums] : other.entries_) at(*array, replica).add(sums);
}

std::uint64_t Tally::replicas() const { return (*this)[curve_sums::replicas].total(); }

}  // namespace bassir
