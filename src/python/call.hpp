#pragma once

#include <atomic>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/replay.hpp"
#include "experiment/recorded.hpp"
#include "netfile/load.hpp"
#include "python/memory_store.hpp"
#include "schedule/scheduler.hpp"

namespace bassir {

/// A graph from Python. It keeps the network that it gave last, for later calls.
struct HeldGraph {
  GraphArrays arrays;
  std::string checksum;
  std::mutex loading = {};  ///< guards the next two
  FileOptions options = {};
  LoadedNetwork loaded = {};
};

using HeldGraphs = std::map<std::string, std::shared_ptr<HeldGraph>>;
/// The bytes of files in memory, by name.
using Tables = std::map<std::string, std::string>;

/// One experiment from Python. One thread takes its steps in order, while another may watch it and
/// stop it. Each step throws `InputError` or `Stopped`.
class Call {
 public:
  std::shared_ptr<HeldGraph> hold(GraphArrays arrays) const;

  /// The paths of the text name `graphs` or `tables`, or else are relative to `folder`.
  void read(const std::string& name, std::string text, const HeldGraphs& graphs,
            const Tables& tables, const std::string& folder);

  /// One replica of a result's cell. Its input files are among those two, or else are searched for.
  Replay replay(const Settings& settings, int stream, const Cell& cell, std::uint32_t replica,
                const HeldGraphs& graphs, const Tables& tables, InputSearch search);

  /// Chooses the threads, and checks the memory.
  void prepare(std::optional<int> threads);
  MemoryStore run(bool shows_progress, bool on_terminal);

  /// What may not be as the user meant, so far.
  std::vector<std::string> warnings() const;

  /// Those of `run`.
  std::vector<std::string> late_warnings;

  /// The graphs that were read as undirected, though only some edges are listed both ways.
  std::set<std::string> partly_mirrored;

  /// The numbers of nodes that the cells have.
  std::set<std::uint32_t> sizes() const;

  const Experiment& experiment() const { return experiment_; }

  /// The text that shows the progress since the last call.
  std::string take_progress();
  void stop() { stop_ = true; }

 private:
  Surroundings surroundings(const HeldGraphs& graphs, const Tables& tables);

  Experiment experiment_;
  std::optional<LocalRun> run_;
  std::uint32_t threads_ = 1;
  std::atomic<bool> stop_ = false;
  std::mutex mutex_;  ///< guards the next
  std::string progress_;
};

/// What a result of any experiment could hold, with no replicas.
MemoryStore empty_result();

}  // namespace bassir
