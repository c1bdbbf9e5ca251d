#include "schedule/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/clock.hpp"
#include "text/units.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

constexpr double bar_seconds = 0.2;
constexpr double first_line_seconds = 2;
constexpr double rarest_line_seconds = 600;

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string summary(const Outlook& outlook) {
  return fmt::format("{:.0f}%, {} of {} done, about {} left",
                     std::floor(100 * outlook.done_fraction), outlook.finished_cells,
                     counted(outlook.cells, "cell"), duration_text(outlook.seconds_left));
}

std::string bar(const Outlook& outlook) {
  const std::size_t columns = terminal_columns() - 1;
  const std::size_t width = std::min<std::size_t>(columns * 3 / 10, 40);
  std::string filled(static_cast<std::size_t>(outlook.done_fraction * static_cast<double>(width)),
                     '#');
  filled.resize(width, '.');
  return fmt::format("[{}] {}", filled, summary(outlook));
}

}  // namespace

Progress::Progress(Put put, bool on_terminal)
    : put_(std::move(put)),
      on_terminal_(on_terminal),
      start_(now()),
      next_(start_ + (on_terminal_ ? bar_seconds : first_line_seconds)) {}

void Progress::say(std::string_view line) {
  erase_bar();
  if (put_) put_(fmt::format("bassir: {}\n", line));
}

void Progress::update(const Ledger& ledger) {
  update([&] { return (on_terminal_ ? bar : summary)(ledger.outlook()); });
}

void Progress::update(const std::function<std::string()>& line) {
  if (!put_ || now() < next_) return;
  const double elapsed = now() - start_;
  if (on_terminal_) {
    put_(fmt::format("\r{}\033[K", line().substr(0, terminal_columns() - 1)));
    bar_shown_ = true;
    next_ = now() + bar_seconds;
  } else {
    say(fmt::format("after {}: {}", duration_text(elapsed), line()));
    next_ = now() + std::min(elapsed, rarest_line_seconds);
  }
}

void Progress::erase_bar() {
  if (bar_shown_) put_("\r\033[K");
  bar_shown_ = false;
}

}  // namespace bassir
