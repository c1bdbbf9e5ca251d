#pragma once

#include "runner/messages.hpp"
#include "runner/world.hpp"

namespace bassir {

/// What this rank tells rank 0 at the start, as rank 0 tells itself.
Greeting greeting();

/// All that a rank other than 0 does: it works on leases until it is told to stop. Errors in the
/// work go to rank 0, which reports them.
void follow(World& world);

}  // namespace bassir
