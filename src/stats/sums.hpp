#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

namespace bassir {

__extension__ using uint128 = unsigned __int128;

/// An array of counts, in a type that is no wider than they need. A small cell's take a quarter of
/// the memory that 64 bits would, and touching memory is much of its time.
class Sums {
 public:
  using Values = std::variant<std::vector<std::uint16_t>, std::vector<std::uint32_t>,
                              std::vector<std::uint64_t>, std::vector<uint128>>;

  Sums() = default;

  template <class Count>
  explicit Sums(const std::vector<Count>& counts) {
    if (counts.empty()) return;
    raise(counts.size(), *std::max_element(counts.begin(), counts.end()),
          [&](auto* sums) { std::copy(counts.begin(), counts.end(), sums); });
  }

  std::size_t size() const {
    return std::visit([](const auto& values) { return values.size(); }, values_);
  }
  bool empty() const { return size() == 0; }
  uint128 operator[](std::size_t i) const {
    return std::visit([i](const auto& values) { return uint128{values[i]}; }, values_);
  }
  const Values& values() const { return values_; }

  /// Fills `out` with the lower 64 bits of the counts from `first` on.
  void copy(std::size_t first, std::span<std::uint64_t> out) const {
    std::visit([&](const auto& values) { std::copy_n(&values[first], out.size(), out.data()); },
               values_);
  }

  /// The lower 64 bits of the sum of each run of `length` counts.
  template <std::size_t length>
  std::vector<std::uint64_t> totals() const {
    std::vector<std::uint64_t> sums(size() / length);
    const auto add_up = [&]<class Count>(const std::vector<Count>& values) {
      using Total = std::conditional_t<sizeof(Count) == 2 && length <= 1U << 16U, std::uint32_t,
                                       std::uint64_t>;
      for (std::size_t n = 0; n < sums.size(); ++n) {
        Total sum = 0;
        for (std::size_t i = 0; i < length; ++i) sum += static_cast<Total>(values[n * length + i]);
        sums[n] = sum;
      }
    };
    std::visit(add_up, values_);
    return sums;
  }

  /// Those of the sum of all.
  std::uint64_t total() const;

  /// Calls `add` with a pointer to `size` counts, each of which it may raise by up to `most`.
  template <class Add>
  void raise(std::size_t size, uint128 most, const Add& add) {
    make_room(size, most);
    std::visit([&](auto& values) { add(values.data()); }, values_);
  }

  void add(const Sums& other);

  bool operator==(const Sums& other) const;

  /// The bytes that hold one count of up to `most`.
  static std::size_t width_for(double most);

 private:
  void make_room(std::size_t size, uint128 rise);

  Values values_;
  uint128 ceiling_ = 0;  ///< no count is above it
};

}  // namespace bassir
