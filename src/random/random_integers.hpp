#pragma once

#include <array>
#include <atomic>
#include <cstdint>

#include "random/stream.hpp"

namespace bassir {

/// Random integers one after another, for the network of one block or the nodes of one replica.
class RandomIntegers {
 public:
  /// Once `stop` is set, drawing soon throws `Stopped`.
  RandomIntegers(Seed seed, std::uint32_t block_or_replica, const std::atomic<bool>* stop = nullptr,
                 Purpose purpose = Purpose::network)
      : seed_(seed.value), owner_(seed.replica(block_or_replica)), purpose_(purpose), stop_(stop) {}

  const std::atomic<bool>* stop() const { return stop_; }

  /// Exactly uniform on [0, n), by Lemire's multiply and reject.
  std::uint32_t below(std::uint32_t n) {
    for (;;) {
      const std::uint64_t product = std::uint64_t{word()} * n;
      const auto low = static_cast<std::uint32_t>(product);
      if (low >= n || low >= (0U - n) % n) return static_cast<std::uint32_t>(product >> 32U);
    }
  }

  /// Uniform on [0, 1), with 53 bits.
  double fraction() {
    const std::uint64_t high = word();
    return static_cast<double>(high << 21U | word() >> 11U) * 0x1p-53;
  }

 private:
  std::uint32_t word() {
    if (used_ == words_.size()) refill();
    return words_[used_++];
  }

  void refill();

  std::uint64_t seed_;
  std::uint32_t owner_;
  Purpose purpose_;
  const std::atomic<bool>* stop_;
  std::uint64_t counter_ = 0;
  std::array<std::uint32_t, 64> words_{};
  std::size_t used_ = words_.size();
};

}  // namespace bassir
