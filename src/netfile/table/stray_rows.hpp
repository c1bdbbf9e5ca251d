#pragma once

#include "netfile/graph/listing.hpp"

namespace bassir {

/// Whether a row with these ends is left out: totals with an empty end, or whatever `margins`
/// means.
bool is_margin(const Input& input, std::string_view source, std::string_view target, bool numbered);

/// Asks if an edge looks like a last row of totals or, where the ids are `numbered`, like a row of
/// remarks or of the columns' types.
void check_for_stray_rows(const Input& input, const Listing& listing, bool numbered);

}  // namespace bassir
