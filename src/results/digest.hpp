#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

namespace bassir {

/// A quick 64-bit hash of a sequence of words. It is part of the file format: never change it.
class Digest {
 public:
  /// The multiplier is odd, so a change to any one word changes the value.
  void add(std::uint64_t word) { value_ = std::rotl((value_ ^ word) * 0x9e3779b97f4a7c15, 32); }

  void add(std::string_view text) {
    add(text.size());
    for (const char byte : text) add(static_cast<unsigned char>(byte));
  }

  std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 1;
};

}  // namespace bassir
