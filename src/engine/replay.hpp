#pragma once

#include <array>
#include <atomic>
#include <string_view>
#include <vector>

#include "network/node_table.hpp"

namespace bassir {

enum class Cause : std::uint8_t { none, initial, advertising, word_of_mouth };
inline constexpr std::array<std::string_view, 4> cause_names = {"", "initial", "advertising",
                                                                "word-of-mouth"};

/// What became of each node in one replica, in the order of the nodes' numbers.
struct Replay {
  NodeTable nodes;
  /// NaN for what has not happened by the cell's last time. A time is at or before one of the
  /// cell's recorded times exactly if the sums counted it there.
  std::vector<double> t_adopted = {}, t_recovered = {};
  std::vector<Cause> cause = {};
  std::vector<std::int32_t> source = {};  ///< the node whose word won it over, and else -1
};

/// Throws `InputError` on the complete network, whose engines do not know who won whom over.
Replay replay(const Ensemble& ensemble, std::uint32_t replica,
              const std::atomic<bool>* stop = nullptr);

}  // namespace bassir
