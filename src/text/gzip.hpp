#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace bassir {

/// A gzip file may unpack to this many times its size, or to `gzip_allowance` if that is more.
/// Edge lists shrink about fourfold; the allowance is for matrices that are nearly all zeros.
inline constexpr std::uint64_t max_gzip_ratio = 100;
inline constexpr std::uint64_t gzip_allowance = std::uint64_t{512} << 20;

bool is_gzip(std::string_view bytes);

/// All members of the file, joined. Throws `InputError` if it is damaged or past a limit.
std::string gunzip(std::string_view name, std::string_view packed, std::uint64_t max_bytes);

}  // namespace bassir
