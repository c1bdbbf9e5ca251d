#include "experiment/numerals.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>

#include "text/number.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr std::string_view digits_0_to_9 = "0123456789";
constexpr std::string_view typeset_minus = "\u2212";
constexpr double largest_exact_count = 0x1p53;

bool digit_at(std::string_view text, std::size_t i) {
  return i < text.size() && digits_0_to_9.find(text[i]) != std::string_view::npos;
}

std::string plain(std::string_view typed) {
  const std::string_view text = trimmed(typed);
  std::string bare;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i).starts_with(typeset_minus)) {
      bare += '-';
      i += typeset_minus.size() - 1;
    } else if (text[i] != '_' || !digit_at(text, i - 1) || !digit_at(text, i + 1)) {
      bare += text[i];
    }
  }
  return bare;
}

// 10.000 is ten to some and ten thousand to others.
bool has_thousands_point(std::string_view text) {
  const std::size_t point = text.find_first_not_of(digits_0_to_9);
  return point >= 1 && point <= 3 && text[0] != '0' && text.substr(point) == ".000";
}

// Conversion to decimal and back is exact arithmetic, and so the same on every machine.
std::string scientific(double value, int digits) {
  std::array<char, 32> text{};
  const auto written = std::to_chars(text.data(), text.data() + text.size(), value,
                                     std::chars_format::scientific, digits - 1);
  return {text.data(), written.ptr};
}

}  // namespace

std::optional<double> typed_real(std::string_view text) {
  const std::string bare = plain(text);
  const bool percent = bare.ends_with('%');
  const auto value = parse_real(trimmed(std::string_view(bare).substr(0, bare.size() - percent)));
  if (!value) return std::nullopt;
  if (*value == 0) return 0.0;
  return percent ? rounded(*value / 100, 15) : *value;
}

std::optional<std::uint64_t> typed_count(std::string_view text) {
  const std::string bare = plain(text);
  if (const auto exact = parse_unsigned(bare)) return exact;
  const auto value = parse_real(bare);
  if (!value || *value < 0 || *value >= largest_exact_count || *value != std::floor(*value) ||
      has_thousands_point(bare)) {
    return std::nullopt;
  }
  return static_cast<std::uint64_t>(*value);
}

std::string_view numeral_hint(std::string_view text) {
  const std::string bare = lower_case(plain(text));
  const auto has = [&](std::string_view part) { return bare.find(part) != std::string::npos; };
  if (has_thousands_point(bare)) return "; write it without a thousands separator or decimals";
  if (const auto value = typed_real(bare)) return *value < 0 ? ", which is negative" : "";
  if (bare.ends_with("nan")) return "; NaN is not a number";
  if (bare.ends_with("inf") || bare.ends_with("infinity")) return ", which is not finite";
  if (!digit_at(bare, 0)) return "";
  if (has(",")) {
    return "; write 0.05 without a decimal comma, 10000 without a separator, and a list as [1, 2]";
  }
  if (has("^") || has("**")) return "; write a power of ten as 1e4";
  if (bare.back() >= 'a' && bare.back() <= 'z') return ", which has trailing letters";
  return "";
}

double rounded(double value, int digits) {
  return parse_real(scientific(value, digits)).value_or(value);
}

double rounded_up(double value) {
  const double nearest = rounded(value, 3);
  if (nearest >= value) return nearest;
  const std::string text = scientific(nearest, 3);
  const double last_digit = parse_real("0.01" + text.substr(text.find('e'))).value_or(0);
  return rounded(nearest + last_digit, 3);
}

}  // namespace bassir
