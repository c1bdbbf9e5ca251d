#pragma once

#include <cstdint>
#include <string_view>

namespace bassir {

/// The layout of the result file. A result names the earliest that suits it: see `format_of`.
inline constexpr int format_version = 4;
/// Rises with every change that alters the numbers for a seed. A result names the earliest version
/// that gives its numbers: see `stream_of`.
inline constexpr int stream_version = 2;

/// When a key, a dataset or a column came. Earlier files lack it, and in a CSV it follows earlier
/// ones. A new row of any table is of the `next` release, whose format is one higher.
enum class Release : std::uint8_t { v1_0, v1_1, v1_2, next };

std::string_view program_version();
std::string_view program_commit();

}  // namespace bassir
