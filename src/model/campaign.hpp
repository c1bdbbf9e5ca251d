#pragma once

#include <algorithm>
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

/// An increasing function made of straight pieces.
class TimeMap {
 public:
  /// From `from` on, the function is to + (x - from) slope.
  struct Piece {
    float from, to, slope;
  };

  /// The first starts from 0.
  explicit TimeMap(std::vector<Piece> pieces);

  std::span<const Piece> pieces() const { return std::span(pieces_).first(pieces_.size() - 1); }

  float operator()(float x) const {
    const Piece* piece = &pieces_[hints_[hint_for(x)]];
    while (piece[1].from <= x) ++piece;
    return piece->to + (x - piece->from) * piece->slope;
  }

 private:
  std::size_t hint_for(float x) const {
    return static_cast<std::int32_t>(std::min(last_hint_, x * hints_per_x_));
  }

  std::vector<Piece> pieces_;         ///< and then one that no x reaches
  std::vector<std::uint16_t> hints_;  ///< where to start looking, for evenly spaced x
  float last_hint_;
  float hints_per_x_;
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

  /// The integrals of the factors up to t.
  double P(double t) const;
  double Q(double t) const;
  /// The inverse of P. It takes a clock X_j of constant advertising to that of the campaign.
  const TimeMap& advertising_map() const { return advertising_map_; }

  const FactorRange& p_range() const { return p_range_; }
  const FactorRange& q_range() const { return q_range_; }
  bool changes_p() const { return p_range_.least != 1 || p_range_.most != 1; }
  bool changes_q() const { return q_range_.least != 1 || q_range_.most != 1; }

 private:
  const Period& at(double t) const;

  std::vector<Period> periods_, of_p_, of_q_;
  FactorRange p_range_, q_range_;
  TimeMap advertising_map_;
};

/// As a cell holds it. Throws `InputError` on a time or a factor that is out of range.
Named<Timetable> named(const Campaign& campaign, std::string label);

}  // namespace bassir
