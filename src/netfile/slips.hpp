#pragma once

#include "netfile/input.hpp"
#include "netfile/labels.hpp"

namespace bassir {

/// The label without what a reader's eye passes over: case, accents, spaces and leading zeros.
std::string folded(std::string_view label);

/// Warns, with their lines, of labels that look like slips of the keys or of an export.
void warn_of_slips(const Input& input, const Labels& labels);

}  // namespace bassir
