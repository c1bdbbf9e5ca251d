#pragma once

#include <string>

#include "experiment/cells.hpp"
#include "experiment/experiment.hpp"
#include "experiment/field.hpp"

namespace bassir {

/// Reads `seed`, `replicas` and `precision`.
Settings read_settings(const Field& root);

/// Reads `heterogeneity`, `resample`, `sampling`, `deadline` and the keys of the observers.
Common read_common(const Field& root, const Settings& settings, Notes& notes);

/// Those keys, as lines of YAML.
std::string spell_settings(const Settings& settings, const Common& common);

}  // namespace bassir
