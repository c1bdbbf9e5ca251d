#pragma once

#include <array>
#include <atomic>
#include <cstdint>

namespace bassir {

/// Random integers one after another, for building the network of one block.
class RandomIntegers {
 public:
  /// Once `stop` is set, drawing soon throws `Stopped`.
  RandomIntegers(std::uint64_t seed, std::uint32_t block, const std::atomic<bool>* stop = nullptr)
      : seed_(seed), block_(block), stop_(stop) {}

  const std::atomic<bool>* stop() const { return stop_; }

  /// Exactly uniform on [0, n), by Lemire's multiply and reject.
  std::uint32_t below(std::uint32_t n) {
    for (;;) {
      const std::uint64_t product = std::uint64_t{word()} * n;
      const auto low = static_cast<std::uint32_t>(product);
      if (low >= n || low >= (0U - n) % n) return static_cast<std::uint32_t>(product >> 32U);
    }
  }

 private:
  std::uint32_t word() {
    if (used_ == words_.size()) refill();
    return words_[used_++];
  }

  void refill();

  std::uint64_t seed_;
  std::uint32_t block_;
  const std::atomic<bool>* stop_;
  std::uint64_t counter_ = 0;
  std::array<std::uint32_t, 64> words_{};
  std::size_t used_ = words_.size();
};

}  // namespace bassir
