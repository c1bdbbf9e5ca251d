#pragma once

#include <string_view>

#include "netfile/graph/listing.hpp"

namespace bassir {

/// Whether surveys write this for nobody or no answer, beside NA.
bool may_be_code(std::string_view label);

/// Whether the cell has the code that `missing` gives. A negative one stands for all negative ones.
bool has_missing_code(const FileOptions& options, std::string_view cell);

[[noreturn]] void ask_about_code(const Input& input, std::uint64_t line, std::string_view label);

/// Asks if a node of an edge list, which names nobody in turn, looks like such a code.
void check_for_nobody(const Input& input, const Listing& listing);

}  // namespace bassir
