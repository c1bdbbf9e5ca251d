#pragma once

#include <optional>
#include <string>

#include "schedule/work.hpp"

namespace bassir {

/// Makes it the work of one cell to simulate again the replicas at the `done` positions of `owned`,
/// or only those of one batch. A batch of independent replicas has one lane in a block. So that
/// they fill the lanes, the ensemble's `Seed` then numbers them from 0.
void plan_rerun(WorkDone& work, std::size_t cell, Ensemble& ensemble, OwnedBlocks owned,
                const IntervalSet& done, std::optional<std::size_t> batch);

/// The first sum in which the tally of such a rerun differs from the stored one, in words. Empty if
/// there is none. Of a batch, only the sums that are kept by batch can be compared.
std::string first_difference(const Cell& cell, const Tally& stored, const Tally& again,
                             std::optional<std::size_t> batch);

}  // namespace bassir
