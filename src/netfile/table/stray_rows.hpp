#pragma once

#include "netfile/graph/listing.hpp"

namespace bassir {

/// Asks if an edge looks like a last row of totals or, where the ids are `numbered`, like a row of
/// remarks or of the columns' types.
void check_for_stray_rows(const Input& input, const Listing& listing, bool numbered);

}  // namespace bassir
