#include "base/checksum.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

// SHA-256 after FIPS 180-4. OpenSSL has it too, but is too large to ask of every cluster.
namespace bassir {
namespace {

using Word = std::uint32_t;
using State = std::array<Word, 8>;
constexpr std::size_t block_bytes = 64;

// The first 32 bits after the point of the square or cube root of each of the first primes.
template <std::size_t count>
constexpr std::array<Word, count> roots_of_primes(int degree) {
  std::array<Word, count> words{};
  std::size_t found = 0;
  for (std::uint64_t n = 2; found < count; ++n) {
    std::uint64_t divisor = 2;
    while (n % divisor != 0) ++divisor;
    if (divisor < n) continue;
    std::uint64_t root = 0;
    for (std::uint64_t bit = std::uint64_t{1} << 36; bit > 0; bit /= 2) {
      const __uint128_t x = root | bit;
      if (x * x * (degree == 3 ? x : 1) <= __uint128_t{n} << 32 * degree) root |= bit;
    }
    words[found++] = static_cast<Word>(root);
  }
  return words;
}

constexpr State initial_state = roots_of_primes<8>(2);
constexpr std::array<Word, 64> round_constants = roots_of_primes<64>(3);

void absorb(State& state, std::string_view block) {
  using std::rotr;
  std::array<Word, 16> w{};
  for (std::size_t i = 0; i < w.size(); ++i) {
    const auto byte = [&](std::size_t k) {
      return Word{static_cast<unsigned char>(block[4 * i + k])};
    };
    w[i] = byte(0) << 24 | byte(1) << 16 | byte(2) << 8 | byte(3);
  }
  State v = state;
  // Unrolled, the rotation of the eight words through their roles costs nothing.
#pragma GCC unroll 64
  for (std::size_t i = 0; i < round_constants.size(); ++i) {
    if (i >= 16) {
      const Word x = w[(i - 15) % 16];
      const Word y = w[(i - 2) % 16];
      w[i % 16] += (rotr(x, 7) ^ rotr(x, 18) ^ x >> 3) + w[(i - 7) % 16] +
                   (rotr(y, 17) ^ rotr(y, 19) ^ y >> 10);
    }
    const auto [a, b, c, d, e, f, g, h] = v;
    const Word first = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + (g ^ (e & (f ^ g))) +
                       round_constants[i] + w[i % 16];
    const Word second = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + (b ^ ((a ^ b) & (b ^ c)));
    v = {first + second, a, b, c, d + first, e, f, g};
  }
  for (std::size_t i = 0; i < state.size(); ++i) state[i] += v[i];
}

}  // namespace

std::string sha256(std::initializer_list<std::string_view> pieces) {
  State state = initial_state;
  std::string pending;
  std::uint64_t size = 0;
  const auto feed = [&](std::string_view bytes) {
    size += bytes.size();
    while (!bytes.empty()) {
      const std::size_t taken = std::min(bytes.size(), block_bytes - pending.size());
      pending.append(bytes.substr(0, taken));
      bytes.remove_prefix(taken);
      if (pending.size() < block_bytes) break;
      absorb(state, pending);
      pending.clear();
    }
  };
  for (const std::string_view piece : pieces) feed(piece);
  std::string padding(1 + (2 * block_bytes - 9 - pending.size()) % block_bytes, '\0');
  padding[0] = '\x80';
  for (int shift = 56; shift >= 0; shift -= 8) padding += static_cast<char>(8 * size >> shift);
  feed(padding);
  std::string digits;
  for (const Word word : state) digits += fmt::format("{:08x}", word);
  return digits;
}

std::string checksum(std::string_view bytes) { return "sha256:" + sha256({bytes}); }

}  // namespace bassir
