#pragma once

#include <filesystem>
#include <map>

#include "findings/result.hpp"

// Whether a shard holds the replicas that it owns: its record of its blocks, if it has one, and the
// number of replicas in each batch must both agree.

namespace bassir {

/// Throws `InputError` unless a run may go on with the shard. Returns a warning if it cannot tell.
std::string require_own_replicas(const Result& shard);

/// The blocks whose positions a result has done, by cell. `doubt` gets a warning if it cannot tell.
std::vector<OwnedBlocks> blocks_held(const Result& result, std::string& doubt);

/// Makes sure that shards, as they come, hold different replicas.
class Overlaps {
 public:
  /// The path must outlive this object.
  void refuse_any(const Result& shard, const std::filesystem::path& path);

 private:
  std::array<std::filesystem::path, 2> settled_by_;  ///< a shard that only one spelling explains
  /// By cell and hash of its sums.
  std::map<std::pair<std::size_t, std::size_t>, const std::filesystem::path*> holders_;
};

}  // namespace bassir
