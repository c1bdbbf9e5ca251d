#include <fmt/format.h>

#include "base/error.hpp"
#include "cli/commands.hpp"

namespace bassir {
namespace {

/// The heading, and then a line for each time.
void add_columns(std::span<const NamedCurves::value_type> curves, std::vector<std::string>& lines) {
  const auto add = [&](std::string_view symbol, std::string_view name, const auto& value_at) {
    lines[0] += fmt::format(",{}_{}", symbol, name);
    for (std::size_t i = 1; i < lines.size(); ++i)
      lines[i] += fmt::format(",{:.12g}", value_at(i - 1));
  };
  for (const auto& fraction : curve_fractions) {
    for (const auto& named : curves) {
      add(fraction.first, named.first,
          [&](std::size_t i) { return (named.second.*fraction.second)[i]; });
    }
  }
  for (const auto& named : curves) {
    add("t_half", named.first, [&](std::size_t) { return named.second.t_half; });
  }
}

void print_csv(std::span<const double> times, const NamedCurves& curves) {
  // Scripts may know a column by its position, so all those of release 1.0 come first.
  constexpr std::size_t of_release_1_0 = 9;
  std::vector<std::string> lines = {"t"};
  for (const double t : times) lines.push_back(fmt::format("{:.15g}", t));
  add_columns(std::span(curves).first(of_release_1_0), lines);
  add_columns(std::span(curves).subspan(of_release_1_0), lines);
  for (const std::string& line : lines) fmt::print("{}\n", line);
}

}  // namespace

ExitCode execute(const TheoryOptions& options) {
  try {
    const auto [times, curves] = exact_curves(options);
    print_csv(times, curves);
  } catch (const InputError& error) {
    std::string message = error.what();
    if (message.starts_with("r_nl")) message[1] = '-';
    throw InputError("--" + message);
  }
  return ExitCode::done;
}

}  // namespace bassir
