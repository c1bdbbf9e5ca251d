#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

namespace bassir {

/// A packed file may unpack to this many times its size, or to `unpack_allowance` if that is more.
/// Edge lists shrink about fourfold; the allowance is for matrices that are nearly all zeros.
inline constexpr std::uint64_t max_unpack_ratio = 100;
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
inline constexpr std::uint64_t unpack_allowance = 1 << 20;  // or a fuzzer would do little else
#else
inline constexpr std::uint64_t unpack_allowance = std::uint64_t{512} << 20;
#endif

inline std::uint64_t unpack_limit(std::uint64_t packed_bytes, std::uint64_t max_bytes) {
  return std::min(max_bytes, std::max(unpack_allowance, max_unpack_ratio * packed_bytes));
}

/// Throws `InputError` if a file of this `kind` unpacks to more than `unpack_limit`.
void check_unpacked_size(std::string_view name, std::string_view kind, std::uint64_t size,
                         std::uint64_t packed_bytes, std::uint64_t max_bytes);

/// Deflated data without a wrapper, as far as they are sound. The stated `size` may be false, so
/// the text grows only as it arrives, and not far beyond that.
std::string inflate_raw(std::string_view packed, std::uint64_t size);

bool is_gzip(std::string_view bytes);

/// All members of the file, joined. Throws `InputError` if it is damaged or past a limit.
std::string gunzip(std::string_view name, std::string_view packed, std::uint64_t max_bytes);

}  // namespace bassir
