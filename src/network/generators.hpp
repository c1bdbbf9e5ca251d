#pragma once

#include <cstdint>

#include "network/graph.hpp"
#include "network/spec.hpp"

namespace bassir {

/// The network of one block, at a size from `simulated_size`. Neither `complete` nor `given`.
/// Throws `Stopped` soon after `stop` is set.
Graph generate(const NetworkSpec& spec, std::uint32_t M, std::uint64_t seed, std::uint32_t block,
               const std::atomic<bool>* stop = nullptr);

/// Whether every draw passes `is_connected`, so that none need be tested.
bool is_always_connected(const NetworkSpec& spec);

}  // namespace bassir
