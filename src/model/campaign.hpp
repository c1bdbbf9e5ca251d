#pragma once

#include <limits>
#include <span>
#include <vector>

#include "bassir/model.hpp"
#include "model/named.hpp"

namespace bassir {

inline constexpr std::size_t max_campaign_times = 1000;  ///< of one factor

/// A stretch of time in which a campaign's factors are constant.
struct Period {
  double start = 0;
  double end = std::numeric_limits<double>::infinity();
  double p = 1;  ///< the factors on the rates of these names
  double q = 1;
  double P = 0;  ///< their integrals up to the start
  double Q = 0;

  double P_after(double elapsed) const { return P + p * elapsed; }
};

struct FactorRange {
  double least = 1;
  double least_above_0 = 1;  ///< 0 if there is none
  double most = 1;
};

/// A function made of straight pieces. From `from[n]` on, it is to[n] + (x - from[n]) slope[n].
struct TimeMap {
  std::vector<float> from, to, slope;
};

/// A campaign, laid out for those who run it. Each list of periods covers all times from 0 on.
class Timetable {
 public:
  Timetable() : Timetable(Campaign{}) {}
  explicit Timetable(const Campaign& campaign);

  std::span<const Period> periods() const { return periods_; }
  /// Those of one factor, as if the other stayed at 1.
  std::span<const Period> periods_of_p() const { return of_p_; }
  std::span<const Period> periods_of_q() const { return of_q_; }
  const Period& at(double t) const;

  double P(double t) const { return at(t).P_after(t - at(t).start); }
  double Q(double t) const { return at(t).Q + at(t).q * (t - at(t).start); }
  /// The inverse of P. It takes a clock X_j of constant advertising to that of the campaign.
  const TimeMap& advertising_map() const { return advertising_map_; }

  const FactorRange& p_range() const { return p_range_; }
  const FactorRange& q_range() const { return q_range_; }
  bool changes_p() const { return p_range_.least != 1 || p_range_.most != 1; }
  bool changes_q() const { return q_range_.least != 1 || q_range_.most != 1; }
  bool changes_any() const { return changes_p() || changes_q(); }

 private:
  std::vector<Period> periods_, of_p_, of_q_;
  FactorRange p_range_, q_range_;
  TimeMap advertising_map_;
};

/// As a cell holds it. Throws `InputError` on a time or a factor that is out of range.
Named<Timetable> named(const Campaign& campaign, std::string label);

}  // namespace bassir
