#include "observers/observer.hpp"

#include <fmt/ranges.h>
#include <algorithm>
#include <functional>

namespace bassir {

bool ObserverEntry::is_asked(const Cell& cell) const {
  if (const auto* flag = std::get_if<bool Cell::*>(&value)) return cell.**flag;
  if (const auto* count = std::get_if<std::uint64_t Cell::*>(&value)) return cell.**count > 0;
  return is_for != nullptr ? is_for(cell) : key.empty() || !times(cell).empty();
}

bool ObserverEntry::is_stored(std::span<const Cell> cells) const {
  return since == Release::v1_0 ||
         std::any_of(cells.begin(), cells.end(), [&](const Cell& cell) { return is_asked(cell); });
}

std::vector<const Array*> ObserverEntry::reported() const {
  std::vector<const Array*> arrays;
  std::copy_if(sums.begin(), sums.end(), std::back_inserter(arrays),
               std::mem_fn(&SumArray::is_reported));
  for (const Array& array : estimates) arrays.push_back(&array);
  return arrays;
}

std::span<const double> ObserverEntry::times(const Cell& cell) const {
  const auto* axis = std::get_if<const Axis*>(&value);
  return axis != nullptr ? std::span(cell.*(*axis)->times) : std::span<const double>();
}

std::string ObserverEntry::text(const Cell& cell) const {
  if (key.empty()) return "";
  if (const auto* count = std::get_if<std::uint64_t Cell::*>(&value))
    return std::to_string(cell.**count);
  if (!std::holds_alternative<const Axis*>(value)) return is_asked(cell) ? "true" : "false";
  return is_asked(cell) ? fmt::format("[{}]", fmt::join(times(cell), ", ")) : "none";
}

bool names_nodes(const Cell& cell) {
  return std::any_of(observers.begin(), observers.end(), [&](const ObserverEntry* observer) {
    return observer->names_nodes && observer->is_asked(cell);
  });
}

double padded_size(const Array& array, std::span<const Ensemble> ensembles) {
  std::size_t largest = 0;
  for (const Ensemble& ensemble : ensembles) largest = std::max(largest, array.size(ensemble.cell));
  return static_cast<double>(largest);
}

}  // namespace bassir
