#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "network/ensemble.hpp"

namespace bassir {

/// What is known of every cell of an experiment, also of those that a caller does not want made.
struct CellOutline {
  CellId id = 0;
  std::uint32_t network = 0;  ///< cells on one network of one size have the same number
  std::uint32_t M = 0;
  double weight = 0;  ///< see `weight_of`
};
using CellOutlines = std::span<const CellOutline>;

/// Roughly what a replica costs. The shards of one array must agree on it, so it depends on neither
/// the machine, nor the engines, nor the times.
double weight_of(const Ensemble& ensemble);

/// Under `precision` a small cell needs more replicas, and may cost as much as a large one. This
/// puts each weight halfway to the mean.
void hedge_weights(std::span<CellOutline> cells);

/// The shard that takes each cell: the loads are about equal, cells that may share their draws stay
/// together, and no shard is empty if there are cells enough.
std::vector<std::uint32_t> deal_whole_cells(CellOutlines cells, std::uint32_t shards);

/// A fair sample of about `size` cells, which has the costliest. Gives the number of cells that
/// each stands for, which is 0 for one that is left out.
std::vector<double> sample_of(CellOutlines cells, std::size_t size);

}  // namespace bassir
