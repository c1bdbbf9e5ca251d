#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "netfile/input/input.hpp"

namespace bassir {

/// A number as tables hold them: 0.5, 0,5, 50%, 1,234.5 or 1 234,5. A lone mark is taken for the
/// decimal one, unless `decimal` names the other.
std::optional<double> parse_amount(std::string_view text, std::optional<Decimal> decimal = {});

inline bool is_amount(std::string_view text) { return parse_amount(text).has_value(); }

/// Reads the weights or rates of one file, and sees that they agree on the decimal mark.
class Amounts {
 public:
  explicit Amounts(const Input& input) : input_(input) {}

  /// Zero, or within the scales that the model allows. `what` names it in an error.
  double read(std::string_view text, std::uint64_t line, std::string_view what);

  /// Throws if nothing in the file tells whether 1,234 is a thousand or one. Semicolons are what
  /// spreadsheets write where the comma is decimal, so there 1.234 is in doubt as well.
  void check_marks(bool semicolons) const;

 private:
  struct Mark {
    std::uint64_t line = 0;  ///< of its first use
    std::string example;
    bool surely_decimal = false;
  };

  const Input& input_;
  std::array<Mark, 2> marks_;  ///< in the order of `Decimal`
};

}  // namespace bassir
