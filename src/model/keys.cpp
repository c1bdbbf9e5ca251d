#include "model/keys.hpp"

#include <algorithm>
#include <stdexcept>

namespace bassir {

Keys::Keys(std::initializer_list<std::string_view> names) {
  for (const auto table : {parameters().subspan(1), cell_details()}) {
    for (const Parameter& row : table) others_.push_back(&row);
  }
  for (const std::string_view name : names) {
    if (std::erase_if(others_, [&](const Parameter* row) { return row->name == name; }) == 0)
      throw std::logic_error("no such key, or it is named twice: " + std::string(name));
  }
}

Keys Keys::operator+(Keys other) const {
  std::erase_if(other.others_, [&](const Parameter* row) {
    return std::find(others_.begin(), others_.end(), row) == others_.end();
  });
  return other;
}

std::vector<const Parameter*> Keys::lacking_for(const Cell& cell) const {
  std::vector<const Parameter*> rows;
  for (const Parameter* row : others_) {
    if (!row->is_default(cell)) rows.push_back(row);
  }
  return rows;
}

std::partial_ordering Keys::compare_without(const Cell& a, const Cell& b) const {
  for (const Parameter* row : others_) {
    const auto compare = [&]<class T>(const T* own) -> std::partial_ordering {
      return *own <=> *std::get<T*>(row->member(const_cast<Cell&>(b)));
    };
    const auto order = std::visit(compare, row->member(const_cast<Cell&>(a)));  // and only read
    if (order != 0) return order;
  }
  return std::partial_ordering::equivalent;
}

Keys network_keys() {
  return {"network_definition", "M", "network_redrawn", "weighted", "all_influenced", "sampling"};
}

Keys spread_keys() {
  return {"eta", "distribution", "coupling", "eta_in_p", "eta_in_q", "eta_in_r", "rates_redrawn"};
}

Keys population_keys() {
  return {"population", "mean_p_factor", "mean_q_factor", "mean_r_factor", "segment_table"};
}

Keys seeding_keys() { return {"seeding", "adopters", "adopter_nodes", "deadline"}; }

}  // namespace bassir
