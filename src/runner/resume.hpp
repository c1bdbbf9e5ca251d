#pragma once

#include "results/result.hpp"

namespace bassir {

/// Moves the work and the history of `earlier` into `result`, which has none yet. Cells are known
/// by their keys, so their order and labels may have changed. Throws `InputError`, naming the
/// difference, unless going on gives what one unbroken run of `result`'s experiment would.
void adopt_earlier(Result& result, Result earlier);

}  // namespace bassir
