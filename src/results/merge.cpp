#include "results/merge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <string>

#include "base/error.hpp"
#include "results/join.hpp"
#include "results/ownership.hpp"
#include "results/read.hpp"
#include "results/survey.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

void require_same_experiment(const Result& shard, const fs::path& path, const Result& first,
                             const fs::path& first_path) {
  if (const auto difference = difference_between(shard, first)) {
    throw InputError(fmt::format("{} does not belong with {}: {}", path.string(),
                                 first_path.string(), *difference));
  }
}

/// Finds all the faults that it can without reading the sums.
ShardPaths survey(const std::vector<fs::path>& paths, bool partial) {
  const Result first = read_progress(paths.at(0));
  ShardPaths found;
  std::vector<std::string> problems;
  bool has_repeat = false;
  for (const fs::path& path : paths) {
    const Result shard = read_progress(path);
    require_same_experiment(shard, path, first, paths[0]);
    const std::string name = fmt::format("shard {}/{}", shard.shard.index, shard.shard.count);
    const auto [place, is_new] = found.emplace(shard.shard.index, path);
    if (!is_new) {
      has_repeat = true;
      problems.push_back(
          fmt::format("{} is repeated: {} and {}", name, place->second.string(), path.string()));
    } else if (!shard.complete() && !partial) {
      problems.push_back(fmt::format("{} ({}) is unfinished; run it again", path.string(), name));
    }
  }
  if (found.size() < first.shard.count && !partial)
    problems.push_back(missing_shards(found, first.shard.count));
  if (problems.empty()) return found;
  throw InputError(fmt::format("{}{}", fmt::join(problems, "\n  "),
                               has_repeat ? "" : "\n  To join what there is, give --partial."));
}

}  // namespace

Result merge_shards(const std::vector<fs::path>& paths, bool partial) {
  const ShardPaths by_index = survey(paths, partial);
  std::optional<Join> join;
  Overlaps overlaps;
  for (const auto& [index, path] : by_index) {
    Result shard = read_result(path);
    if (shard.shard.index != index || !(partial || shard.complete())) {
      throw InputError(fmt::format("{} changed during the merge", path.string()));
    }
    overlaps.refuse_any(shard, path);
    if (!join) join.emplace(shard);
    require_same_experiment(shard, path, join->pattern(), by_index.begin()->second);
    join->add(std::move(shard));
  }
  Result merged = join.value().take();
  if (partial || merged.complete()) return merged;
  throw InputError(fmt::format(
      "no shard has {} of the grid, since it changed while only some shards had begun. Join them "
      "with --partial, and `bassir run` will add the rest",
      counted(merged.cells_in_grid() - merged.cells.size(), "cell")));
}

}  // namespace bassir
