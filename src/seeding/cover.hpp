#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

namespace bassir {

/// The backward samples that are not empty.
struct Samples {
  /// By node, those that hold it alone.
  std::vector<std::uint32_t> alone;
  /// The others, each as its size and then its nodes. They have fewer than 2^32 words in all.
  std::vector<std::vector<std::uint32_t>> lists = {};
};

struct Cover {
  std::vector<std::uint32_t> nodes;  ///< in the order chosen
  std::uint64_t most_met = 0;        ///< no set of as many nodes meets more samples
};

/// Takes `count` nodes, each time the one that meets the most further samples. Ties go to the first
/// in `order`, which has every node. It needs as much memory again as the lists.
Cover cover_greedily(const Samples& samples, std::span<const std::uint32_t> order,
                     std::uint32_t count, const std::atomic<bool>* stop = nullptr);

}  // namespace bassir
