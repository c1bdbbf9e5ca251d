#pragma once

#include <atomic>
#include <cstdint>
#include <limits>
#include <memory>

#include "model/cell.hpp"
#include "network/spec.hpp"
#include "random/instruction_set.hpp"
#include "stats/tally.hpp"

namespace bassir {

/// All that is needed to simulate any replica of a cell.
struct Ensemble {
  Cell cell;
  NetworkSpec network;
  std::uint64_t seed = 1;
  std::uint64_t keep = 0;  ///< replicas numbered below this keep their trajectories
};

/// Fills in what a cell says of its network: `network`, `M`, `network_redrawn`, `weighted`,
/// `own_rates`, and the mean of each rate that the network gives node by node.
/// Throws `InputError` as `simulated_size` does.
void set_network(Cell& cell, const NetworkSpec& network, std::uint64_t M, bool resample_network);

class GraphCache;

/// Holds the graphs that are not redrawn, so that the threads of a process share one copy.
std::shared_ptr<GraphCache> make_graph_cache();

struct SimulatorOptions {
  InstructionSet instruction_set = chosen_instruction_set();
  /// What this one simulator may hold. Below `Cost::fast_bytes` it runs one replica at a time.
  std::uint64_t memory_bytes = std::numeric_limits<std::uint64_t>::max();
  std::shared_ptr<GraphCache> graphs = make_graph_cache();
  const std::atomic<bool>* stop = nullptr;  ///< once it is set, `run` soon throws `Stopped`
};

/// Thrown by `Simulator::run` on request.
struct Stopped {};

/// One thread's engines and their memory, which is reused from call to call.
class Simulator {
 public:
  explicit Simulator(SimulatorOptions options = {});
  Simulator(Simulator&&) noexcept;
  Simulator& operator=(Simulator&&) noexcept;
  ~Simulator();

  /// Adds replicas [first, end) to `tally`. Whole blocks are the most efficient; the numbers
  /// depend on neither the ranges nor the options.
  void run(const Ensemble& ensemble, std::uint64_t first, std::uint64_t end, Tally& tally);

 private:
  struct Engines;
  std::unique_ptr<Engines> engines_;
};

}  // namespace bassir
