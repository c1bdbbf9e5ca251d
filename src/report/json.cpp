#include <fmt/format.h>

#include <cmath>
#include <concepts>

#include "report/report.hpp"
#include "stats/half_life.hpp"

namespace bassir {
namespace {

/// An object that is built member by member.
class Object {
 public:
  template <class Value>
  Object& add(std::string_view name, const Value& value) {
    members_ += fmt::format("{}\"{}\": {}", members_.empty() ? "" : separator_, name, json(value));
    return *this;
  }

  /// Puts each later member, and each object of a list, on its own line.
  Object& on_lines() {
    separator_ = ",\n ";
    return *this;
  }

  std::string text() const { return '{' + members_ + '}'; }

 private:
  static std::string json(const Object& object) { return object.text(); }
  static std::string json(std::nullptr_t) { return "null"; }
  static std::string json(std::integral auto value) { return fmt::format("{}", value); }
  static std::string json(double value) {
    return std::isfinite(value) ? fmt::format("{}", value) : "null";
  }

  static std::string json(std::string_view text) {
    std::string quoted = "\"";
    for (const char byte : text) {
      if (byte == '"' || byte == '\\') quoted += '\\';
      const auto code = static_cast<unsigned char>(byte);
      quoted += code < 0x20 ? fmt::format("\\u{:04x}", code) : std::string(1, byte);
    }
    return quoted + '"';
  }

  static std::string json(const std::optional<std::array<double, 2>>& interval) {
    return interval ? json(std::vector(interval->begin(), interval->end())) : "null";
  }

  template <class Item>
  static std::string json(const std::vector<Item>& items) {
    constexpr bool objects = std::is_same_v<Item, Object>;
    std::string list;
    for (const Item& item : items) {
      if (!list.empty()) list += objects ? "," : ", ";
      list += (objects ? "\n  " : "") + json(item);
    }
    return '[' + list + ']';
  }

  std::string members_;
  const char* separator_ = ", ";
};

Object object_of(const BoundVerdict& verdict) {
  const Margin margin = verdict.margin.value_or(Margin{0, unknown, unknown, unknown, 0, 0});
  Object object;
  object.add("verdict", name_of(verdict.verdict))
      .add("t", margin.t)
      .add("distance", margin.distance)
      .add("sem", margin.sem)
      .add("z", margin.distance / margin.sem);
  if (!verdict.margin) return object.add("interval", nullptr);
  return object.add("interval", std::vector{margin.low, margin.high});
}

Object cell_object(const Evidence& evidence, std::size_t index, const CellVerdict& verdict) {
  const Cell& cell = evidence.cells[index];
  const Tally& tally = evidence.tallies[index];
  const HalfLife half_life = estimate_half_life(cell.times, estimate_f(cell, tally));
  Object object;
  object.add("cell", index)
      .add("network", cell.label)
      .add("M", cell.M)
      .add("p", cell.rates.p)
      .add("q", cell.rates.q)
      .add("r", cell.rates.r)
      .add("r_nl", cell.rates.r_nl)
      .add("eta", cell.heterogeneity.eta)
      .add("replicas", tally.replicas())
      .add("degrees_of_freedom", degrees_of_freedom(cell, tally))
      .add("t_half", half_life.time)
      .add("t_half_sem", half_life.sem)
      .add("t_half_interpolation_error", half_life.interpolation_error)
      .add("t_half_one_sided", evidence.bounds[index]->t_half_one_sided)
      .add("t_half_nonspatial", evidence.bounds[index]->t_half_nonspatial)
      .add("in_scope", verdict.in_scope())
      .add("out_of_scope", verdict.out_of_scope)
      .add("position", verdict.position);
  for (const auto& [name, bound] : verdict.named()) object.add(name, object_of(*bound));
  return object;
}

std::vector<Object> violations(const Evidence& evidence, const Report& report) {
  std::vector<Object> objects;
  for (std::size_t cell = 0; cell < report.cells.size(); ++cell) {
    for (const auto& [name, bound] : report.cells[cell].named()) {
      const std::optional<Margin>& margin = bound->margin;
      if (bound->verdict != Verdict::violated || !margin) continue;
      if (name.ends_with("matched") && evidence.cells[cell].heterogeneity.eta == 0) continue;
      objects.emplace_back()
          .add("cell", cell)
          .add("bound", name)
          .add("in_scope", report.cells[cell].in_scope())
          .add("t", margin->t)
          .add("size", -margin->distance)
          .add("sem", margin->sem)
          .add("interval", std::vector{-margin->high, -margin->low})
          .add("first_t", bound->violated_from)
          .add("last_t", bound->violated_until);
    }
  }
  return objects;
}

std::vector<Object> extrapolations(const Evidence& evidence, const Report& report) {
  std::vector<Object> objects;
  for (const Extrapolation& extrapolation : report.extrapolations) {
    std::vector<std::uint32_t> M;
    for (const std::size_t cell : extrapolation.cells) M.push_back(evidence.cells[cell].M);
    objects.emplace_back()
        .add("cells", extrapolation.cells)
        .add("M", M)
        .add("bound", name_of(extrapolation.side))
        .add("t", extrapolation.t)
        .add("sizes", extrapolation.sizes)
        .add("sems", extrapolation.sems)
        .add("power", extrapolation.power)
        .add("limit", extrapolation.limit)
        .add("limit_sem", extrapolation.limit_sem)
        .add("trend", name_of(extrapolation.trend))
        .add("limit_interval", extrapolation.limit_interval);
  }
  return objects;
}

std::vector<Object> exponents(const Report& report) {
  std::vector<Object> objects;
  for (const EtaExponent& fit : report.exponents) {
    objects.emplace_back()
        .add("cells", fit.cells)
        .add("fitted_cells", fit.fitted)
        .add("exponent", fit.exponent)
        .add("sem", fit.sem)
        .add("why_not", fit.why_not);
  }
  return objects;
}

}  // namespace

std::string report_as_json(const Evidence& evidence, const Report& report) {
  std::vector<Object> cells;
  for (std::size_t i = 0; i < report.cells.size(); ++i) {
    cells.push_back(cell_object(evidence, i, report.cells[i]));
  }
  return Object()
             .on_lines()
             .add("alpha", report.alpha)
             .add("counterexamples", report.counterexamples)
             .add("violations", violations(evidence, report))
             .add("extrapolations", extrapolations(evidence, report))
             .add("eta_exponents", exponents(report))
             .add("cells", cells)
             .text() +
         '\n';
}

}  // namespace bassir
