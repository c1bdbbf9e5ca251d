#pragma once

#include <filesystem>
#include <vector>

#include "findings/result.hpp"

namespace bassir {

/// Joins all the shards of one experiment, given in any order, into what a plain run would have
/// made. Holds one shard at a time beside the sum. Throws `InputError`, naming the shard that is
/// missing, repeated, unfinished or of another experiment, or that holds replicas of another shard.
/// With `partial`, shards may be missing or unfinished, and then the result is unfinished.
Result merge_shards(const std::vector<std::filesystem::path>& paths, bool partial = false);

}  // namespace bassir
