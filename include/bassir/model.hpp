#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace bassir {

/// Node j adopts at rate p + q i_j / k_j and recovers at rate r + r_nl rho_j / k_j. Of the k_j
/// nodes that influence it, i_j are contagious and rho_j recovered.
struct Rates {
  double p = 0;
  double q = 0;
  double r = 0;
  double r_nl = 0;

  auto operator<=>(const Rates&) const = default;
};

enum class Distribution : std::uint8_t { uniform, lognormal, gamma, two_point };

/// Each chosen rate of each node is multiplied by its own factor, of mean 1 and variance eta^2 / 3.
struct Heterogeneity {
  double eta = 0;
  Distribution distribution = Distribution::uniform;
  bool in_p = true;
  bool in_q = true;
  bool in_r = true;

  auto operator<=>(const Heterogeneity&) const = default;
};

/// How a node's factors of p and q depend on each other. `alike` gives both one factor. `opposed`
/// gives q 2 minus the factor of p, and takes only `uniform` and `two_point`.
enum class Coupling : std::uint8_t { independent, alike, opposed };

/// Which nodes are contagious at t = 0: some at random, afresh for each replica; those that
/// influence the most nodes; those that the network's rates table names; or those that win the most
/// adopters by a deadline. `named` is only for the `adopters` of an experiment.
enum class Seeding : std::uint8_t { random, degree, table, best, named };

/// `count` takes k_j = 1 in the rates, as epidemiologists do.
enum class Influence : std::uint8_t { fraction, count };

/// `stratified` spreads the 16 replicas of a block over each clock's range. Each is still exact.
enum class Sampling : std::uint8_t { independent, stratified };

/// Each map takes a time to the factor on every node's rate from then on. Before the first it is 1.
struct Campaign {
  std::map<double, double> p_factor = {};
  std::map<double, double> q_factor = {};
};

enum class SpellLaw : std::uint8_t { exponential, fixed, gamma, lognormal };

/// How long an adopter stays contagious. The mean is 1 / r under every law.
struct Spell {
  SpellLaw law = SpellLaw::exponential;
  double parameter = 0;  ///< the shape of `gamma`, or the deviation of the logarithm of `lognormal`
};

/// Consumers of one kind. Its factors multiply their rates.
struct Segment {
  std::string name;
  std::optional<double> share =
      {};  ///< of the nodes; one segment may leave it out to take the rest
  double p_factor = 1;
  double q_factor = 1;
  double r_factor = 1;
};

/// The segments take, in their order: random nodes; those that influence the most others first; the
/// nodes by their numbers; or, without shares, those that the network's rates table names.
enum class Placement : std::uint8_t { random, degree, blocks, table };

/// Without segments, all consumers are of one kind.
struct Population {
  std::vector<Segment> segments = {};
  Placement placement = Placement::random;
};

/// The networks whose adoption curve is known exactly as M tends to infinity. `pair` is two nodes
/// that influence each other, whose curve is the proven lower bound.
enum class Limit : std::uint8_t { external, one_sided, two_sided, nonspatial, pair };

/// What an exact curve depends on, beside the rates and their spread.
struct CurveOptions {
  double initial = 0;  ///< the fraction that is contagious at t = 0, spread at random
  Coupling coupling = Coupling::independent;

  auto operator<=>(const CurveOptions&) const = default;
};

}  // namespace bassir
