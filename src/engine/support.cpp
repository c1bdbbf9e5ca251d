#include "engine/support.hpp"

#include <fmt/format.h>

#include "model/keys.hpp"
#include "observers/observer.hpp"

namespace bassir {
namespace {

/// Shortest paths on exponential clocks. Name a new key where it is handled, and not here.
const Keys linear_model =
    network_keys() + spread_keys() + Keys{"p", "q", "r", "initial", "seeding", "influence"};
const Keys on_any_rates = linear_model + Keys{"own_rates"};
const Keys by_events = on_any_rates + Keys{"r_nl"};

struct MethodSupport {
  std::string_view name;
  Keys keys;
  bool gives_outcomes = true;
};

/// In the order of `Method`, and of `Solver`.
const std::array<MethodSupport, 5> by_method = {{
    {"listed", by_events},
    {"chain", linear_model + Keys{"r_nl"}, false},
    {"thresholds", on_any_rates + Keys{"r_nl"}},
    {"fine events", by_events},
    {"direct", on_any_rates + Keys{"r_nl"}, false},
}};
const std::array<Keys, 5> by_solver = {on_any_rates, on_any_rates, by_events,
                                       on_any_rates + Keys{"r_nl"}, on_any_rates};

/// Under these keys, a lower r makes no adoption later.
const Keys monotone_in_r = on_any_rates;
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
    if (observer->names_nodes && cell.network_redrawn) {
      return KeyError(observer->key,
                      "the network is drawn afresh for each 16 replicas, so its nodes have no "
                      "identity; set `resample: {network: false}` to keep one draw");
    }
  }
  return std::nullopt;
}

}  // namespace

bool handles(Method method, const Cell& cell) {
  return by_method.at(static_cast<std::size_t>(method)).keys.cover(cell);
}

bool handles(Solver solver, const Cell& cell) {
  return by_solver.at(static_cast<std::size_t>(solver)).cover(cell);
}

bool follows(const Cell& cell, const Cell& earlier) {
  return cell.rates.r <= earlier.rates.r && only_r.compare_without(cell, earlier) == 0 &&
         monotone_in_r.cover(cell) && monotone_in_r.cover(earlier);
}

void require_support(Method method, const Cell& cell) {
  if (const auto refusal = refusal_by(method, cell)) throw KeyError(*refusal);
}

bool is_always_supported(const Ensemble& ensemble) {
  const auto accept = [&](auto... methods) { return (!refusal_by(methods, ensemble.cell) && ...); };
  return ensemble.network.type == NetworkType::complete
             ? accept(Method::chain, Method::thresholds, Method::direct)
             : accept(Method::listed, Method::fine_events);
}

}  // namespace bassir
