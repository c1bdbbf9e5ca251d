#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>

#include "base/stop.hpp"
#include "network/ensemble.hpp"
#include "random/instruction_set.hpp"
#include "stats/tally.hpp"

namespace bassir {

class GraphCache;

/// Holds the graphs that are not redrawn, so that the threads of a process share one copy.
std::shared_ptr<GraphCache> make_graph_cache();

struct SimulatorOptions {
  InstructionSet instruction_set = chosen_instruction_set();
  /// What this one simulator may hold. Below `Cost::fast_bytes` it runs one replica at a time.
  std::uint64_t memory_bytes = std::numeric_limits<std::uint64_t>::max();
  bool may_sweep = true;  ///< false leaves listed networks to the event engine, for comparison
  std::shared_ptr<GraphCache> graphs = make_graph_cache();
  const std::atomic<bool>* stop = nullptr;  ///< once it is set, `run` soon throws `Stopped`
};

/// One thread's engines and their memory, which is reused from call to call.
class Simulator {
 public:
  explicit Simulator(SimulatorOptions options = {});
  Simulator(Simulator&&) noexcept;
  Simulator& operator=(Simulator&&) noexcept;
  ~Simulator();

  /// Adds replicas [first, end) to `tally`. Whole blocks are the most efficient; the numbers
  /// depend on neither the ranges nor the options.
  ///
  /// They come in order: a block at a time, or fewer where single replicas take long. After each
  /// addition it calls `on_progress`, which may take the sums out of `tally`.
  void run(const Ensemble& ensemble, std::uint64_t first, std::uint64_t end, Tally& tally,
           const std::function<void()>& on_progress = {});

 private:
  struct Engines;
  std::unique_ptr<Engines> engines_;
};

}  // namespace bassir
