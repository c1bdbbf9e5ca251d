#pragma once

#include <atomic>
#include <optional>
#include <tuple>

#include "engine/buffer.hpp"
#include "engine/topology.hpp"
#include "random/instruction_set.hpp"

namespace bassir {

/// Gives each node of one network its segment.
class SegmentMap {
 public:
  SegmentMap(InstructionSet set, const std::atomic<bool>* stop) : set_(set), stop_(stop) {}

  /// Beside what any engine takes.
  static std::uint64_t bytes_for(const Cell& cell);

  /// As [node][lane of the block]; null if the cell has no segments. It lasts until the next call.
  /// The complete network has no `topology`.
  const std::uint8_t* of(const Ensemble& ensemble, std::uint64_t block,
                         const Topology* topology = nullptr);

 private:
  void draw(const Ensemble& ensemble, std::uint64_t block);

  InstructionSet set_;
  const std::atomic<bool>* stop_;
  Buffer<std::uint8_t> segments_;
  std::optional<std::tuple<Placement, std::vector<std::uint32_t>, std::string, std::uint64_t>>
      made_for_;
};

}  // namespace bassir
