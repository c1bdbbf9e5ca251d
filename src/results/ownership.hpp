#pragma once

#include <vector>

#include "findings/result.hpp"

namespace bassir {

/// The deals under which the shard owns what it holds: its record of its blocks, if it has one,
/// and the number of replicas in each batch must both agree.
std::vector<Deal> possible_deals(const Result& shard);

/// Whether the shard would own other blocks, under the other deal, of a cell that it has begun.
bool deal_matters(const Result& shard);

}  // namespace bassir
