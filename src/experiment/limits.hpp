#pragma once

#include <cstdint>

/// What an experiment file may hold. docs/reference/experiment.md states each figure.
namespace bassir::limits {

inline constexpr std::uint64_t file_bytes = std::uint64_t{4} << 20;
inline constexpr std::uint64_t line_bytes = std::uint64_t{1} << 20;
inline constexpr std::uint64_t nesting = 32;
inline constexpr std::uint64_t expanded_bytes = std::uint64_t{16} << 20;  ///< aliases written out
inline constexpr std::uint64_t text_bytes = 1000;                         ///< a name or a path
inline constexpr std::uint64_t values = 100'000;  ///< of one grid key, and sample times
inline constexpr std::uint64_t cells = 1'000'000;
inline constexpr std::uint64_t samples = 50'000'000;  ///< cells x times, also x keep or x nodes
inline constexpr std::uint64_t definition_bytes = 200'000'000;  ///< of all cells' named values
inline constexpr std::uint64_t keep = 10'000;

}  // namespace bassir::limits
