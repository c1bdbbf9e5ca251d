#include "findings/quantities.hpp"
#include "results/layout.hpp"

namespace bassir {

std::vector<SharedBounds> read_bounds(const hdf5::InputFile& file, std::span<const Cell> cells) {
  std::vector<Bounds> bounds(cells.size());
  for (const CurveQuantity& curve : curve_quantities()) {
    const auto* member = std::get_if<1>(&curve.source);
    if (member == nullptr) continue;
    auto rows = file.rows<double>(std::string(curve.name), {bounds.size(), file.size("sample")});
    for (Bounds& cell : bounds) cell.** member = rows.next<double>();
  }
  for (const CellQuantity& quantity : cell_quantities()) {
    const auto* member = std::get_if<1>(&quantity.source);
    if (member != nullptr) file.column(std::string(quantity.name), bounds, *member);
  }
  // The file has the pair's curve only where the theorem applies.
  add_pair_curves(cells, bounds);
  std::vector<SharedBounds> shared;
  shared.reserve(bounds.size());
  for (Bounds& cell : bounds) shared.push_back(std::make_shared<const Bounds>(std::move(cell)));
  return shared;
}

}  // namespace bassir
