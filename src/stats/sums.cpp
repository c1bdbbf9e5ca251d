#include "stats/sums.hpp"

#include <bit>

namespace bassir {
namespace {

template <class Count>
Sums::Values converted(const Sums::Values& from) {
  return std::visit(
      [](const auto& values) { return std::vector<Count>(values.begin(), values.end()); }, from);
}

}  // namespace

std::size_t Sums::width_for(double most) {
  if (most < 0x1p32) return most < 0x1p16 ? 2 : 4;
  return most < 0x1p64 ? 8 : 16;
}

void Sums::make_room(std::size_t size, uint128 rise) {
  ceiling_ += rise;
  // Rounding may take a ceiling up to a power of two, but never down across one.
  const std::size_t needed = std::countr_zero(width_for(static_cast<double>(ceiling_))) - 1;
  if (needed > values_.index()) {
    constexpr std::array widenings = {converted<std::uint32_t>, converted<std::uint64_t>,
                                      converted<uint128>};
    values_ = widenings.at(needed - 1)(values_);
  }
  std::visit([size](auto& values) { values.resize(size); }, values_);
}

std::uint64_t Sums::total() const {
  std::uint64_t sum = 0;
  const auto add_up = [&](const auto& values) {
    for (const auto value : values) sum += static_cast<std::uint64_t>(value);
  };
  std::visit(add_up, values_);
  return sum;
}

void Sums::add(const Sums& other) {
  if (other.empty()) return;
  raise(other.size(), other.ceiling_, [&](auto* sums) {
    const auto add_each = [sums](const auto& more) {
      for (std::size_t i = 0; i < more.size(); ++i) sums[i] += more[i];
    };
    std::visit(add_each, other.values_);
  });
}

bool Sums::operator==(const Sums& other) const {
  const auto same = [](const auto& a, const auto& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  };
  return std::visit(same, values_, other.values_);
}

}  // namespace bassir
