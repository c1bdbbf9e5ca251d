#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "experiment/field.hpp"
#include "experiment/notes.hpp"

namespace bassir {

// Both keep their ends and round the rest to 12 significant digits. They use only operations that
// IEEE 754 defines to the bit, so they give the same numbers on every machine. `count` is 2 or
// more.
std::vector<double> linspace(double from, double to, std::uint64_t count);
std::vector<double> logspace(double from, double to, std::uint64_t count);

/// A number, a range, or a list of numbers and ranges. Repeats stay.
std::vector<double> read_series(const Field& field, const Domain& domain);

/// A series of times, sorted and each once.
std::vector<double> read_times(const Field& field, Notes& notes);

/// Says why the results will not have one entry for each of the field's values, in their order.
void note_misalignment(const Field& field, std::string_view cause, Notes& notes);

/// As a YAML list that reads back to the same numbers.
std::string spell_series(const std::vector<double>& values);

}  // namespace bassir
