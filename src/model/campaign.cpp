#include "model/campaign.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "base/spelling.hpp"
#include "model/parameters.hpp"

namespace bassir {
namespace {

std::vector<Period> periods_of(const Campaign& campaign) {
  std::set<double> times;
  for (const auto* factors : {&campaign.p_factor, &campaign.q_factor}) {
    for (const auto& step : *factors) times.insert(step.first);
  }
  std::vector<Period> periods(1);
  for (const double t : times) {
    Period& last = periods.back();
    Period next = last;
    if (campaign.p_factor.contains(t)) next.p = campaign.p_factor.at(t);
    if (campaign.q_factor.contains(t)) next.q = campaign.q_factor.at(t);
    if (t == 0) last = next;
    if (next.p == last.p && next.q == last.q) continue;
    next.start = last.end = t;
    next.P += last.p * (t - last.start);
    next.Q += last.q * (t - last.start);
    periods.push_back(next);
  }
  return periods;
}

FactorRange range_of(std::span<const Period> periods, double Period::*factor) {
  FactorRange range = {periods[0].*factor, 0, 0};
  for (const Period& period : periods) {
    const double value = period.*factor;
    range.least = std::min(range.least, value);
    range.most = std::max(range.most, value);
    if (value > 0 && (range.least_above_0 == 0 || value < range.least_above_0))
      range.least_above_0 = value;
  }
  return range;
}

TimeMap inverse_of_P(std::span<const Period> periods) {
  std::vector<TimeMap::Piece> pieces;
  for (const Period& period : periods) {
    // P passes over a pause at once. After the end of all advertising, the time is infinite.
    if (period.p == 0 && &period != &periods.back()) continue;
    pieces.push_back({static_cast<float>(period.P),
                      static_cast<float>(period.p > 0 ? period.start : period.end),
                      static_cast<float>(period.p > 0 ? 1 / period.p : 1)});
  }
  return TimeMap(pieces);
}

void check_factors(std::string_view name, const std::map<double, double>& factors) {
  if (factors.size() > max_campaign_times)
    throw InputError(fmt::format("{}: more than {} times, the limit", name, max_campaign_times));
  for (const auto& [time, factor] : factors) {
    require_within(scales, fmt::format("a time of {}", name), time);
    require_within(scales, name, factor);
  }
}

/// With only the times at which it changes.
void spell_factor(std::string_view name, std::span<const Period> periods, double Period::*factor,
                  std::vector<std::string>& entries) {
  std::vector<std::string> steps;
  for (const Period& period : periods.subspan(periods[0].*factor == 1 ? 1 : 0)) {
    // Adding 0 turns -0 into 0.
    steps.push_back(fmt::format("\"{}\": {}", shortest_decimal(period.start),
                                shortest_decimal(period.*factor + 0)));
  }
  if (!steps.empty())
    entries.push_back(fmt::format("\"{}\": {{{}}}", name, fmt::join(steps, ", ")));
}

}  // namespace

TimeMap::TimeMap(std::vector<Piece> pieces)
    : pieces_(std::move(pieces)),
      hints_(32 * pieces_.size()),
      last_hint_(static_cast<float>(hints_.size() - 1)),
      hints_per_x_(last_hint_ / std::max(pieces_.back().from, 1e-30F)) {
  for (std::size_t n = 0, hint = 0; hint < hints_.size(); ++hint) {
    while (n + 1 < pieces_.size() && hint_for(pieces_[n + 1].from) < hint) ++n;
    hints_[hint] = static_cast<std::uint16_t>(n);
  }
  pieces_.push_back({std::numeric_limits<float>::quiet_NaN(), 0, 0});
}

Timetable::Timetable(const Campaign& campaign)
    : periods_(periods_of(campaign)),
      of_p_(periods_of({.p_factor = campaign.p_factor})),
      of_q_(periods_of({.q_factor = campaign.q_factor})),
      p_range_(range_of(of_p_, &Period::p)),
      q_range_(range_of(of_q_, &Period::q)),
      advertising_map_(inverse_of_P(of_p_)) {}

const Period& Timetable::at(double t) const {
  return *std::partition_point(periods_.begin(), periods_.end() - 1,
                               [t](const Period& period) { return period.end <= t; });
}

double Timetable::P(double t) const {
  const Period& period = at(t);
  return period.P_after(t - period.start);
}

double Timetable::Q(double t) const {
  const Period& period = at(t);
  return period.Q + period.q * (t - period.start);
}

Named<Timetable> named(const Campaign& campaign, std::string label) {
  check_factors("p_factor", campaign.p_factor);
  check_factors("q_factor", campaign.q_factor);
  const Timetable timetable(campaign);
  std::vector<std::string> entries;
  spell_factor("p_factor", timetable.periods_of_p(), &Period::p, entries);
  spell_factor("q_factor", timetable.periods_of_q(), &Period::q, entries);
  return {NamedValue::of("campaign", std::move(label),
                         entries.empty() ? "" : fmt::format("{{{}}}", fmt::join(entries, ", ")),
                         timetable)};
}

}  // namespace bassir
