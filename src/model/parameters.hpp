#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "base/error.hpp"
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
  std::string reason = {};   ///< why `most` is the most
  bool or_fraction = false;  ///< a whole number of nodes may also be given as a fraction of M

  bool spans(double value) const { return value >= least && value <= most; }
};

/// From 1 up a count. Below 1 a fraction of M, which is rounded, but not down to no node.
std::uint32_t nodes_for(double number, std::uint32_t M);

/// That of rates and times. They must also pass `is_scale`.
inline const Domain scales = {.least = 0, .most = largest_scale};

/// Throws `InputError`, which starts with `name`, unless the value is in the domain.
void require_within(const Domain& domain, std::string_view name, double value);

/// Where a cell keeps a value, and so of what kind it is. A byte is an enumerator.
using Member =
    std::variant<bool*, std::uint32_t*, double*, std::string*, std::uint8_t*, NamedValue*>;

/// One member of `Cell`. Its default is that of the member.
struct Parameter {
  std::string_view name;       ///< of its key, its dataset and its column
  std::string_view long_name;  ///< in the result file
  Member (&member)(Cell& cell);
  Choices words = {};                            ///< by which users know an enumerator
  Domain (*domain)(const Cell& cell) = nullptr;  ///< of a number in the grid
  std::string_view default_label = {};           ///< of a `NamedValue`
  std::string_view if_missing = {};              ///< what the grid needs; empty if it has a default
  /// What a verdict calls a value away from the default, where that is why a bound does not apply.
  /// Without it, the verdict gives the key and the value.
  const char* (*as_reason)(const Cell& cell) = nullptr;
  /// Whether its value makes any difference to the cell; null if it always does.
  bool (*matters)(const Cell& cell) = nullptr;
  std::string_view matters_if = {};  ///< the same in words
  bool always_shown = false;         ///< even where it has its default
  int column_width = 9;              ///< in `plan`
  Release since = Release::next;
  bool was_shared = false;  ///< release 1.0 had it too, but one value for all cells

  /// Of a `NamedValue`, the label.
  Value of(const Cell& cell) const;
  /// Null unless the member is one.
  const NamedValue* named_in(const Cell& cell) const;
  bool is_named() const { return !default_label.empty(); }
  /// The dataset that holds what the labels of a `NamedValue` stand for.
  std::string definition_name() const { return std::string(name) + "_definition"; }
  bool matters_to(const Cell& cell) const { return matters == nullptr || matters(cell); }
  /// Or as good as that.
  bool is_default(const Cell& cell) const;
  /// Whether no cell of release 1.0 could have it.
  bool has_later_value(const Cell& cell) const {
    return since > Release::v1_0 && !was_shared && !is_default(cell);
  }
  /// Whether two of the cells to which it matters differ in it.
  bool varies_in(std::span<const Cell> cells) const;
  /// Whether it is always shown, or one of the cells is away from its default.
  bool is_in_use(std::span<const Cell> cells) const;
  /// Whether a table of the cells has its column. One that release 1.0 could print gains none.
  bool is_shown_for(std::span<const Cell> cells) const {
    return was_shared ? varies_in(cells) : is_in_use(cells);
  }
  /// The same, where release 1.0 listed all of its own.
  bool has_column_for(std::span<const Cell> cells) const {
    return since == Release::v1_0 || is_shown_for(cells);
  }
  /// An enumerator takes the position of its word. A count goes through `nodes_for`.
  void set(Cell& cell, double number) const;
  /// False if it is none of the words.
  bool set(Cell& cell, const std::string& text) const;
  void set(Cell& cell, const NamedValue& value) const;
};

/// The keys of the grid, in grid order: the last varies fastest. `network` and `M` come first.
std::span<const Parameter> parameters();

/// The rest of a cell, which follows from its network or from keys outside the grid.
std::span<const Parameter> cell_details();

/// The length of the definitions of the cell's named values.
std::size_t definition_bytes(const Cell& cell);

/// Throws `InputError` unless there are some, they increase, and each is in its domain.
void check_times(std::string_view name, const std::vector<double>& times);

/// A value that has no meaning beside the others of its cell. The message does not name the key.
class KeyError : public InputError {
 public:
  KeyError(std::string_view name, const std::string& message) : InputError(message), key(name) {}
  std::string_view key;
};

/// Throws `KeyError` unless the cell's factors can be coupled as it says.
void check_coupling(const Cell& cell);

/// The least and the largest of a rate over the nodes, where it is above 0.
using RateExtremes = std::array<double, 2>;

/// Throws `KeyError` if the cell's segments or its campaign take p, q or r out of its range.
void check_factors(const Cell& cell, const std::array<RateExtremes, 3>& rates);

/// Gives a cell of infinite M its population. Throws `InputError` unless that is placed at random.
void set_mixture(Cell& cell, Named<Population> population);

/// Throws `InputError` unless each number is in its domain, and the rest has a meaning.
void check_parameters(const Cell& cell);

}  // namespace bassir
