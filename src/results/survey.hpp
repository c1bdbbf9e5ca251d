#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "findings/result.hpp"

// What the files of an array tell without their sums.
namespace bassir {

/// How `shard` differs from `first`, unless they come from one experiment, split in one way.
std::optional<std::string> difference_between(const Result& shard, const Result& first);

/// The paths by shard index.
using ShardPaths = std::map<std::uint32_t, std::filesystem::path>;

/// As in "missing shards 1/7, 3/7 to 5/7". Some must be missing.
std::string missing_shards(const ShardPaths& found, std::uint32_t count);

}  // namespace bassir
