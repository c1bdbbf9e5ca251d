#include "results/merge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "base/error.hpp"
#include "results/ownership.hpp"
#include "results/read.hpp"

namespace bassir {
namespace {

namespace fs = std::filesystem;

std::string precision_text(const Settings& settings) {
  if (!settings.precision) return "none";
  return fmt::format("{{f_sem: {}, max_replicas: {}}}", settings.precision->f_sem,
                     settings.precision->max_replicas);
}

/// Throws unless `shard` and `first` come from one experiment, split in one way.
void require_same_experiment(const Result& shard, const fs::path& path, const Result& first,
                             const fs::path& first_path) {
  const auto refuse = [&](const std::string& difference) {
    throw InputError(fmt::format("{} does not belong with {}: {}", path.string(),
                                 first_path.string(), difference));
  };
  const auto same = [&](std::string_view what, const auto& value, const auto& expected) {
    if (value != expected) refuse(fmt::format("its {} is {}, not {}", what, value, expected));
  };
  const Settings &settings = shard.settings, &expected = first.settings;
  same("number of shards", shard.shard.count, first.shard.count);
  if (shard.shard.deal != first.shard.deal) {
    refuse(
        fmt::format("its blocks were dealt by {}, so some replicas would count twice. Run it again "
                    "with --overwrite --deal {}",
                    deal_names.at(static_cast<std::size_t>(shard.shard.deal)),
                    deal_names.at(static_cast<std::size_t>(first.shard.deal))));
  }
  same("stream version", shard.stream, first.stream);
  same("seed", settings.seed, expected.seed);
  same("number of replicas", settings.replicas, expected.replicas);
  same("precision", precision_text(settings), precision_text(expected));
  same("keep", settings.keep, expected.keep);
  same("number of cells", shard.cells.size(), first.cells.size());
  for (std::size_t i = 0; i < first.cells.size(); ++i) {
    const Cell &cell = shard.cells[i], &wanted = first.cells[i];
    if (cell_key(cell) != cell_key(wanted)) {
      // Files may differ where they give the same graph. Else they are the likely cause.
      if (const auto input = changed_input(expected, settings);
          input && cell.network != wanted.network) {
        refuse(fmt::format("the checksum of its input file {} differs", *input));
      }
      const auto show = describe(cell) == describe(wanted) ? cell_key : describe;
      refuse(fmt::format("its cell {} is ({}), not ({})", i, show(cell), show(wanted)));
    }
    if (cell.times != wanted.times) refuse(fmt::format("its times differ ({})", describe(cell)));
    if (cell.node_times != wanted.node_times) refuse("its node_times differ");
  }
}

std::string unfinished(const fs::path& path, Shard shard) {
  return fmt::format("{} (shard {}/{}) is unfinished; run it again", path.string(), shard.index,
                     shard.count);
}

std::string missing(const std::map<std::uint32_t, fs::path>& found, std::uint32_t count) {
  IntervalSet indices;
  for (const auto& entry : found) indices.add({entry.first, entry.first + 1});
  std::vector<std::string> gaps;
  for (const Interval& gap : indices.gaps(count)) {
    gaps.push_back(gap.size() == 1
                       ? fmt::format("{}/{}", gap.first, count)
                       : fmt::format("{0}/{2} to {1}/{2}", gap.first, gap.end - 1, count));
  }
  return fmt::format("missing {} {}", count - found.size() == 1 ? "shard" : "shards",
                     fmt::join(gaps, ", "));
}

/// The paths by shard index. Finds all that it can without reading the sums.
std::map<std::uint32_t, fs::path> survey(const std::vector<fs::path>& paths) {
  const Result first = read_progress(paths.at(0));
  std::map<std::uint32_t, fs::path> found;
  std::vector<std::string> problems;
  for (const fs::path& path : paths) {
    const Result shard = read_progress(path);
    require_same_experiment(shard, path, first, paths[0]);
    const auto [place, is_new] = found.emplace(shard.shard.index, path);
    if (!is_new) {
      problems.push_back(fmt::format("shard {}/{} is repeated: {} and {}", shard.shard.index,
                                     shard.shard.count, place->second.string(), path.string()));
    } else if (!shard.complete()) {
      problems.push_back(unfinished(path, shard.shard));
    }
  }
  if (found.size() < first.shard.count) problems.push_back(missing(found, first.shard.count));
  if (!problems.empty()) throw InputError(fmt::format("{}", fmt::join(problems, "\n  ")));
  return found;
}

/// Makes sure that shards, as they come, hold different replicas.
class Overlaps {
 public:
  void refuse_any(const Result& shard, const fs::path& path) {
    const std::vector<Deal> deals = possible_deals(shard);
    if (deals.empty()) {
      throw InputError(fmt::format(
          "{} holds other replicas than shard {}/{} owns; run it again with --overwrite",
          path.string(), shard.shard.index, shard.shard.count));
    }
    if (deals.size() == 1) {
      settled_by_[deals[0]] = path;
      if (settled_by_.size() > 1)
        refuse(settled_by_[Deal::with_fmt_10], settled_by_[shard.shard.deal]);
    }
    // The sizes of the batches cannot always tell. But under two deals, some blocks come twice.
    for (std::size_t cell = 0; cell < shard.cells.size(); ++cell) {
      std::vector<std::uint64_t> sums(shard.tallies[cell].adopted.size());
      if (!sums.empty()) shard.tallies[cell].adopted.copy(0, sums);
      if (!is_telling(sums)) continue;
      const std::size_t hash = std::hash<std::string_view>()(
          {reinterpret_cast<const char*>(sums.data()), sums.size() * sizeof(sums[0])});
      const auto [earlier, is_new] = holders_.try_emplace({cell, hash}, &path);
      if (!is_new) refuse(path, *earlier->second);
    }
  }

 private:
  /// Whether the sums are so varied that other replicas could not give the same.
  static bool is_telling(const std::vector<std::uint64_t>& sums) {
    std::set<std::uint64_t> values;
    return std::any_of(sums.begin(), sums.end(), [&](std::uint64_t sum) {
      values.insert(sum);
      return values.size() >= 8;
    });
  }

  [[noreturn]] static void refuse(const fs::path& path, const fs::path& other) {
    throw InputError(fmt::format(
        "{} does not belong with {}: some replicas would count twice and others not at all. Builds "
        "of bassir 1.0 with fmt 10 or later dealt the blocks to the shards differently; run the "
        "shards that such a build made again, with --overwrite",
        path.string(), other.string()));
  }

  std::map<Deal, fs::path> settled_by_;  ///< a shard that only this deal explains
  std::map<std::pair<std::size_t, std::size_t>, const fs::path*> holders_;  ///< by cell and hash
};

}  // namespace

Result merge_shards(const std::vector<fs::path>& paths) {
  const std::map<std::uint32_t, fs::path> by_index = survey(paths);
  Result merged;
  Overlaps overlaps;
  for (const auto& [index, path] : by_index) {
    Result shard = read_result(path);
    if (shard.shard.index != index || !shard.complete()) {
      throw InputError(fmt::format("{} changed during the merge", path.string()));
    }
    overlaps.refuse_any(shard, path);
    if (index == 0) {
      merged = std::move(shard);
      continue;
    }
    require_same_experiment(shard, path, merged, by_index.at(0));
    for (std::size_t i = 0; i < shard.cells.size(); ++i) merged.tallies[i].add(shard.tallies[i]);
    merged.runs.insert(merged.runs.end(), shard.runs.begin(), shard.runs.end());
  }
  merged.shard = {};
  merged.recorded_blocks.clear();
  for (std::size_t i = 0; i < merged.cells.size(); ++i) {
    merged.progress[i].done.add({0, merged.tallies[i].replicas()});
  }
  return merged;
}

}  // namespace bassir
