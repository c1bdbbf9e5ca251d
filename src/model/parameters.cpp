#include "model/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

namespace bassir {
namespace {

using enum Release;

template <class Enum>
std::uint8_t* byte_of(Enum& member) {
  static_assert(sizeof member == 1);
  return reinterpret_cast<std::uint8_t*>(&member);
}

Domain sizes(const Cell&) { return {1, max_nodes, true, "the limit"}; }
Domain some_nodes(const Cell&) { return {0, max_nodes, true, "the limit", true}; }
Domain any_rate(const Cell&) { return scales; }

Domain spreads(const Cell& cell) {
  const Distribution distribution = cell.heterogeneity.distribution;
  const std::string_view name = distribution_names.at(static_cast<std::size_t>(distribution));
  return {0, largest_eta(distribution), false, fmt::format("the most for {}", name)};
}

const char* unequal_rates(const Cell& cell) {
  return cell.rates_redrawn ? "heterogeneous rates (eta > 0)"
                            : "heterogeneous rates (eta > 0, one draw)";
}

// Add a row at the end. Away from its default, it becomes part of `cell_key` by itself.
constexpr auto grid_rows = std::to_array<Parameter>({
    {.name = "network",
     .long_name = "network",
     .member = *[](Cell& c) -> Member { return &c.label; },
     .always_shown = true,
     .since = v1_0},
    {.name = "M",
     .long_name = "number of nodes",
     .member = *[](Cell& c) -> Member { return &c.M; },
     .domain = sizes,
     .if_missing = "the number of nodes",
     .always_shown = true,
     .column_width = 10,
     .since = v1_0},
    {.name = "p",
     .long_name = "rate of external adoption",
     .member = *[](Cell& c) -> Member { return &c.rates.p; },
     .domain = any_rate,
     .if_missing = "the rate of external influence",
     .always_shown = true,
     .since = v1_0},
    {.name = "q",
     .long_name = "rate of internal adoption",
     .member = *[](Cell& c) -> Member { return &c.rates.q; },
     .domain = any_rate,
     .if_missing = "the rate of internal influence",
     .always_shown = true,
     .since = v1_0},
    {.name = "r",
     .long_name = "rate of recovery",
     .member = *[](Cell& c) -> Member { return &c.rates.r; },
     .domain = any_rate,
     .always_shown = true,
     .since = v1_0},
    {.name = "r_nl",
     .long_name = "rate of nonlinear recovery",
     .member = *[](Cell& c) -> Member { return &c.rates.r_nl; },
     .domain = any_rate,
     .as_reason = [](const Cell&) { return "nonlinear recovery (r_nl > 0)"; },
     .since = v1_0},
    {.name = "eta",
     .long_name = "level of heterogeneity",
     .member = *[](Cell& c) -> Member { return &c.heterogeneity.eta; },
     .domain = spreads,
     .as_reason = unequal_rates,
     .column_width = 6,
     .since = v1_0},
    {.name = "initial",
     .long_name = "number of nodes that are contagious at t = 0",
     .member = *[](Cell& c) -> Member { return &c.initial; },
     .domain = some_nodes,
     .as_reason = [](const Cell&) { return "initial adopters"; },
     .since = v1_1},
    {.name = "seeding",
     .long_name = "how the initial adopters are chosen",
     .member = *[](Cell& c) -> Member { return byte_of(c.seeding); },
     .words = seeding_names,
     .matters = [](const Cell& c) { return c.initial > 0 && c.initial != c.M; },
     .matters_if = "initial is above 0 and below M",
     .since = v1_1},
    {.name = "influence",
     .long_name = "whether the fraction or the count of contagious neighbours sets the rate",
     .member = *[](Cell& c) -> Member { return byte_of(c.influence); },
     .words = influence_names,
     .as_reason = [](const Cell&) { return "influence by count"; },
     .matters = [](const Cell& c) { return c.rates.q > 0 || c.rates.r_nl > 0; },
     .matters_if = "q or r_nl is above 0",
     .since = v1_1},
    {.name = "distribution",
     .long_name = "distribution of heterogeneous rates",
     .member = *[](Cell& c) -> Member { return byte_of(c.heterogeneity.distribution); },
     .words = distribution_names,
     .matters = [](const Cell& c) { return c.heterogeneity.eta > 0; },
     .matters_if = "eta is above 0",
     .column_width = 12,
     .since = v1_1,
     .was_shared = true},
    {.name = "coupling",
     .long_name = "how a node's factors of p and q depend on each other",
     .member = *[](Cell& c) -> Member { return byte_of(c.coupling); },
     .words = coupling_names,
     .matters = [](const Cell& c) { return c.can_couple(); },
     .matters_if = "eta, p and q are all above 0",
     .column_width = 11,
     .since = v1_1},
    {.name = "campaign",
     .long_name = "factors on p and q that change in time",
     .member = *[](Cell& c) -> Member { return &c.campaign; },
     .default_label = "none",
     .as_reason = [](const Cell&) { return "a campaign"; },
     .matters = [](const Cell& c) { return !c.campaign.parts || c.has_campaign(); },
     .matters_if = "a rate that it multiplies is above 0",
     .since = v1_2},
    {.name = "spell",
     .long_name = "law of how long an adopter is contagious",
     .member = *[](Cell& c) -> Member { return &c.spell; },
     .default_label = "exponential",
     .as_reason = [](const Cell&) { return "spells that are not exponential"; },
     .matters = [](const Cell& c) { return c.rates.r > 0; },
     .matters_if = "r is above 0",
     .since = v1_2},
    {.name = "population",
     .long_name = "segments of consumers, with factors on their rates",
     .member = *[](Cell& c) -> Member { return &c.population; },
     .default_label = "equal",
     .as_reason = [](const Cell&) { return "segments"; },
     .since = v1_2},
    {.name = "adopters",
     .long_name = "initial adopters that are named",
     .member = *[](Cell& c) -> Member { return &c.adopters; },
     .default_label = "none",
     .since = v1_2},
});

constexpr Parameter detail(const char* name, const char* long_name, Member (&member)(Cell&),
                           Release since = v1_0, Choices words = {}) {
  return {.name = name, .long_name = long_name, .member = member, .words = words, .since = since};
}

constexpr auto detail_rows = std::to_array<Parameter>({
    detail(
        "network_definition", "type and options of the network",
        *[](Cell& c) -> Member { return &c.network; }),
    detail(
        "network_redrawn", "1 if drawn afresh for each 16 replicas",
        *[](Cell& c) -> Member { return &c.network_redrawn; }),
    detail(
        "weighted", "1 if the network is weighted", *[](Cell& c) -> Member { return &c.weighted; }),
    detail(
        "own_rates", "1 if a table gives rates node by node",
        *[](Cell& c) -> Member { return &c.own_rates; }),
    detail(
        "rates_redrawn", "1 if rates are drawn afresh for each replica",
        *[](Cell& c) -> Member { return &c.rates_redrawn; }),
    detail(
        "eta_in_p", "1 if heterogeneity applies to p",
        *[](Cell& c) -> Member { return &c.heterogeneity.in_p; }),
    detail(
        "eta_in_q", "1 if heterogeneity applies to q",
        *[](Cell& c) -> Member { return &c.heterogeneity.in_q; }),
    detail(
        "eta_in_r", "1 if heterogeneity applies to r",
        *[](Cell& c) -> Member { return &c.heterogeneity.in_r; }),
    detail(
        "all_influenced", "1 if it is known that somebody influences each node",
        *[](Cell& c) -> Member { return &c.all_influenced; }, v1_1),
    detail(
        "sampling", "independent or stratified",
        *[](Cell& c) -> Member { return byte_of(c.sampling); }, v1_1, sampling_names),
    detail(
        "mean_p_factor", "mean of p with the segments' factors, over that without",
        *[](Cell& c) -> Member { return &c.mean_factors.p; }, v1_2),
    detail(
        "mean_q_factor", "mean of q with the segments' factors, over that without",
        *[](Cell& c) -> Member { return &c.mean_factors.q; }, v1_2),
    detail(
        "mean_r_factor", "mean of r with the segments' factors, over that without",
        *[](Cell& c) -> Member { return &c.mean_factors.r; }, v1_2),
    detail(
        "segment_table", "checksum of the segments of the nodes, where a table gives them",
        *[](Cell& c) -> Member { return &c.segment_table; }, v1_2),
    detail(
        "adopter_nodes", "checksum of the nodes that adopters names",
        *[](Cell& c) -> Member { return &c.adopter_nodes; }, v1_2),
    detail(
        "deadline", "time at which the best seeding wants the most adopters; else 0",
        *[](Cell& c) -> Member { return &c.deadline; }, v1_2),
});

}  // namespace

std::span<const Parameter> parameters() { return grid_rows; }
std::span<const Parameter> cell_details() { return detail_rows; }

Value Parameter::of(const Cell& cell) const {
  const Member place = member(const_cast<Cell&>(cell));  // and only read
  if (const auto* flag = std::get_if<bool*>(&place)) return **flag;
  if (const auto* count = std::get_if<std::uint32_t*>(&place)) return std::int64_t{**count};
  if (const auto* number = std::get_if<double*>(&place)) return **number;
  if (const auto* text = std::get_if<std::string*>(&place)) return **text;
  if (const NamedValue* value = named_in(cell))
    return value->parts ? value->parts->label : std::string(default_label);
  return std::string(words[*std::get<std::uint8_t*>(place)]);
}

const NamedValue* Parameter::named_in(const Cell& cell) const {
  return is_named() ? std::get<NamedValue*>(member(const_cast<Cell&>(cell))) : nullptr;
}

bool Parameter::is_default(const Cell& cell) const {
  if (const NamedValue* value = named_in(cell)) return !value->parts || !matters_to(cell);
  return !matters_to(cell) || of(cell) == of(Cell{});
}

bool Parameter::varies_in(std::span<const Cell> cells) const {
  std::optional<Value> seen;
  return std::any_of(cells.begin(), cells.end(), [&](const Cell& cell) {
    if (!matters_to(cell)) return false;
    if (!seen) seen = of(cell);
    return seen != of(cell);
  });
}

bool Parameter::is_in_use(std::span<const Cell> cells) const {
  return always_shown || !std::all_of(cells.begin(), cells.end(),
                                      [&](const Cell& cell) { return is_default(cell); });
}

void Parameter::set(Cell& cell, double number) const {
  const Member place = member(cell);
  if (const auto* flag = std::get_if<bool*>(&place)) **flag = number != 0;
  if (const auto* count = std::get_if<std::uint32_t*>(&place)) **count = nodes_for(number, cell.M);
  if (const auto* real = std::get_if<double*>(&place)) **real = number;
  if (const auto* word = std::get_if<std::uint8_t*>(&place)) **word = std::lround(number);
}

bool Parameter::set(Cell& cell, const std::string& text) const {
  const auto found = std::find(words.begin(), words.end(), text);
  if (words.empty()) *std::get<std::string*>(member(cell)) = text;
  if (found != words.end()) set(cell, static_cast<double>(found - words.begin()));
  return words.empty() || found != words.end();
}

void Parameter::set(Cell& cell, const NamedValue& value) const {
  *std::get<NamedValue*>(member(cell)) = value;
}

std::size_t definition_bytes(const Cell& cell) {
  std::size_t bytes = 0;
  for (const Parameter& parameter : parameters()) {
    const NamedValue* value = parameter.named_in(cell);
    if (value != nullptr && value->parts) bytes += value->parts->definition.size();
  }
  return bytes;
}

std::uint32_t nodes_for(double number, std::uint32_t M) {
  return std::llround(number > 0 && number < 1 ? std::max(number * M, 1.0) : number);
}

std::string text_of(const Value& value, int digits) {
  if (const auto* number = std::get_if<double>(&value))
    return fmt::format("{:.{}g}", *number, digits);
  return std::visit([](const auto& exact) { return fmt::format("{}", exact); }, value);
}

void require_within(const Domain& domain, std::string_view name, double value) {
  const bool is_of_scales = domain.most == largest_scale;
  if (is_of_scales ? is_scale(value) : domain.spans(value)) return;
  const std::string expected =
      is_of_scales ? fmt::format("0 or a number from {:g} to {:g}", smallest_scale, largest_scale)
                   : fmt::format("{:g} to {:g} ({})", domain.least, domain.most, domain.reason);
  throw InputError(fmt::format("{}: expected {}, not {}", name, expected, value));
}

void check_times(std::string_view name, const std::vector<double>& times) {
  for (const double time : times) require_within(scales, "a time", time);
  if (times.empty() ||
      std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()) != times.end()) {
    throw InputError(std::string(name) + ": expected one or more, increasing");
  }
}

void check_coupling(const Cell& cell) {
  const Heterogeneity& spread = cell.heterogeneity;
  if (cell.coupling == Coupling::independent) return;
  if (!spread.in_p || !spread.in_q) {
    throw KeyError(
        "coupling",
        "it ties a node's factor of q to that of p; expected both among the rates that vary");
  }
  if (cell.coupling == Coupling::opposed && !is_symmetric(spread.distribution)) {
    throw KeyError(
        "coupling",
        fmt::format(
            "opposed gives q 2 minus the factor of p, and a {} factor can be above 2; expected "
            "the distribution uniform or two-point",
            distribution_names.at(static_cast<std::size_t>(spread.distribution))));
  }
}

void check_factors(const Cell& cell, const std::array<RateExtremes, 3>& rates) {
  const auto check = [](std::string_view key, char name, double rate, double factor) {
    // A product that is typed as the limit may round past it.
    if (factor == 1 || is_scale(rate * factor * (1 - 1e-6)) || is_scale(rate * factor * (1 + 1e-6)))
      return;
    throw KeyError(key,
                   fmt::format("the factor {:g} takes {} from {:g} to {:g}; expected 0, or a "
                               "rate from {:g} to {:g}",
                               factor, name, rate, rate * factor, smallest_scale, largest_scale));
  };
  const std::array in_time = {cell.timetable().p_range(), cell.timetable().q_range(),
                              FactorRange{}};
  for (std::size_t n = 0; n < rates.size(); ++n) {
    const auto check_both = [&, name = "pqr"[n]](double of_segment) {
      for (const double rate : rates[n]) {
        check("population", name, rate, of_segment);
        for (const double factor : {in_time[n].least_above_0, in_time[n].most})
          check("campaign", name, rate * of_segment, factor);
      }
    };
    if (!cell.has_segments()) check_both(1);
    for (const Segment& segment : cell.segments()) check_both(segment.*segment_factors[n].second);
  }
}

void set_mixture(Cell& cell, Named<Population> population) {
  cell.population = std::move(population);
  if (cell.has_segments() && !cell.has_random_segments())
    throw InputError("population: expected the placement random, since no other has exact curves");
  cell.mean_factors = mean_factors_of(mixture_of(cell.population.content()));
}

void check_parameters(const Cell& cell) {
  for (const Parameter& parameter : parameters()) {
    const Value value = parameter.of(cell);
    if (const auto* number = std::get_if<double>(&value))
      require_within(parameter.domain(cell), parameter.name, *number);
  }
  try {
    check_coupling(cell);
    const auto& [p, q, r, r_nl] = cell.rates;
    check_factors(cell, {{{p, p}, {q, q}, {r, r}}});
  } catch (const KeyError& error) {
    throw InputError(fmt::format("{}: {}", error.key, error.what()));
  }
}

}  // namespace bassir
