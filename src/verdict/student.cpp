#include "verdict/student.hpp"

#include <boost/math/distributions/students_t.hpp>

namespace bassir {

double StudentThresholds::at(std::uint64_t degrees_of_freedom) {
  namespace policies = boost::math::policies;
  using Policy = policies::policy<policies::promote_double<false>,
                                  policies::overflow_error<policies::ignore_error>>;
  const auto [entry, is_new] = known_.emplace(degrees_of_freedom, 0);
  if (is_new) {
    const boost::math::students_t_distribution<double, Policy> student(
        static_cast<double>(degrees_of_freedom));
    entry->second = quantile(complement(student, level_ / 2));
  }
  return entry->second;
}

}  // namespace bassir
