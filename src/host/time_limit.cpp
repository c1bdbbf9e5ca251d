#include "host/time_limit.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdio>
#include <ctime>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "host/environment.hpp"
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

/// In seconds since 1970; 0 if not known.
struct JobSpan {
  std::uint64_t start = 0;
  std::uint64_t end = 0;
};

/// Not from squeue, which hides jobs as the user's SQUEUE_ variables say.
JobSpan ask_slurm(std::uint64_t job) {
  const std::string command = fmt::format(
      "SLURM_TIME_FORMAT=%s timeout 5 scontrol --all show job {} 2>/dev/null </dev/null", job);
  std::FILE* pipe = popen(command.c_str(), "r");
  if (pipe == nullptr) return {};
  JobSpan span;
  // In an array, the last task's id is also the array's, so the others may be listed too.
  bool is_ours = false;
  std::array<char, 4096> buffer{};
  while (std::fgets(buffer.data(), buffer.size(), pipe) != nullptr) {
    const std::string_view line = buffer.data();
    const auto number = [line](std::string_view key) {
      const std::size_t at = line.find(key);
      return at == line.npos ? 0 : leading_count(line.substr(at + key.size())).value_or(0);
    };
    if (line.starts_with("JobId=")) is_ours = number("JobId=") == job;
    if (is_ours && line.starts_with("   StartTime="))
      span = {number("StartTime="), number("EndTime=")};
  }
  pclose(pipe);
  return span;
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

std::optional<SlurmTime> slurm_time() {
  const std::uint64_t job = count_in("SLURM_JOB_ID");
  JobSpan span = job != 0 ? ask_slurm(job) : JobSpan{};
  // Slurm sets these from 23.02 on, but does not change them when the limit is changed.
  if (span.end == 0) span = {count_in("SLURM_JOB_START_TIME"), count_in("SLURM_JOB_END_TIME")};
  if (span.end == 0) return std::nullopt;
  const auto time = static_cast<double>(std::time(nullptr));
  return SlurmTime{span.start == 0 ? 0 : time - static_cast<double>(span.start),
                   static_cast<double>(span.end) - time};
}

}  // namespace bassir
