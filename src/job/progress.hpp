#pragma once

#include <string_view>

#include "schedule/ledger.hpp"

namespace bassir {

/// Prints "bassir: KIND: TEXT" on standard error. A log that cannot be written does not stop a run.
void tell(std::string_view kind, std::string_view text);

/// Tells of a warning, unless it is empty.
inline void warn_if_any(std::string_view warning) {
  if (!warning.empty()) tell("warning", warning);
}

/// Shows on standard error how a run goes: a bar on a terminal, and ever rarer lines in a log.
class Progress {
 public:
  explicit Progress(bool quiet);
  ~Progress() { erase_bar(); }

  void say(std::string_view line);
  /// Cheap unless it is time to show something.
  void update(const Ledger& ledger);
  void erase_bar();

 private:
  bool quiet_;
  bool on_terminal_;
  bool bar_shown_ = false;
  double start_;
  double next_;
};

}  // namespace bassir
