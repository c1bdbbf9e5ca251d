#include "job/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>

#include "host/environment.hpp"

namespace bassir {
namespace {

void put(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

void tell(std::string_view kind, std::string_view text) {
  put(fmt::format("bassir: {}: {}\n", kind, text));
}

Progress progress_on_stderr(bool quiet) {
  return {quiet ? nullptr : put, isatty(STDERR_FILENO) != 0 && variable("TERM") != "dumb"};
}

}  // namespace bassir
