#pragma once

#include <compare>
#include <cstdint>

namespace bassir {

/// What a random number is for. The values are part of the stream.
enum class Purpose : std::uint32_t {
  network = 0,
  advertising = 1,    ///< X_j
  recovery = 2,       ///< D_j
  word_of_mouth = 3,  ///< W_ij, by edge
  peer_recovery = 4,  ///< the r_nl clocks, by edge
  p_factor = 5,
  q_factor = 6,
  r_factor = 7,
  complete_chain = 8,    ///< by step
  complete_factors = 9,  ///< by node: for p, q and r at once
  direct_wait = 10,      ///< by step, like the next two
  direct_cause = 11,
  direct_node = 12,
  initial_adopters = 13,
  alike_nodes = 14,  ///< which of them have adopted, where an engine only counts
  segments = 15,
  // For the samples that choose the best initial adopters, one after another.
  backward_choices = 16,
  backward_clocks = 17,
  backward_spells = 18,
  backward_p_factor = 19,
  backward_q_factor = 20,
  backward_r_factor = 21,
};

/// The key of all random numbers, and the replicas whose numbers the lanes get. As a rule replica n
/// gets its own. With a `step`, replicas that lie far apart can run side by side, provided that
/// they are independent.
struct Seed {
  Seed(std::uint64_t number = 0) : value(number) {}

  std::uint32_t replica(std::uint32_t n) const { return first + n * step; }
  auto operator<=>(const Seed&) const = default;

  std::uint64_t value;
  std::uint32_t first = 0;
  std::uint32_t step = 1;
};

/// The random words of one purpose, for one replica or a block of them side by side.
///
/// Item i of replica n is word i mod 4 of Philox4x32-10, with the seed as key and the counter
/// (i / 4, n, purpose, part). No rate enters, so cells with the same seed are paired.
///
/// A stratified stream takes one word w for a whole block b, from the counter (i / 4, b, purpose +
/// 256, part). Lane l has w + l m 2^28, where the odd m is from the lowest bits of w. So each
/// lane's word is uniform, and the 16 lie one in each sixteenth of the range.
struct Stream {
  Seed seed = {};
  Purpose purpose = Purpose::network;
  std::uint32_t replica = 0;  ///< of the first lane
  std::uint32_t width = 1;    ///< lanes: 1 or `block_size`
  bool lanes_alike = false;   ///< every lane repeats the first
  std::uint32_t part = 0;     ///< for a variate that takes several words
  bool fine = false;          ///< exponentials take a second word, and so reach down to 2^-64
  bool stratified = false;
};

/// Items [first, first + count), where `first` is a multiple of 4. Arrays over them are laid out
/// as [item][lane], aligned to 64 bytes.
struct Items {
  std::uint32_t first = 0;
  std::uint32_t count = 0;
  /// With these, value n is that of item `picked[n]` in lane `lanes[n]`, for n in the range. The
  /// stream then has a width of 1, and starts at the block's first replica.
  const std::uint32_t* picked = nullptr;
  const std::uint32_t* lanes = nullptr;

  /// Of the range's n-th value or row.
  std::size_t item(std::size_t n) const {
    return picked != nullptr ? picked[first + n] : first + n;
  }
};

/// Kernels work on whole vectors, so they may read and write this many values past an array's end.
inline constexpr std::uint32_t overrun = 128;

}  // namespace bassir
