#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "base/version.hpp"
#include "model/cell.hpp"

namespace bassir {

using Choices = std::span<const std::string_view>;

/// What a cell has under one name, in a file or a report.
using Value = std::variant<bool, std::int64_t, double, std::string>;

/// For people, with at most so many digits after rounding.
std::string text_of(const Value& value, int digits);

/// The numbers that a key takes.
struct Domain {
  double least = 0;
  double most = 0;
  bool whole = false;
  std::string reason = {};  ///< why `most` is the most

  bool spans(double value) const { return value >= least && value <= most; }
};

/// That of rates and times. They must also pass `is_scale`.
inline const Domain scales = {.least = 0, .most = largest_scale};

/// Throws `InputError`, which starts with `name`, unless the value is in the domain.
void require_within(const Domain& domain, std::string_view name, double value);

/// An enumerator, which users know by one of some words.
struct Choice {
  std::uint8_t* index;
  Choices words;
};

/// Where a cell keeps a value, and so of what kind it is.
using Member = std::variant<bool*, std::uint32_t*, double*, std::string*, Choice>;

/// One member of `Cell`. Its default is that of the member.
struct Parameter {
  std::string_view name;       ///< of its key, its dataset and its column
  std::string_view long_name;  ///< in the result file
  Member (&member)(Cell& cell);
  Domain (*domain)(const Cell& cell) = nullptr;  ///< of a number in the grid
  std::string_view if_missing = {};              ///< what the grid needs; empty if it has a default
  /// Why the conjecture does not cover a cell away from the default; null if it does.
  const char* (*not_covered)(const Cell& cell) = nullptr;
  bool always_shown = false;  ///< even where it has its default
  int column_width = 9;       ///< in `plan`
  Release since = Release::v1_1;

  Value of(const Cell& cell) const;
  bool is_default(const Cell& cell) const { return of(cell) == of(Cell{}); }
  Choices words() const;  ///< empty unless it is a `Choice`

  /// A `Choice` takes the position of its word.
  void set(Cell& cell, double number) const;
  /// False if it is none of the words.
  bool set(Cell& cell, const std::string& text) const;
};

/// The keys of the grid, in grid order: the last varies fastest. `network` and `M` come first.
std::span<const Parameter> parameters();

/// The rest of a cell, which follows from its network or from keys outside the grid.
std::span<const Parameter> cell_details();

/// Throws `InputError` unless each number is in its domain. With `as_options`, the message says
/// "--r-nl" for r_nl.
void check_parameters(const Cell& cell, bool as_options = false);

}  // namespace bassir
