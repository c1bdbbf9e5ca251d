#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

#include "model/parameters.hpp"
#include "report/report.hpp"
#include "stats/estimates.hpp"

namespace bassir {
namespace {

using Json = nlohmann::ordered_json;

/// Lays out each object of a list on a line of its own, so that `grep` finds a cell.
std::string laid_out(const Json& json, std::string_view between_members = ", ") {
  if (json.is_number_float() && std::isfinite(json.get<double>())) {
    return fmt::format("{}", json.get<double>());
  }
  if (!json.is_structured()) return json.dump(-1, ' ', false, Json::error_handler_t::replace);
  std::string text;
  for (const auto& [key, value] : json.items()) {
    if (json.is_object()) {
      text += fmt::format("{}\"{}\": ", text.empty() ? "" : between_members, key);
    } else {
      text += fmt::format("{}{}", text.empty() ? "" : ",",
                          value.is_object() ? "\n  "
                          : text.empty()    ? ""
                                            : " ");
    }
    text += laid_out(value);
  }
  return json.is_object() ? '{' + text + '}' : '[' + text + ']';
}

Json json_of(const BoundVerdict& verdict) {
  const Margin margin = verdict.margin.value_or(Margin{0, unknown, unknown, unknown, 0, 0});
  return {{"verdict", name_of(verdict.verdict)},
          {"t", margin.t},
          {"distance", margin.distance},
          {"sem", margin.sem},
          {"z", margin.distance / margin.sem},
          {"interval", verdict.margin ? Json{margin.low, margin.high} : Json()}};
}

Json cell_json(const Evidence& evidence, std::size_t index, const CellVerdict& verdict) {
  const Cell& cell = evidence.cells[index];
  const Tally& tally = evidence.tallies[index];
  const HalfLife half_life = estimate_half_life(cell, tally);
  Json json = {{"cell", index}};
  for (const Parameter& parameter : parameters()) {
    std::visit([&](const auto& value) { json[std::string(parameter.name)] = value; },
               parameter.of(cell));
  }
  json.update({{"replicas", tally.replicas()},
               {"degrees_of_freedom", degrees_of_freedom(cell, tally)},
               {"t_half", half_life.time},
               {"t_half_sem", half_life.sem},
               {"t_half_interpolation_error", half_life.interpolation_error},
               {"t_half_one_sided", evidence.bounds[index]->t_half_one_sided},
               {"t_half_nonspatial", evidence.bounds[index]->t_half_nonspatial},
               {"in_scope", verdict.in_scope()},
               {"out_of_scope", verdict.out_of_scope},
               {"position", verdict.position}});
  for (const auto& [name, bound] : verdict.named()) json[std::string(name)] = json_of(*bound);
  json.update({{"unproven", verdict.unproven}, {"few_outbreaks", verdict.has_few_outbreaks}});
  if (!cell.best.empty()) {
    json["seeds"] = {{"labels", cell.best.labels},
                     {"deadline", cell.deadline},
                     {"guarantee", cell.best.guarantee}};
  }
  return json;
}

Json violations_json(const Evidence& evidence, const Report& report) {
  Json list = Json::array();
  for (std::size_t cell = 0; cell < report.cells.size(); ++cell) {
    for (const auto& [name, bound] : report.cells[cell].named()) {
      const std::optional<Margin>& margin = bound->margin;
      if (bound->verdict != Verdict::violated || !margin) continue;
      if (name.ends_with("matched") && !evidence.cells[cell].has_matched_curves()) continue;
      list.push_back({{"cell", cell},
                      {"bound", name},
                      {"in_scope", report.cells[cell].in_scope()},
                      {"t", margin->t},
                      {"size", -margin->distance},
                      {"sem", margin->sem},
                      {"interval", {-margin->high, -margin->low}},
                      {"first_t", bound->violated_from},
                      {"last_t", bound->violated_until}});
    }
  }
  return list;
}

Json json_of(const Extrapolation& series, const Evidence& evidence) {
  Json M = Json::array();
  for (const std::size_t cell : series.cells) M.push_back(evidence.cells[cell].M);
  return {{"cells", series.cells},
          {"M", M},
          {"bound", name_of(series.side)},
          {"t", series.t},
          {"sizes", series.sizes},
          {"sems", series.sems},
          {"power", series.power},
          {"limit", series.limit},
          {"limit_sem", series.limit_sem},
          {"trend", name_of(series.trend)},
          {"limit_interval", series.limit_interval ? Json(*series.limit_interval) : Json()}};
}

Json json_of(const EtaExponent& fit) {
  return {{"cells", fit.cells},
          {"fitted_cells", fit.fitted},
          {"exponent", fit.exponent},
          {"sem", fit.sem},
          {"why_not", fit.why_not}};
}

}  // namespace

std::string report_as_json(const Evidence& evidence, const Report& report) {
  Json json = {{"alpha", report.alpha},
               {"counterexamples", report.counterexamples},
               {"violations", violations_json(evidence, report)},
               {"extrapolations", Json::array()},
               {"eta_exponents", Json::array()},
               {"beyond_proven", report.beyond_proven},
               {"cells", Json::array()}};
  for (const Extrapolation& series : report.extrapolations) {
    json["extrapolations"].push_back(json_of(series, evidence));
  }
  for (const EtaExponent& fit : report.exponents) json["eta_exponents"].push_back(json_of(fit));
  for (std::size_t i = 0; i < report.cells.size(); ++i) {
    json["cells"].push_back(cell_json(evidence, i, report.cells[i]));
  }
  return laid_out(json, ",\n ") + '\n';
}

}  // namespace bassir
