#pragma once

#include <cstdint>

namespace bassir {

inline constexpr std::uint64_t max_table_line_bytes = std::uint64_t{16} << 20;
inline constexpr std::size_t max_columns = 100'000;
inline constexpr std::size_t max_label_bytes = 4096;
inline constexpr std::size_t max_title_lines = 20;
inline constexpr std::size_t max_file_nesting = 64;
inline constexpr std::uint64_t max_sheet_rows = 1 << 20;  ///< as in Excel

/// How many answers to a question are tried, and how many bytes are read again for them.
inline constexpr std::uint64_t max_trials = 100;
inline constexpr std::uint64_t max_trial_bytes = std::uint64_t{1} << 30;

/// A file may declare this many more nodes than it has bytes, which keeps memory linear in its
/// size.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
inline constexpr std::uint64_t max_unlisted_nodes = 1000;  // or a fuzzer would do little else
#else
inline constexpr std::uint64_t max_unlisted_nodes = 10'000'000;
#endif

}  // namespace bassir
