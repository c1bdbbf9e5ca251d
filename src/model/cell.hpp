#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/adopters.hpp"
#include "model/campaign.hpp"
#include "model/population.hpp"
#include "model/rates.hpp"

namespace bassir {

/// Replicas 16 b to 16 b + 15 form block b. They share a network, whatever the vector width.
inline constexpr std::uint32_t block_size = 16;

/// A bit for each replica of a block.
using LaneBits = std::uint16_t;
inline constexpr LaneBits all_lanes = 0xFFFF;
/// The replica number is one word of the random counter.
inline constexpr std::uint64_t max_replicas = 4'000'000'000;
/// The squared counts of a block must fit 64 bits.
inline constexpr std::uint32_t max_nodes = 1'000'000'000;

/// The first 64 bits of the fingerprint of a `cell_key`.
using CellId = std::uint64_t;

/// One point of the grid: all that a result says of what was simulated. Each member that bears on
/// the model has a row in parameters.cpp.
struct Cell {
  std::string label;    ///< the network's name, for people
  std::string network;  ///< its identity, less M: see `canonical_name`
  std::uint32_t M = 0;
  Rates rates;  ///< where a table gives a rate node by node, its mean
  Heterogeneity heterogeneity;
  std::vector<double> times;  ///< increasing, from 0 or later

  bool network_redrawn = false;  ///< a random network, drawn afresh for each block
  bool rates_redrawn = true;     ///< heterogeneous rates are drawn afresh for each replica
  bool weighted = false;
  bool own_rates = false;       ///< a table gives rates node by node
  bool all_influenced = false;  ///< it is known that no draw has a node with k_j = 0
  Sampling sampling = Sampling::independent;

  std::uint32_t initial = 0;  ///< nodes that are contagious at t = 0
  Seeding seeding = Seeding::random;
  Influence influence = Influence::fraction;
  Coupling coupling = Coupling::independent;
  Named<Timetable> campaign = {};  ///< see `timetable`
  Named<Spell> spell = {};         ///< see `spell_in_effect`
  Named<Population> population = {};
  Named<Adopters> adopters = {};

  /// A checksum of the nodes that `adopters` names, since a network's identity lacks its labels.
  std::string adopter_nodes = {};
  double deadline = 0;  ///< of `seeding: best`, and else 0
  BestNodes best = {};  ///< empty until they are chosen; they follow from the rest and the seed

  // How the population divides these nodes.
  std::vector<std::uint32_t> segment_nodes = {};
  Rates mean_factors = {1, 1, 1};  ///< see `mean_rates`
  std::string segment_table = {};  ///< a checksum of the placement, where a table gives it

  /// The cell to compare it with, where the experiment names a baseline. It may not exist.
  std::optional<CellId> baseline = {};

  // What is recorded beside the curves. Each is the key of an observer.
  std::uint64_t keep = 0;               ///< replicas numbered below this keep their trajectories
  std::vector<double> node_times = {};  ///< increasing; each node's state is recorded at these
  bool causes = false;                  ///< the adoptions by advertising are counted
  std::vector<double> size_times = {};  ///< increasing; the number of adopters is recorded at these

  /// Every list of times at which something is recorded.
  auto all_times() const { return std::array{&times, &node_times, &size_times}; }

  /// All of those, in order and each once.
  std::vector<double> recorded_times() const;

  double last_time() const {
    double last = 0;
    for (const auto* list : all_times()) last = std::max(last, list->empty() ? 0 : list->back());
    return last;
  }

  double initial_fraction() const { return initial == 0 ? 0 : static_cast<double>(initial) / M; }

  /// Whether its initial adopters are in `Ensemble::initial_nodes`.
  bool lists_adopters() const { return seeding == Seeding::best || seeding == Seeding::named; }

  /// Whether both p and q have factors, which `coupling` could tie.
  bool can_couple() const {
    const Heterogeneity& spread = heterogeneity;
    return spread.eta > 0 && spread.in_p && spread.in_q && rates.p > 0 && rates.q > 0;
  }
  Coupling coupling_in_effect() const { return can_couple() ? coupling : Coupling::independent; }

  /// Whether its campaign changes a rate that is above 0.
  bool changes_p() const { return rates.p > 0 && campaign.content().changes_p(); }
  bool changes_q() const { return rates.q > 0 && campaign.content().changes_q(); }
  bool has_campaign() const { return changes_p() || changes_q(); }
  Named<Timetable> campaign_in_effect() const {
    return has_campaign() ? campaign : Named<Timetable>();
  }
  const Timetable& timetable() const { return campaign.content(has_campaign()); }

  const Spell& spell_in_effect() const { return spell.content(rates.r > 0); }
  bool has_exponential_spells() const { return spell_in_effect().law == SpellLaw::exponential; }

  bool has_segments() const { return population.parts != nullptr; }
  const std::vector<Segment>& segments() const { return population.content().segments; }
  bool has_random_segments() const {
    return has_segments() && population.content().placement == Placement::random;
  }
  bool has_unequal_rates() const { return heterogeneity.eta > 0 || own_rates || has_segments(); }
  /// Whether it has matched curves beside the plain ones.
  bool has_matched_curves() const {
    return !own_rates && (has_segments() ? has_random_segments() : heterogeneity.eta > 0);
  }
  /// Over all nodes, with their segments' factors.
  Rates mean_rates() const { return scaled(rates, mean_factors); }

  /// Up to this time, advertising wins nobody over.
  double advertising_start() const;
  /// Whether any node can have adopted by then.
  bool may_adopt_by(double t) const { return initial > 0 || t > advertising_start(); }
  /// The increasing times after 0 at which the rate of adoption may jump, or also its slope.
  std::vector<double> kinks(bool of_slope = false) const;

  /// Whether only whole blocks are independent of each other.
  bool has_dependent_replicas() const {
    return network_redrawn || sampling == Sampling::stratified;
  }
  bool operator==(const Cell&) const = default;
};

/// Equal for two cells exactly if a seed gives them the same adoption times. Ignores the label
/// and what is recorded. Shards are dealt their blocks by this text, so it must never change.
std::string cell_key(const Cell& cell);

CellId id_of(const Cell& cell);

/// Equal for cells that differ only in rates, campaign, spell, population or initial adopters, and
/// so draw the same numbers. It must never change.
std::string key_without_rates(const Cell& cell);

/// The cell as a message names it: "ring, M = 1000, p = 0.01, q = 0.1, r = 0".
std::string describe(const Cell& cell);

}  // namespace bassir
