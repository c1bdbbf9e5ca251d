#pragma once

#include "engine/clocks.hpp"
#include "observers/outcome.hpp"

namespace bassir {

/// The solver for a block of small outbreaks without advertising. It spreads from the initial
/// adopters in waves, and draws only the clocks that they touch, so its cost does not grow with M.
/// The waves of all lanes go together, which fills the vectors and overlaps the trips to memory.
class Outbreaks {
 public:
  explicit Outbreaks(const std::atomic<bool>* stop) : stop_(stop) {}

  /// For work in the units of `tuning`.
  static std::uint64_t bytes_for(std::int64_t work);

  /// `clocks` have turned to the block. Takes its work from `budget`, and returns false if that ran
  /// out.
  bool solve(const Topology& topology, const Clocks& clocks, std::span<const Reached> initial,
             std::int64_t& budget);

  std::span<const Reached> reached() const { return reached_; }

 private:
  /// An arc that fires, to a place in `reached_`.
  struct Live {
    std::uint32_t to;
    float W;
  };
  /// Of a place in `reached_`.
  struct Progress {
    std::uint32_t first_live = 0;
    std::uint32_t end_live = 0;
    bool is_drawn = false;
    bool is_in_wave = false;
  };
  /// Clocks that wait to be drawn together.
  struct Picks {
    using Column = std::array<std::uint32_t, chunk_values + overrun>;
    Column nodes{}, edges{}, lanes{}, places{};
    std::uint32_t count = 0;
  };

  std::uint32_t place_of(std::uint32_t node, std::uint32_t lane, float T);
  void draw_spells(const Clocks& clocks, std::span<const std::uint32_t> places);
  void draw_arcs(const Clocks& clocks);

  const std::atomic<bool>* stop_;
  std::vector<Reached> reached_;
  std::vector<Progress> progress_;
  std::vector<std::uint32_t> table_;  ///< hashes a node and a lane to 1 plus their place
  std::vector<Live> live_;
  std::vector<std::uint32_t> wave_, next_wave_, fresh_;
  Picks picks_;
};

}  // namespace bassir
