#include "ranks/other_ranks.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "ranks/worker.hpp"

namespace bassir {

OtherRanks::OtherRanks(World& world) : world_(world) {
  for (const std::string& bytes : world.gather(encode(greeting()))) {
    greetings_.push_back(decode<Greeting>(bytes));
  }
}

OtherRanks::~OtherRanks() {
  if (briefed_) return;
  std::string nothing;
  world_.broadcast(nothing);
  world_.mark_settled();
}

std::vector<Machine> OtherRanks::machines() const {
  std::vector<Machine> machines;
  for (const auto& [build, machine, error] : greetings_) {
    const std::string rank = fmt::format("rank {} on {}", machines.size(), machine.host);
    if (!error.empty())
      throw InputError(machines.empty() ? error : fmt::format("{}: {}", rank, error));
    if (build != greetings_.front().build) {
      throw InputError(fmt::format("{} runs bassir {}, but rank 0 runs {}", rank, build,
                                   greetings_.front().build));
    }
    machines.push_back(machine);
  }
  return machines;
}

void OtherRanks::brief(const Briefing& briefing) {
  std::string bytes = world_.size() > 1 ? encode(briefing) : "";
  briefed_ = true;
  world_.broadcast(bytes);
}

}  // namespace bassir
