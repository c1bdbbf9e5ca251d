#include "netfile/names.hpp"

#include "netfile/input/labels.hpp"
#include "netfile/table/column_names.hpp"

namespace bassir {

NamedColumns named_columns(const std::vector<std::string_view>& header) {
  const auto ends = find_ends(header);
  return {ends ? ends : find_twins(header), find_weight(header, ""), find_node_column(header)};
}

std::string node_identity(std::string_view id) { return label_of(id); }

}  // namespace bassir
