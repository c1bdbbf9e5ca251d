#include "text/units.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace bassir {

std::string bytes_text(double bytes) {
  constexpr std::array units = {"KiB", "MiB", "GiB", "TiB"};
  std::size_t unit = 0;
  for (bytes /= 1024; bytes >= 1000 && unit + 1 < units.size(); bytes /= 1024) ++unit;
  return fmt::format("{:.{}f} {}", bytes, bytes < 10 ? 1 : 0, units.at(unit));
}

std::string duration_text(double seconds) {
  if (seconds < 0.0995) return fmt::format("{:.2g} ms", 1000 * seconds);
  if (seconds < 9.95) return fmt::format("{:.{}f} s", seconds, seconds < 1 ? 2 : 1);
  const double whole = std::round(seconds);
  const auto part = [whole](double unit, double next) {
    return std::floor(std::fmod(whole, next) / unit);
  };
  if (whole < 60) return fmt::format("{:.0f} s", whole);
  if (whole < 3600) return fmt::format("{:.0f} min {:.0f} s", part(60, 3600), part(1, 60));
  if (whole < 86400) return fmt::format("{:.0f} h {:.0f} min", part(3600, 86400), part(60, 3600));
  return fmt::format("{:.0f} d {:.0f} h", std::floor(whole / 86400), part(3600, 86400));
}

}  // namespace bassir
