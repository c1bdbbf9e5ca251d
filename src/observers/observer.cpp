#include "observers/observer.hpp"

#include <fmt/ranges.h>
#include <algorithm>

namespace bassir {

bool ObserverEntry::is_asked(const Cell& cell) const {
  if (const auto* flag = std::get_if<bool Cell::*>(&value)) return cell.**flag;
  if (const auto* count = std::get_if<std::uint64_t Cell::*>(&value)) return cell.**count > 0;
  return key.empty() || !times(cell).empty();
}

std::span<const double> ObserverEntry::times(const Cell& cell) const {
  const auto* axis = std::get_if<const Axis*>(&value);
  return axis != nullptr ? std::span(cell.*(*axis)->times) : std::span<const double>();
}

std::string ObserverEntry::text(const Cell& cell) const {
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
