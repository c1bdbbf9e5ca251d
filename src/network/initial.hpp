#pragma once

#include "network/ensemble.hpp"

namespace bassir {

/// Finds the nodes that the cell's `adopters` names, and clears the keys of seeding that are void.
/// Throws `KeyError` if the initial adopters cannot be had as the cell asks.
void settle_initial(Ensemble& ensemble);

/// Of the nodes with those numbers.
std::vector<std::string> labels_for(const NetworkSpec& network,
                                    const std::vector<std::uint32_t>& numbers);

}  // namespace bassir
