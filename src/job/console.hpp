#pragma once

#include <string_view>

#include "schedule/progress.hpp"

namespace bassir {

/// Prints "bassir: KIND: TEXT" on standard error. A log that cannot be written does not stop a run.
void tell(std::string_view kind, std::string_view text);

/// Tells of a warning, unless it is empty.
inline void warn_if_any(std::string_view warning) {
  if (!warning.empty()) tell("warning", warning);
}

Progress progress_on_stderr(bool quiet);

}  // namespace bassir
