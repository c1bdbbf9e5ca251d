#include "engine/fine_campaign.hpp"

#include <algorithm>
#include <cmath>

#include "observers/sample_counter.hpp"
#include "random/variates.hpp"

namespace bassir {

FineTime advertised_at(const Timetable& timetable, float X) {
  const std::span periods = timetable.periods_of_p();
  const Period& period = std::partition_point(periods.begin(), periods.end(),
                                              [X](const Period& own) { return own.P <= X; })[-1];
  if (period.p == 0) return FineTime(period.end);
  const auto delay = static_cast<float>(std::min((X - period.P) / period.p, 2 * largest_scale));
  return std::min(FineTime(period.start) + delay, FineTime(period.end));
}

FaithfulRounding::FaithfulRounding(const Cell& cell) {
  const SampleCounter samples(cell, InstructionSet::scalar, nullptr);
  for (const double time : cell.recorded_times()) {
    times_.emplace_back(time);
    cuts_.push_back(samples.cut_at(time));
  }
}

float FaithfulRounding::operator()(FineTime exact, float rounded) const {
  const std::size_t next = std::lower_bound(times_.begin(), times_.end(), exact) - times_.begin();
  if (next > 0) rounded = std::max(rounded, std::nextafter(cuts_[next - 1], never));
  return next < cuts_.size() ? std::min(rounded, cuts_[next]) : rounded;
}

}  // namespace bassir
