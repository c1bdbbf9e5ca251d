#pragma once

#include <cstdint>
#include <map>

namespace bassir {

/// Student's two-sided thresholds at one level, remembered by their degrees of freedom.
class StudentThresholds {
 public:
  explicit StudentThresholds(double level) : level_(level) {}

  /// The number of standard errors that chance exceeds, either way, with that probability.
  double at(std::uint64_t degrees_of_freedom);

 private:
  double level_;
  std::map<std::uint64_t, double> known_;
};

}  // namespace bassir
