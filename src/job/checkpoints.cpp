#include "job/checkpoints.hpp"

#include <omp.h>

#include <algorithm>
#include <chrono>

#include "host/clock.hpp"

namespace bassir {
namespace {

constexpr double shortest_default_interval = 30;
/// Half of the 2% that saving may cost, since each file is larger than the last.
constexpr double time_fraction = 0.01;
/// On a busy file system. The first, empty checkpoint says little about the last.
constexpr double slow_bytes_per_second = 50e6;

}  // namespace

Checkpoints::Checkpoints(const ResultWriter& writer, Result& result, std::optional<double> every,
                         double expected_bytes)
    : writer_(writer),
      result_(result),
      every_(every),
      expected_bytes_(expected_bytes),
      start_(now()),
      replicas_at_start_(replicas()),
      last_end_(start_) {}

void Checkpoints::save_first(double expected_run_seconds) {
  const bool is_slow = expected_bytes_ / slow_bytes_per_second > 1;
  if (!every_ && is_slow && expected_run_seconds <= shortest_default_interval) return;
  start_anyway();
  finish();
  start_of_work_ = now();
}

void Checkpoints::start() {
  if (!saved_ || replicas() > replicas_at_start_ + result_.runs.back().replicas) start_anyway();
  last_end_ = now();
}

void Checkpoints::start_anyway() {
  RunRecord& record = result_.runs.back();
  record.seconds = now() - start_;
  record.replicas = replicas() - replicas_at_start_;
  saving_ = std::async(std::launch::async, [this, threads = omp_get_max_threads()] {
    omp_set_num_threads(threads);
    const double begin = now();
    verdicts_ = writer_.write(result_);
    return now() - begin;
  });
}

bool Checkpoints::has_ended() const {
  return saving_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

void Checkpoints::finish() {
  if (!is_under_way()) return;
  last_seconds_ = saving_.get();
  saved_ = true;
  last_end_ = now();
}

double Checkpoints::seconds_until_due() const {
  const double interval =
      every_.value_or(std::max(shortest_default_interval, last_seconds_ / time_fraction));
  return last_end_ + interval - now();
}

double Checkpoints::seconds_to_save() const {
  return std::max(2 * last_seconds_, expected_bytes_ / slow_bytes_per_second);
}

double Checkpoints::last_moment(double end) const {
  // However slow the saving, a run spends half its time on work, or it would never get anywhere.
  return std::max((start_of_work_ + end) / 2, end - seconds_to_save());
}

std::uint64_t Checkpoints::replicas() const {
  std::uint64_t sum = 0;
  for (const CellProgress& progress : result_.progress) sum += progress.done.size();
  return sum;
}

}  // namespace bassir
