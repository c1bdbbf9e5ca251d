#pragma once

#include "engine/method.hpp"
#include "engine/tuning.hpp"

// Which keys each engine and solver handles. A key that is not named here is refused.

namespace bassir {

bool handles(Method method, const Cell& cell);
bool handles(Solver solver, const Cell& cell);

/// Whether no node of `cell` can adopt later than in `earlier`, since the two differ only in r.
bool follows(const Cell& cell, const Cell& earlier);

/// Throws `KeyError` for the first key of the cell that the method, or an observer, cannot take.
void require_support(Method method, const Cell& cell);

/// Whether `method_of` will accept the ensemble whatever its times are.
bool is_always_supported(const Ensemble& ensemble);

}  // namespace bassir
