#include "ranks/worker.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "base/error.hpp"
#include "base/version.hpp"
#include "host/clock.hpp"
#include "host/stop_signals.hpp"
#include "schedule/team.hpp"

namespace bassir {
namespace {

Briefing receive_briefing(World& world) {
  std::string bytes;
  world.broadcast(bytes);
  return bytes.empty() ? Briefing{} : decode<Briefing>(std::move(bytes));
}

void send_finished(World& world, Team& team) {
  for (const Contribution& finished : team.collect()) {
    world.send(0, Tag::contribution, encode(finished));
  }
}

/// Passes leases on to the team. Returns whether rank 0 said stop.
bool read_messages(World& world, Team& team) {
  while (const std::optional<Message> message = world.receive()) {
    if (message->tag == Tag::stop) return true;
    team.add(decode<Lease>(message->bytes));
  }
  return false;
}

void work(World& world, const Briefing& briefing) {
  Team team(briefing.ensembles, briefing.allotments[world.rank()]);
  double last_report = now();
  bool dismissed = false;
  while (!dismissed && stop_signal().empty() && team.error().empty()) {
    const std::optional<Request> request = team.request();
    if (request || team.is_idle() || now() - last_report >= briefing.report_seconds) {
      send_finished(world, team);
      last_report = now();
    }
    // After the finished work, so that the lease is sized by its measured cost.
    if (request) world.send(0, Tag::request, encode(*request));
    team.wait(world.pause());
    dismissed = read_messages(world, team);
  }
  team.stop();
  send_finished(world, team);
  world.send(0, Tag::farewell, encode(Farewell{stop_signal(), team.error()}));
  while (!dismissed) {
    sleep_for(world.pause());
    dismissed = read_messages(world, team);
  }
  world.flush();
}

}  // namespace

Greeting greeting() {
  Greeting greeting{fmt::format("{} ({})", program_version(), program_commit()), inspect_machine(),
                    ""};
  try {
    chosen_instruction_set();
  } catch (const InputError& error) {
    greeting.error = error.what();
  }
  return greeting;
}

void work_for_rank_0(World& world) {
  try {
    world.gather(encode(greeting()));
    const Briefing briefing = receive_briefing(world);
    if (!briefing.ensembles.empty()) work(world, briefing);
    world.mark_settled();
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("rank {}: {}", world.rank(), message_of(error)));
  }
}

}  // namespace bassir
