#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bassir {

bool is_digits(std::string_view text);

/// The digits of a whole number that was written as a real one, as in 7.0 (pandas), 1e+05 (R) or
/// 7.000e+00 (NumPy). Nothing for any other id.
std::optional<std::string> as_whole_number(std::string_view id);

/// The label that an id stands for: itself, or the digits of its whole number.
inline std::string label_of(std::string_view id) {
  return as_whole_number(id).value_or(std::string(id));
}

/// With é for &#233;, as networkx and igraph write it in formats that are ASCII.
std::string with_characters(std::string_view text);

/// The distinct labels of a file, numbered as they first appear.
class Labels {
 public:
  /// Whole numbers below `dense` are found in a plain array, which is several times faster.
  explicit Labels(std::uint64_t dense = 0) : dense_(dense) {}

  std::uint32_t add(std::string_view label, std::uint64_t line);
  std::optional<std::uint32_t> find(std::string_view label) const;

  std::uint32_t size() const { return static_cast<std::uint32_t>(lines_.size()); }
  std::string_view operator[](std::uint32_t j) const {
    return std::string_view(text_).substr(starts_[j], starts_[j + 1] - starts_[j]);
  }
  std::uint64_t line(std::uint32_t j) const { return lines_[j]; }

  /// All labels, the shorter first and then by their bytes, so that 9 precedes 10 and n9 precedes
  /// n10. This order selects the random numbers of each node, so it must never change.
  std::vector<std::uint32_t> in_order() const;

 private:
  static constexpr std::uint32_t vacant = ~std::uint32_t{0};

  std::uint64_t dense_value(std::string_view label) const;  ///< `dense_` or more if it has none
  std::size_t slot_of(std::string_view label) const;
  void grow_slots();

  std::uint64_t dense_;
  std::vector<std::uint32_t> by_value_;
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(16, vacant);
  std::size_t hashed_ = 0;
  std::string text_;
  std::vector<std::size_t> starts_ = {0};
  std::vector<std::uint64_t> lines_;
};

}  // namespace bassir
