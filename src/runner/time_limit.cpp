#include "runner/time_limit.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdio>
#include <ctime>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "runner/environment.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

/// The units of the fields in a time with these separators.
std::vector<double> units_for(const std::string& separators) {
  if (separators == ":") return {60, 1};
  if (separators == "::") return {3600, 60, 1};
  if (separators == "-" || separators == "-:" || separators == "-::") return {86400, 3600, 60, 1};
  if (separators == "s") return {1};
  if (separators == "m") return {60};
  if (separators == "h") return {3600};
  if (separators == "d") return {86400};
  return {};
}

std::optional<double> seconds_in(std::string_view text) {
  std::string separators;
  std::vector<std::string> fields(1);
  for (const char letter : text) {
    if (std::string_view("-:smhd").find(letter) == std::string_view::npos) {
      fields.back() += letter;
    } else {
      separators += letter;
      fields.emplace_back();
    }
  }
  const std::vector<double> units = units_for(separators);
  if (units.size() == 1 && fields.back().empty()) fields.pop_back();
  if (fields.size() > units.size()) return std::nullopt;
  double seconds = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const std::optional<double> value = parse_real(fields[i]);
    if (!value) return std::nullopt;
    seconds += *value * units[i];
  }
  return seconds;
}

/// Slurm before 23.02 does not put the end in the environment.
std::uint64_t end_from_squeue(std::uint64_t job) {
  // In an array, the last task's id is also the array's, so squeue may list the others too.
  const std::string command = fmt::format(
      "SLURM_TIME_FORMAT=%s timeout 5 squeue -h -j {} -o '%A %e' 2>/dev/null </dev/null", job);
  std::FILE* pipe = popen(command.c_str(), "r");
  if (pipe == nullptr) return 0;
  const std::string prefix = fmt::format("{} ", job);
  std::uint64_t end = 0;
  std::array<char, 128> buffer{};
  while (std::fgets(buffer.data(), buffer.size(), pipe) != nullptr) {
    const std::string_view line = buffer.data();
    if (line.starts_with(prefix)) end = leading_count(line.substr(prefix.size())).value_or(0);
  }
  pclose(pipe);
  return end;
}

}  // namespace

double parse_walltime(std::string_view text) {
  const std::optional<double> seconds = seconds_in(text);
  if (!seconds || *seconds <= 0) {
    throw InputError(fmt::format(
        "--walltime: expected a positive time such as 01:30:00, 2-12:00:00, 90s, 10m or 4h, not "
        "'{}'",
        text));
  }
  return *seconds;
}

std::optional<double> slurm_seconds_left() {
  const std::uint64_t job = count_in("SLURM_JOB_ID");
  std::uint64_t end = count_in("SLURM_JOB_END_TIME");
  if (end == 0 && job != 0) end = end_from_squeue(job);
  if (end == 0) return std::nullopt;
  return static_cast<double>(end) - static_cast<double>(std::time(nullptr));
}

}  // namespace bassir
