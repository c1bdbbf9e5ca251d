#include "engine/initial_adopters.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>

#include "base/stop.hpp"
#include "network/placement.hpp"
#include "random/random_integers.hpp"

namespace bassir {

const LaneBits* InitialAdopters::of(const Ensemble& ensemble, std::uint64_t block,
                                    const Topology* topology) {
  const Cell& cell = ensemble.cell;
  if (cell.initial == 0) return nullptr;
  const bool is_random = cell.seeding == Seeding::random && cell.initial < cell.M;
  const std::uint64_t drawn_block = is_random || cell.network_redrawn ? block : 0;
  const auto wanted = std::tie(cell.initial, cell.seeding, drawn_block, ensemble.initial_nodes);
  if (chosen_for_ && *chosen_for_ == wanted) return lanes_.data();

  chosen_for_.reset();
  for (const std::uint32_t node : listed_) lanes_[node] = 0;
  if (!std::exchange(is_listed_, false)) lanes_.assign(cell.M, 0);
  listed_.clear();
  if (is_random) {
    choose_at_random(ensemble, block);
  } else if (cell.seeding == Seeding::table) {
    const std::vector<float>& named = ensemble.by_node->initial;
    std::transform(named.begin(), named.end(), lanes_.begin(),
                   [](float flag) { return flag > 0 ? all_lanes : 0; });
  } else if (cell.lists_adopters()) {
    take_listed(ensemble, topology);
  } else if (topology != nullptr) {
    const std::vector<std::uint32_t> hubs =
        hubs_first(topology->graph(), topology->numbers(), stop_);
    each_index(cell.initial, stop_, [&](std::size_t n) { lanes_[hubs[n]] = all_lanes; });
  } else {
    std::fill_n(lanes_.begin(), cell.initial, all_lanes);
  }
  for (std::uint32_t j = 0; j < cell.M && has_few(cell) && !is_random; ++j) {
    if (lanes_[j] != 0) listed_.push_back(j);
  }
  is_listed_ = has_few(cell);
  chosen_for_ = wanted;
  return lanes_.data();
}

void InitialAdopters::choose_at_random(const Ensemble& ensemble, std::uint64_t block) {
  for (std::uint32_t lane = 0; lane < block_size; ++lane) {
    RandomIntegers random(ensemble.seed, static_cast<std::uint32_t>(block * block_size + lane),
                          stop_, Purpose::initial_adopters);
    for (std::uint32_t chosen = 0; chosen < ensemble.cell.initial;) {
      const std::uint32_t node = random.below(ensemble.cell.M);
      LaneBits& lanes = lanes_[node];
      if (lanes == 0 && has_few(ensemble.cell)) listed_.push_back(node);
      chosen += (lanes >> lane & 1U) ^ 1U;
      lanes |= 1U << lane;
    }
  }
}

void InitialAdopters::take_listed(const Ensemble& ensemble, const Topology* topology) {
  if (ensemble.initial_nodes.size() != ensemble.cell.initial)
    throw std::logic_error("the initial adopters have not been chosen");
  std::vector<bool> by_number(ensemble.cell.M);
  for (const std::uint32_t number : ensemble.initial_nodes) by_number.at(number) = true;
  const std::uint32_t* numbers = topology != nullptr ? topology->numbers().data() : nullptr;
  each_index(ensemble.cell.M, stop_, [&](std::size_t j) {
    if (by_number[numbers != nullptr ? numbers[j] : j]) lanes_[j] = all_lanes;
  });
}

std::uint64_t bytes_for_initial(const Cell& cell) {
  const std::uint64_t to_rank =
      cell.seeding == Seeding::degree || cell.lists_adopters() ? 4 * sizeof(std::uint32_t) : 0;
  return cell.initial > 0 ? cell.M * (sizeof(LaneBits) + to_rank) : 0;
}

void start_initial(const LaneBits* initial, Items nodes, std::uint32_t replica, std::uint32_t width,
                   float* X) {
  if (initial == nullptr) return;
  const std::uint32_t first_lane = replica % block_size, lanes = (1U << width) - 1;
  for (std::size_t j = nodes.first; j < nodes.first + nodes.count; ++j) {
    for (std::uint32_t bits = initial[j] >> first_lane & lanes; bits != 0; bits &= bits - 1) {
      X[j * width + std::countr_zero(bits)] = 0;
    }
  }
}

}  // namespace bassir
