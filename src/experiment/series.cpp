#include "experiment/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/power.hpp"
#include "experiment/limits.hpp"
#include "experiment/numerals.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr int significant_digits = 12;

template <typename Inner>
std::vector<double> spaced(double from, double to, std::uint64_t count, const Inner& inner) {
  std::vector<double> values(count, to);
  values.front() = from;
  for (std::uint64_t i = 1; i + 1 < count; ++i) values[i] = rounded(inner(i), significant_digits);
  return values;
}

std::vector<double> read_range(const Field& field, const Domain& domain) {
  field.allow_keys(std::array<std::string_view, 2>{"linspace", "logspace"});
  const auto linear = field.find("linspace");
  if (linear && field.find("logspace")) field.fail("expected linspace or logspace, not both");
  const Field range = linear ? *linear : field.need("logspace", "linspace or logspace");
  range.allow_keys(std::array<std::string_view, 3>{"from", "to", "count"});
  const auto read_end = [&](std::string_view key) {
    const Field end = range.need(key, "a value at that end of the range");
    if (!linear && typed_real(end.text("a number")).value_or(1) <= 0) {
      end.expected("a number above 0", "; from and to are values, not exponents");
    }
    return end.number(domain);
  };
  const double from = read_end("from");
  const double to = read_end("to");
  const std::uint64_t count =
      range.need("count", "the number of values").count(2, limits::values, "the limit");
  const auto [low, high] = std::minmax(from, to);
  const bool whole = domain.whole && high >= 1;
  if (domain.or_fraction && whole && low < 1 && (low > 0 || high == 1)) {
    range.fail(
        "this range has a count at one end, since 1 is one node; expected two counts, or two "
        "fractions such as 0 and 100%");
  }
  std::vector<double> values = linear ? linspace(from, to, count) : logspace(from, to, count);
  for (double& value : values) {
    // Rounding may step past an end that has more digits.
    value = std::clamp(whole ? std::round(value) : value, low, high);
    if (!is_scale(value)) {
      range.fail(fmt::format("{:g} is above 0 but below {:g}, the limit", value, smallest_scale));
    }
  }
  return values;
}

}  // namespace

std::vector<double> linspace(double from, double to, std::uint64_t count) {
  return spaced(from, to, count, [&](std::uint64_t i) {
    const double share = static_cast<double>(i) / static_cast<double>(count - 1);
    const double rest = static_cast<double>(count - 1 - i) / static_cast<double>(count - 1);
    return from * rest + to * share;
  });
}

std::vector<double> logspace(double from, double to, std::uint64_t count) {
  return spaced(from, to, count,
                [&](std::uint64_t i) { return from * power(to / from, i, count - 1); });
}

std::vector<double> read_series(const Field& field, const Domain& domain) {
  std::vector<double> values;
  for (const Field& item : field.items()) {
    for (const double value :
         item.is_map() ? read_range(item, domain) : std::vector{item.number(domain)}) {
      values.push_back(value);
    }
    if (values.size() > limits::values) {
      field.fail(fmt::format("more than {} values, the limit", limits::values));
    }
  }
  return values;
}

std::vector<double> read_times(const Field& field, Notes& notes) {
  const std::vector<double> given = read_series(field, scales);
  std::vector<double> times = given;
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (times.size() < given.size()) {
    note_misalignment(
        field,
        fmt::format("{} values give {}", given.size(), counted(times.size(), "different time")),
        notes);
  } else if (times != given) {
    note_misalignment(field, "the times are sorted", notes);
  }
  return times;
}

void note_misalignment(const Field& field, std::string_view cause, Notes& notes) {
  notes.add(field.say(fmt::format("{}, so the results do not line up with this list", cause)));
}

std::string spell_series(const std::vector<double>& values) {
  constexpr std::size_t per_line = 8;
  std::string text = "[";
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i > 0) text += i % per_line == 0 ? ",\n      " : ", ";
    text += fmt::format("{}", values[i]);
  }
  return text + "]";
}

}  // namespace bassir
