#pragma once

#include <optional>

#include "netfile/input/input.hpp"

namespace bassir {

/// The format that the text announces; nothing for an edge list or a matrix, which do not. Throws
/// for formats that are known but not read, lest they pass for an edge list.
std::optional<FileFormat> announced_format(const Input& input);

}  // namespace bassir
