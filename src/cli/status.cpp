#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_map>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "results/read.hpp"
#include "results/survey.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr std::size_t runs_shown = 5;

/// Of one file, or of several shards.
struct Count {
  std::uint64_t cells = 0, finished = 0, started = 0;
  std::uint64_t done = 0, wanted = 0;  ///< replicas
};

Count count_of(const Result& result) {
  const std::uint64_t most = result.settings.most_replicas();
  Count count = {.cells = result.cells.size()};
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    const CellProgress& cell = result.progress[i];
    const std::uint64_t replicas = cell.done.size();
    count.finished += cell.finished ? 1 : 0;
    count.started += !cell.finished && replicas > 0 ? 1 : 0;
    count.done += replicas;
    count.wanted += cell.finished ? replicas : std::max(replicas, result.owned(i).size(most));
  }
  return count;
}

/// The shards of one experiment, cell by cell. A plain result is an array of one.
class Array {
 public:
  explicit Array(const Result& first) : first_(first), cells_(first.cells_in_grid()) {
    for (std::size_t i = 0; i < first.roster.size(); ++i) positions_[first.roster[i]] = i;
  }

  bool takes(const Result& result) const {
    return first_.shard.count > 1 && !difference_between(result, first_);
  }

  void add(const Result& shard, const std::string& path) {
    if (!paths_.emplace(shard.shard.index, path).second) return;
    const bool has_all = shard.settings.precision || !positions_.empty() || shard.shard.count == 1;
    for (std::size_t i = 0; i < shard.cells.size(); ++i) {
      auto& [done, finished] =
          cells_.at(positions_.empty() ? i : positions_.at(id_of(shard.cells[i])));
      const std::uint64_t own = shard.progress[i].done.size();
      done = has_all ? std::max(done, own) : done + own;
      finished |= has_all ? own > 0 && shard.progress[i].finished : done == shard.settings.replicas;
    }
  }

  Count count() const {
    Count count = {.cells = cells_.size()};
    for (const auto& [done, finished] : cells_) {
      count.finished += finished ? 1 : 0;
      count.started += !finished && done > 0 ? 1 : 0;
      count.done += done;
      count.wanted += finished ? done : first_.settings.most_replicas();
    }
    return count;
  }

  const Result& first() const { return first_; }
  const ShardPaths& paths() const { return paths_; }

 private:
  Result first_;
  ShardPaths paths_;
  std::unordered_map<CellId, std::size_t> positions_;
  std::vector<std::pair<std::uint64_t, bool>> cells_;  ///< the replicas done, and if that is all
};

std::string replicas_text(const Count& count, const Settings& settings) {
  if (settings.precision && count.finished < count.cells) {
    return fmt::format("{} of at most {}, until f_sem is {:g}", count.done, count.wanted,
                       settings.precision->f_sem);
  }
  return fmt::format("{} of {} ({}%)", count.done, count.wanted,
                     count.wanted > 0 ? 100 * count.done / count.wanted : 100);
}

void print_progress(const Count& count, const Settings& settings) {
  fmt::print("cells     {} of {} finished{}\nreplicas  {}\n", count.finished, count.cells,
             count.started > 0 ? fmt::format(", {} under way", count.started) : "",
             replicas_text(count, settings));
}

std::string heading(const Result& result, const std::string& path) {
  const auto [index, count, deal] = result.shard;
  return fmt::format("{}: {}{}", path,
                     count > 1 ? fmt::format("shard {}/{}{}, ", index, count,
                                             deal == Deal::whole ? " of whole cells" : "")
                               : "",
                     result.complete() ? "complete" : "unfinished");
}

void print_runs(const std::vector<RunRecord>& runs) {
  const std::size_t hidden = runs.size() - std::min(runs.size(), runs_shown);
  if (hidden > 0) fmt::print("after {}:\n", counted(hidden, "earlier run"));
  for (std::size_t i = hidden; i < runs.size(); ++i) {
    const RunRecord& run = runs[i];
    fmt::print("{:<9} {} on {}", run.command, run.date, run.host);
    if (!run.slurm_job_id.empty()) fmt::print(", Slurm job {}", run.slurm_job_id);
    if (run.command == "run") {
      fmt::print(": {} in {:.1f} s, {} of {}", counted(run.replicas, "replica"), run.seconds,
                 counted(run.ranks, "rank"), counted(run.threads, "thread"));
    }
    fmt::print("\n");
  }
}

/// A plain result counts the cells that a partial merge lacks; a shard counts only its own.
Count own_count(const Result& result) {
  if (result.shard.count > 1) return count_of(result);
  Array alone(result);
  alone.add(result, "");
  return alone.count();
}

bool print_one(const std::string& path) {
  const Result result = read_progress(path);
  fmt::print("{}\n", heading(result, path));
  print_progress(own_count(result), result.settings);
  print_runs(result.runs);
  return result.complete();
}

bool print_many(const std::vector<std::string>& paths) {
  std::vector<Array> arrays;
  std::vector<std::string> unreadable;  // one such must not hide the others
  bool complete = true;
  for (const std::string& path : paths) {
    Result result;
    try {
      result = read_progress(path);
    } catch (const InputError& error) {
      unreadable.emplace_back(error.what());
      continue;
    }
    fmt::print("{}; replicas {}\n", heading(result, path),
               replicas_text(own_count(result), result.settings));
    complete &= result.complete();
    if (result.shard.count == 1) continue;
    const auto found = std::find_if(arrays.begin(), arrays.end(),
                                    [&](const Array& array) { return array.takes(result); });
    (found == arrays.end() ? arrays.emplace_back(result) : *found).add(result, path);
  }
  for (const Array& array : arrays) {
    const Count count = array.count();
    const std::uint32_t shards = array.first().shard.count;
    const bool has_all = array.paths().size() == shards;
    const bool is_done = has_all && count.finished == count.cells;
    fmt::print("\nthe array of {}: {}{}\n", array.paths().begin()->second.string(),
               is_done ? "complete" : "unfinished",
               has_all ? "" : ", " + missing_shards(array.paths(), shards));
    print_progress(count, array.first().settings);
    complete &= is_done;
  }
  if (!unreadable.empty()) throw InputError(fmt::to_string(fmt::join(unreadable, "\n  ")));
  return complete;
}

}  // namespace

ExitCode execute(const StatusOptions& options) {
  const std::vector<std::string>& paths = options.results;
  const bool complete = paths.size() == 1 ? print_one(paths[0]) : print_many(paths);
  return complete ? ExitCode::done : ExitCode::unfinished;
}

}  // namespace bassir
