#pragma once

#include <cstdint>

#include "network/ensemble.hpp"

namespace bassir {

/// How a cell is sampled. The choice is part of the stream.
enum class Method : std::uint8_t {
  listed,       ///< by any `Solver`
  chain,        ///< the complete network, with equal rates or rates that thinning suits
  thresholds,   ///< the complete network, with any other rates
  fine_events,  ///< in place of `listed`, where its rounding could bias the result
  direct,       ///< likewise in place of `chain` and `thresholds`
};

/// Throws `KeyError` if the cell has a key that its method cannot take.
Method method_of(const Ensemble& ensemble);

/// The first stream version that has the method: 2 for the last two. Version 1 took the others
/// everywhere, so its numbers for those cells cannot be trusted.
int stream_of(const Ensemble& ensemble);

/// The same from what a result file knows, which of a rates table is only the means.
int stream_of(const Cell& cell);

}  // namespace bassir
