#pragma once

#include <array>
#include <optional>

#include "engine/buffer.hpp"
#include "model/cell.hpp"
#include "random/variates.hpp"

namespace bassir {

/// A block's variates before any rate enters, kept for the other cells on the same network.
/// Each cell must ask for a purpose's items in their order, from the first on.
class SharedDraws {
 public:
  /// Forgets what was drawn, but keeps the memory.
  void start_block(std::uint32_t M, std::uint32_t edges) {
    for (Kept& kept : kept_) kept.drawn = 0;
    M_ = M;
    edges_ = edges;
  }

  /// Those of all items, as [item][lane].
  float* all(Purpose purpose) {
    Buffer<float>& values = kept_.at(static_cast<std::size_t>(purpose)).values;
    values.resize(std::size_t{purpose == Purpose::word_of_mouth ? edges_ : M_} * block_size +
                  overrun);
    return values.data();
  }

  /// Those of some items. Calls `draw(out)` unless they are there already, from the same law.
  template <class Draw>
  const float* get(Purpose purpose, Items items, const Draw& draw,
                   std::optional<FactorLaw> law = {}) {
    Kept& kept = kept_.at(static_cast<std::size_t>(purpose));
    if (law != kept.law) kept.drawn = 0;
    kept.law = law;
    float* values = all(purpose) + std::size_t{items.first} * block_size;
    if (items.first + items.count > kept.drawn) {
      draw(values);
      kept.drawn = items.first + items.count;
    }
    return values;
  }

 private:
  struct Kept {
    Buffer<float> values;
    std::uint32_t drawn = 0;
    std::optional<FactorLaw> law;
  };

  std::array<Kept, static_cast<std::size_t>(Purpose::r_factor) + 1> kept_;
  std::uint32_t M_ = 0;
  std::uint32_t edges_ = 0;
};

}  // namespace bassir
