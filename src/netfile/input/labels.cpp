#include "netfile/input/labels.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <iterator>

#include "text/number.hpp"
#include "text/utf8.hpp"

namespace bassir {

bool is_digits(std::string_view text) {
  return !text.empty() &&
         std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

std::optional<std::string> as_whole_number(std::string_view id) {
  const auto digits = static_cast<std::size_t>(
      std::find_if(id.begin(), id.end(), [](char c) { return c < '0' || c > '9'; }) - id.begin());
  if (digits == 0 || digits + 1 >= id.size()) return std::nullopt;
  if (id[digits] == '.' && id.find_first_not_of('0', digits + 1) == std::string_view::npos) {
    return std::string(id.substr(0, digits));
  }
  // Without its plus, 1e5 may as well be a hexadecimal name.
  if (id.find('+') == std::string_view::npos) return std::nullopt;
  const auto value = parse_real(id);
  if (!value || *value > 0x1p53 || *value != std::floor(*value)) return std::nullopt;
  return std::to_string(static_cast<std::uint64_t>(*value));
}

std::string with_characters(std::string_view text) {
  std::string name;
  for (std::size_t at = 0; (at = text.find("&#")) != std::string_view::npos;) {
    const bool hexadecimal = text.substr(at).starts_with("&#x");
    const char* const end = text.data() + text.size();
    std::uint32_t code = 0;
    const char* const stop =
        std::from_chars(text.data() + at + (hexadecimal ? 3 : 2), end, code, hexadecimal ? 16 : 10)
            .ptr;
    const bool valid = stop != end && *stop == ';' && code > 0 && is_character(code);
    name.append(text.substr(0, at)).append(valid ? utf8_of(code) : "&#");
    text.remove_prefix(valid ? stop + 1 - text.data() : at + 2);
  }
  return name.append(text);
}

std::uint64_t Labels::dense_value(std::string_view label) const {
  if (label.empty() || label.size() > 10 || (label[0] == '0' && label.size() > 1)) return dense_;
  std::uint64_t value = 0;
  for (const char c : label) {
    if (c < '0' || c > '9') return dense_;
    value = 10 * value + (c - '0');
  }
  return value;
}

std::size_t Labels::slot_of(std::string_view label) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = std::hash<std::string_view>()(label) & mask;
  while (slots_[slot] != vacant && (*this)[slots_[slot]] != label) slot = (slot + 1) & mask;
  return slot;
}

void Labels::grow_slots() {
  std::vector<std::uint32_t> old(2 * slots_.size(), vacant);
  old.swap(slots_);
  for (const std::uint32_t j : old) {
    if (j != vacant) slots_[slot_of((*this)[j])] = j;
  }
}

std::uint32_t Labels::add(std::string_view label, std::uint64_t line) {
  const std::uint64_t value = dense_value(label);
  const bool dense = value < dense_;
  if (dense && value >= by_value_.size()) by_value_.resize(value + 1, vacant);
  if (2 * hashed_ > slots_.size()) grow_slots();
  std::uint32_t& j = dense ? by_value_[value] : slots_[slot_of(label)];
  if (j == vacant) {
    j = size();
    hashed_ += dense ? 0 : 1;
    text_ += label;
    starts_.push_back(text_.size());
    lines_.push_back(line);
  }
  return j;
}

std::optional<std::uint32_t> Labels::find(std::string_view label) const {
  const std::uint64_t value = dense_value(label);
  const std::uint32_t j = value < by_value_.size() ? by_value_[value] : slots_[slot_of(label)];
  return j == vacant ? std::nullopt : std::optional(j);
}

std::vector<std::uint32_t> Labels::in_order() const {
  const auto taken = [](std::uint32_t j) { return j != vacant; };
  const auto precedes = [this](std::uint32_t i, std::uint32_t j) {
    const std::string_view a = (*this)[i];
    const std::string_view b = (*this)[j];
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  };
  std::vector<std::uint32_t> order;
  order.reserve(size());
  std::copy_if(by_value_.begin(), by_value_.end(), std::back_inserter(order), taken);
  std::copy_if(slots_.begin(), slots_.end(), std::back_inserter(order), taken);
  const auto unsorted = order.end() - static_cast<std::ptrdiff_t>(hashed_);
  std::sort(unsorted, order.end(), precedes);
  std::inplace_merge(order.begin(), unsorted, order.end(), precedes);
  return order;
}

}  // namespace bassir
