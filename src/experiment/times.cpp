#include "experiment/times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "experiment/limits.hpp"
#include "experiment/numerals.hpp"
#include "experiment/series.hpp"
#include "text/words.hpp"
#include "theory/curves.hpp"

namespace bassir {
namespace {

constexpr double default_level = 0.99;

bool can_sample(double end, std::uint64_t count) {
  return end <= largest_scale && end / static_cast<double>(count - 1) >= smallest_scale;
}

double default_end(const Cell& cell, std::uint64_t count, const Field& grid) {
  const Rates rates = cell.mean_rates();
  const double end = time_to_reach(default_level, rates, cell.campaign_in_effect());
  if (can_sample(end, count)) return rounded_up(end);
  grid.fail(fmt::format(
      "with p = {:g} and q = {:g}{}, the lower bound {}, so there is no default end; expected a "
      "key such as time: {{end: 200}}",
      rates.p, rates.q,
      cell.has_campaign() ? " under the campaign " + in_quotes(cell.campaign.parts->label) : "",
      rates.p * cell.timetable().periods().back().p == 0
          ? "need never reach 0.99"
          : "reaches 0.99 outside the limits on times"));
}

}  // namespace

SampleTimes::SampleTimes(const std::optional<Field>& field, Notes& notes) {
  if (field && (field->is_list() || field->find("linspace") || field->find("logspace"))) {
    read_list(*field, notes);
    return;
  }
  if (field) read_span(*field);
  spelled_ = fmt::format("{{end: {}, points: {}}}",
                         fixed_.empty() ? "auto" : fmt::format("{}", fixed_.back()), count_);
}

void SampleTimes::read_list(const Field& field, Notes& notes) {
  fixed_ = read_times(field, notes);
  if (fixed_.back() == 0) field.fail("expected at least one time above 0");
  count_ = fixed_.size();
  spelled_ = spell_series(fixed_);
}

void SampleTimes::read_span(const Field& field) {
  if (!field.is_map()) field.expected("a map such as {end: 200, points: 201}, or a list of times");
  field.allow_keys(std::array<std::string_view, 4>{"end", "points", "linspace", "logspace"});
  if (const auto points = field.find("points")) {
    count_ = points->count(2, limits::values, "the limit");
  }
  const auto end = field.find("end");
  if (!end || end->is("auto")) return;
  const double last = end->number(scales);
  if (!can_sample(last, count_)) {
    end->expected(fmt::format("a time above 0, with points at least {:g} apart", smallest_scale));
  }
  fixed_ = linspace(0, last, count_);
}

void SampleTimes::check(const Cell& cell, const Field& grid) {
  const Rates rates = cell.mean_rates();
  // The bound lies between the curves of constant rates p and p + q, which need 4.6 over the rate.
  const bool is_safe = rates.p > 0 && can_sample(10 / rates.p, count_) &&
                       can_sample(4 / (rates.p + rates.q), count_);
  if (!is_safe || cell.has_campaign()) of(cell, grid);
}

const std::vector<double>& SampleTimes::of(const Cell& cell, const Field& grid) {
  if (!fixed_.empty()) return fixed_;
  Rates linear = cell.mean_rates();
  linear.r_nl = 0;
  const auto [end, is_new] = ends_.try_emplace({linear, cell.campaign_in_effect()});
  if (is_new) end->second = default_end(cell, count_, grid);
  std::vector<double>& times = by_end_[end->second];
  if (times.empty()) times = linspace(0, end->second, count_);
  return times;
}

}  // namespace bassir
