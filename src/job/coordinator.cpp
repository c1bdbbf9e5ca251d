#include "job/coordinator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "base/error.hpp"
#include "host/clock.hpp"

namespace bassir {
namespace {

/// A rank may be dead, and mpirun follows SIGTERM with SIGKILL a second later.
constexpr double patience_before_saving = 0.3;
constexpr double patience_before_aborting = 20;
constexpr double seconds_between_looks = 0.002;
/// A flood of messages must not keep rank 0 from its clocks and signals.
constexpr int most_messages_in_a_row = 1000;

}  // namespace

Coordinator::Coordinator(World& world, const Briefing& briefing, Ledger& ledger,
                         Checkpoints* checkpoints, Progress& progress)
    : world_(world),
      briefing_(briefing),
      ledger_(ledger),
      checkpoints_(checkpoints),
      progress_(progress),
      scheduler_(briefing.ensembles, ledger, briefing.allotments.front()),
      ranks_at_work_(world.size() - 1) {
  for (int rank = 1; rank < world.size(); ++rank) {
    requests_.emplace_back(rank, Request{briefing.allotments[rank].threads});
  }
}

std::string Coordinator::run(const Deadline& deadline) {
  work(deadline);
  scheduler_.team().stop();
  for (int rank = 1; rank < world_.size(); ++rank) world_.send(rank, Tag::stop);
  if (!ledger_.complete()) await_farewells(patience_before_saving);
  scheduler_.collect(0);
  save();
  await_farewells(patience_before_aborting);
  save();
  if (ranks_at_work_ == 0) world_.mark_settled();
  if (!error_.empty()) throw std::runtime_error(error_);
  return stop_cause_;
}

void Coordinator::work(const Deadline& deadline) {
  while (!ledger_.complete() && stop_cause_.empty() && error_.empty()) {
    scheduler_.supply();
    serve_requests();
    progress_.update(ledger_);

    const double last_moment =
        checkpoints_ ? checkpoints_->last_moment(deadline.time()) : deadline.time();
    const double seconds_left = last_moment - now();
    const double pause = checkpoints_ ? tend_saving(seconds_left) : unlimited;
    if (ledger_.complete()) return;
    scheduler_.collect(std::min({world_.pause(), pause, seconds_left}));
    stop_cause_ = deadline.stop_cause(last_moment);
    fail(0, scheduler_.team().error());
    read_messages();
  }
}

double Coordinator::tend_saving(double seconds_left) {
  if (checkpoints_->is_under_way() && checkpoints_->has_ended()) {
    finish_saving();
    return 0;
  }
  if (!checkpoints_->is_under_way()) {
    if (checkpoints_->seconds_until_due() > 0) return checkpoints_->seconds_until_due();
    // One that could hold up the last would save nothing that the last does not.
    if (seconds_left < checkpoints_->seconds_to_save() / 2) return unlimited;
    start_saving();
  }
  return seconds_between_looks;
}

void Coordinator::start_saving() {
  if (!can_save_) return;
  checkpoints_->start();
  if (checkpoints_->is_under_way()) ledger_.hold();
}

/// A failure leaves the last checkpoint in place and stops the job, in good order.
void Coordinator::finish_saving() {
  try {
    checkpoints_->finish();
  } catch (const std::exception& error) {
    can_save_ = false;
    if (error_.empty()) error_ = message_of(error);
  }
  ledger_.release();
}

void Coordinator::save() {
  if (checkpoints_ == nullptr) return;
  finish_saving();
  start_saving();
  finish_saving();
}

void Coordinator::read_messages() {
  for (int count = 0; count < most_messages_in_a_row; ++count) {
    std::optional<Message> message = world_.receive();
    if (!message) return;
    read(std::move(*message));
  }
}

void Coordinator::read(Message message) {
  if (message.tag == Tag::contribution) {
    ledger_.record(decode<Contribution>(std::move(message.bytes)));
  } else if (message.tag == Tag::request) {
    requests_.emplace_back(message.source, decode<Request>(message.bytes));
  } else {
    const auto farewell = decode<Farewell>(message.bytes);
    --ranks_at_work_;
    fail(message.source, farewell.error);
    if (stop_cause_.empty() && !farewell.signal.empty()) stop_cause_ = farewell.signal;
  }
}

void Coordinator::serve_requests() {
  for (; !requests_.empty(); requests_.pop_front()) {
    const auto& [rank, request] = requests_.front();
    const Lease lease = ledger_.lease(briefing_.allotments[rank].threads, request.least_blocks);
    if (lease.empty()) return;
    world_.send(rank, Tag::lease, encode(lease));
  }
}

void Coordinator::await_farewells(double seconds) {
  const double end = now() + seconds;
  for (read_messages(); ranks_at_work_ > 0 && now() < end; read_messages())
    sleep_for(world_.pause());
}

void Coordinator::fail(int rank, const std::string& error) {
  if (error.empty() || !error_.empty()) return;
  error_ = world_.size() == 1 ? error : fmt::format("rank {}: {}", rank, error);
}

}  // namespace bassir
