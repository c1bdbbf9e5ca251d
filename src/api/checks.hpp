#pragma once

#include <string_view>
#include <vector>

#include "model/rates.hpp"

// Each throws `InputError` on a value that an experiment file could not hold either.

namespace bassir::api {

void check_scale(std::string_view name, double value);

void check_model(const Rates& rates, const Heterogeneity& heterogeneity,
                 const std::vector<double>& times);

}  // namespace bassir::api
