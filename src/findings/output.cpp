#include "findings/output.hpp"

#include <numeric>

namespace bassir::output {

std::size_t Variable::row_size() const {
  std::size_t size = 1;
  for (const Dimension& axis : std::span(axes).subspan(1)) size *= axis.size;
  return size;
}

std::size_t narrowest_bytes(std::uint64_t largest) {
  // netCDF takes a type's very largest value for a missing one.
  if (largest < UINT8_MAX) return 1;
  if (largest < UINT16_MAX) return 2;
  return largest < UINT32_MAX ? 4 : 8;
}

Group Group::group(const std::string& name, const std::string& long_name) {
  store_.add_group(path_ + name, long_name);
  return Group(store_, path_ + name + '/');
}

Dimension Group::dimension(const std::string& name, const std::string& long_name,
                           std::size_t size) {
  std::vector<std::int64_t> indices(size);
  std::iota(indices.begin(), indices.end(), 0);
  return dimension(name, long_name, indices);
}

Variable Group::placed(Variable variable) const {
  variable.name.insert(0, path_);
  if (variable.axes.size() <= coordinates_.size() && variable.name.find('/') == std::string::npos)
    variable.coordinates = coordinates_[variable.axes.size() - 1];
  return variable;
}

}  // namespace bassir::output
