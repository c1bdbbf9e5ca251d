#include "engine/support.hpp"

#include <fmt/format.h>

#include "model/keys.hpp"
#include "network/node_table.hpp"
#include "observers/observer.hpp"

namespace bassir {
namespace {

/// The model of the paper, with initial adopters. Name a new key where it is handled, and not here.
const Keys linear_model =
    network_keys() + spread_keys() + Keys{"p", "q", "r", "initial", "seeding", "influence"};
/// Under these, a lower r makes no adoption later, unless a campaign changes q. It may change the
/// best initial adopters, so `deadline` is not among them.
const Keys monotone_in_r = linear_model + population_keys() +
                           Keys{"own_rates", "campaign", "spell", "adopters", "adopter_nodes"};
/// For those that take their clocks from `RateSource`, and their start from `InitialAdopters`.
const Keys on_any_rates = monotone_in_r + Keys{"deadline"};
const Keys by_events = on_any_rates + Keys{"r_nl"};

struct MethodSupport {
  std::string_view name;
  Keys keys;
  bool gives_outcomes = true;
};

struct SolverSupport {
  Keys keys;
  bool follows_q = false;  ///< through a campaign; else only one on p is handled
};

/// In the order of `Method`, and of `Solver`.
const std::array<MethodSupport, 5> by_method = {{
    {"listed", by_events},
    {"chain", linear_model + Keys{"r_nl", "campaign"}, false},
    {"thresholds", on_any_rates + Keys{"r_nl"}},
    {"fine events", by_events},
    {"direct", on_any_rates + Keys{"r_nl"}, false},
}};
const std::array<SolverSupport, 5> by_solver = {{{on_any_rates, true},
                                                 {on_any_rates},
                                                 {by_events, true},
                                                 {on_any_rates + Keys{"r_nl"}},
                                                 {on_any_rates}}};

const Keys only_r = {"r"};

std::optional<KeyError> refusal_by(Method method, const Cell& cell) {
  const MethodSupport& engine = by_method.at(static_cast<std::size_t>(method));
  const auto refusal = [&](std::string_view key) {
    return KeyError(key, fmt::format("the {} engine, which this cell needs, cannot take this key; "
                                     "leave it out, or choose another network",
                                     engine.name));
  };
  for (const Parameter* row : engine.keys.lacking_for(cell)) return refusal(row->name);
  for (const ObserverEntry* observer : observers) {
    if (!observer->is_asked(cell)) continue;
    if (!engine.gives_outcomes && !observer->reads_chains) return refusal(observer->key);
    if (observer->names_nodes && cell.network_redrawn)
      return KeyError(observer->key, std::string(nodes_are_redrawn));
  }
  return std::nullopt;
}

}  // namespace

bool handles(Method method, const Cell& cell) {
  return by_method.at(static_cast<std::size_t>(method)).keys.cover(cell);
}

bool handles(Solver solver, const Cell& cell) {
  const auto& [keys, follows_q] = by_solver.at(static_cast<std::size_t>(solver));
  return keys.cover(cell) && (follows_q || !cell.changes_q());
}

bool follows(const Cell& cell, const Cell& earlier) {
  return cell.rates.r <= earlier.rates.r && only_r.compare_without(cell, earlier) == 0 &&
         monotone_in_r.cover(cell) && monotone_in_r.cover(earlier) && !cell.changes_q();
}

void require_support(Method method, const Cell& cell) {
  if (const auto refusal = refusal_by(method, cell)) throw KeyError(*refusal);
}

bool is_always_supported(const Ensemble& ensemble) {
  const auto accept = [&](auto... methods) { return (!refusal_by(methods, ensemble.cell) && ...); };
  if (ensemble.cell.has_campaign()) return false;
  return ensemble.network.type == NetworkType::complete
             ? accept(Method::chain, Method::thresholds, Method::direct)
             : accept(Method::listed, Method::fine_events);
}

}  // namespace bassir
