#pragma once

#include <string>

#include "stats/estimates.hpp"
#include "verdict/verdict.hpp"

namespace bassir {

/// A row for each cell, then the findings in words.
std::string report_as_table(const Evidence& evidence, const Report& report);

std::string report_as_json(const Evidence& evidence, const Report& report);

/// What the brief view needs beside the verdicts.
struct Occasion {
  std::string file;         ///< as the next command should name it
  bool is_partial = false;  ///< unfinished, or one shard
  bool colour = false;
};

/// At most 100 columns and 50 lines, for any grid.
std::string report_in_brief(const Evidence& evidence, const Report& report,
                            const Occasion& occasion);

// Parts of those.

/// Whether interpolation is most of the error. Its entry then has a star.
bool is_coarse(const HalfLife& half_life);
std::string half_life_entry(const HalfLife& half_life);

/// What follows the table: violations, extrapolations, exponents and the conclusion, in words.
std::string findings_in_words(const Evidence& evidence, const Report& report);

/// Some sentences on one line, like the next.
std::string proven_in_words(const Report& report);
std::string conjecture_in_words(const Report& report);

/// Of `seeding: best`, with as many of the nodes as fit the columns.
std::string best_nodes_entry(const BestNodes& best, std::size_t columns);
/// Rounded down.
std::string guarantee_entry(const BestNodes& best);
inline constexpr std::string_view about_guarantees =
    "With 99% confidence, each gain is at least that part of the best.";

/// Empty unless some cell's errors rest on few outbreaks.
std::string outbreaks_in_words(const Report& report);

/// Each reason with its number of cells, as in "weighted links (2 cells); ...".
std::string reasons_in_words(const Report& report, std::vector<std::string> CellVerdict::*reasons);

inline constexpr std::string_view advice_on_sizes =
    "It is about large M: run three or more sizes to rule out an effect of finite size.";
inline constexpr std::string_view advice_on_times =
    "*: the sample times are too far apart for this t_half; add more.";
inline constexpr std::string_view advice_on_replicas =
    "A verdict needs error bars: 2 replicas, or 17 where the network is redrawn or the sampling "
    "stratified.";

}  // namespace bassir
