#include "host/stop_signals.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <utility>

namespace bassir {
namespace {

constexpr std::array<std::pair<int, const char*>, 6> stop_signals = {{{SIGUSR1, "SIGUSR1"},
                                                                      {SIGUSR2, "SIGUSR2"},
                                                                      {SIGTERM, "SIGTERM"},
                                                                      {SIGINT, "SIGINT"},
                                                                      {SIGHUP, "SIGHUP"},
                                                                      {SIGXCPU, "SIGXCPU"}}};

// The program's only global state. Blocking the signals and waiting for them would not do: a
// library may start threads before `main`, and those would die of them.
std::atomic<int> caught{0};  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

void note_signal(int number) { caught.store(number, std::memory_order_relaxed); }

bool is_ignored(int number) {
  struct sigaction current {};
  sigaction(number, nullptr, &current);
  return current.sa_handler == SIG_IGN;
}

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  for (const auto& [number, name] : stop_signals) {
    const bool under_nohup = number == SIGHUP && is_ignored(SIGHUP);
    if (!under_nohup) sigaction(number, &action, nullptr);
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

std::string stop_signal() {
  for (const auto& [number, name] : stop_signals) {
    if (number == caught.load(std::memory_order_relaxed)) return name;
  }
  return {};
}

}  // namespace bassir
