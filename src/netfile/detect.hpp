#pragma once

#include <optional>

#include "netfile/input.hpp"

namespace bassir {

/// The format that the text announces; nothing for an edge list or a matrix, which do not. Throws
/// for formats that are known but not read, lest they pass for an edge list.
std::optional<FileFormat> announced_format(const Input& input);

/// Throws if an option is set that the format has no use for.
void check_options_apply(const Input& input, FileFormat format);

}  // namespace bassir
