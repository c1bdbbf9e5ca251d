#pragma once

#include <string_view>

namespace bassir {

/// The layout of the result file.
inline constexpr int format_version = 1;
/// Rises with every change that alters the numbers for a seed. A result names the earliest version
/// that gives its numbers: see `stream_of`.
inline constexpr int stream_version = 2;

std::string_view program_version();
std::string_view program_commit();

}  // namespace bassir
