#pragma once

#include "ranks/messages.hpp"
#include "ranks/world.hpp"

namespace bassir {

/// What this rank tells rank 0 at the start, as rank 0 tells itself.
Greeting greeting();

/// All that a rank other than 0 does: it works on leases until it is told to stop. Errors in the
/// work go to rank 0, which reports them.
void work_for_rank_0(World& world);

}  // namespace bassir
