#pragma once

#include <optional>

#include "netfile/graph/listing.hpp"

namespace bassir {

/// Reads a file of rows and columns as the format that is `known`, or else as the one that its
/// layout shows. Returns that format.
FileFormat read_table(const Input& input, std::optional<FileFormat> known, Listing& listing);

}  // namespace bassir
