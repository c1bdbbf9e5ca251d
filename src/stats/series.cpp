#include "stats/series.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

namespace bassir {
namespace {

/// Cells can be compared if their keys and their times are equal.
struct Identity {
  std::string key;
  const std::vector<double>* times;

  bool operator<(const Identity& other) const {
    return key != other.key ? key < other.key : *times < *other.times;
  }
};

Identity identity_with(const Cell& cell, std::uint32_t M, double eta) {
  Cell changed = cell;
  changed.M = M;
  changed.heterogeneity.eta = eta;
  return {cell_key(changed), &cell.times};
}

}  // namespace

std::vector<std::vector<std::size_t>> series_in(Varying varying, std::span<const Cell> cells) {
  const bool in_M = varying == Varying::M;
  std::map<Identity, std::size_t> places;
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Cell& cell = cells[i];
    const double eta = cell.heterogeneity.eta;
    if (!in_M && eta == 0) continue;
    Identity shared = in_M ? identity_with(cell, 0, eta) : identity_with(cell, cell.M, 1);
    const auto [place, is_new] = places.emplace(std::move(shared), groups.size());
    if (is_new) groups.emplace_back();
    groups[place->second].push_back(i);
  }
  for (auto& group : groups) {
    std::sort(group.begin(), group.end(), [&](std::size_t a, std::size_t b) {
      return std::pair(cells[a].M, cells[a].heterogeneity.eta) <
             std::pair(cells[b].M, cells[b].heterogeneity.eta);
    });
  }
  return groups;
}

std::vector<std::optional<std::size_t>> find_homogeneous(std::span<const Cell> cells) {
  std::map<Identity, std::size_t> homogeneous;
  std::vector<std::optional<std::size_t>> baselines(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].heterogeneity.eta > 0) continue;
    homogeneous.emplace(identity_with(cells[i], cells[i].M, 0), i);
    baselines[i] = i;
  }
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (baselines[i]) continue;
    const auto found = homogeneous.find(identity_with(cells[i], cells[i].M, 0));
    if (found != homogeneous.end()) baselines[i] = found->second;
  }
  return baselines;
}

std::vector<std::optional<std::size_t>> find_baselines(std::span<const Cell> cells) {
  if (cells.empty() || !cells[0].baseline) return find_homogeneous(cells);
  std::map<std::optional<CellId>, std::optional<std::size_t>> positions;
  for (std::size_t i = 0; i < cells.size(); ++i) positions[id_of(cells[i])] = i;
  std::vector<std::optional<std::size_t>> baselines(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) baselines[i] = positions[cells[i].baseline];
  return baselines;
}

}  // namespace bassir
