#pragma once

#include "netfile/input/input.hpp"
#include "netfile/input/labels.hpp"

namespace bassir {

/// The label without what a reader's eye passes over: case, accents, spaces and leading zeros.
std::string folded(std::string_view label);

/// Warns, with their lines, of labels that look like typing errors or the faults of an export.
void warn_of_typos(const Input& input, const Labels& labels);

}  // namespace bassir
