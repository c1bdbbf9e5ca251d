#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "ranks/world.hpp"

namespace bassir {

/// One call of `bassir verify`.
struct Verification {
  std::filesystem::path result;
  std::optional<std::string> inputs;  ///< the folder of the input files
  std::optional<std::size_t> batch;   ///< without one, all replicas run again
  std::optional<std::uint32_t> threads;
  bool quiet = false;
};

struct Verified {
  std::string what_ran;  ///< in words
  std::size_t cells = 0;
  std::size_t differing_cells = 0;
  std::string first_difference = {};  ///< with its cell
};

/// All that rank 0 does, while the others work for it. It only reads the result.
Verified verify(World& world, const Verification& verification);

}  // namespace bassir
