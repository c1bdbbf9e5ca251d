#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "schedule/ledger.hpp"

namespace bassir {

/// Shows how a run goes: a bar on a terminal, and ever rarer lines in a log.
class Progress {
 public:
  using Put = std::function<void(const std::string&)>;

  /// It is quiet if there is nowhere to `put` its text.
  Progress(Put put = nullptr, bool on_terminal = false);
  ~Progress() { erase_bar(); }

  void say(std::string_view line);
  /// Cheap unless it is time to show something.
  void update(const Ledger& ledger);
  /// The same for any work, with a line of text.
  void update(const std::function<std::string()>& line);
  void erase_bar();

 private:
  Put put_;
  bool on_terminal_;
  bool bar_shown_ = false;
  double start_;
  double next_;
};

}  // namespace bassir
