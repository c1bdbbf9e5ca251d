#pragma once

#include <future>
#include <optional>

#include "findings/result.hpp"
#include "results/writer.hpp"

namespace bassir {

/// Decides when a result is saved, and saves it with this run's record brought up to date.
class Checkpoints {
 public:
  /// Without `every`, saving takes about a hundredth of the time at most.
  Checkpoints(const ResultWriter& writer, Result& result, std::optional<double> every,
              double expected_bytes);

  /// Finds a full disk and gives `status` a file to read, but is skipped where it would be much
  /// of a short run's cost.
  void save_first(double expected_run_seconds);
  /// Starts to save in another thread, unless the file is up to date. The result must not change
  /// until `finish`.
  void start();
  /// Says that the result has changed in more than its replicas.
  void mark_changed() { saved_ = false; }
  bool is_under_way() const { return saving_.valid(); }
  bool has_ended() const;
  /// Waits for the save that is under way, if there is one, and throws its error.
  void finish();
  void save() {
    start();
    finish();
  }

  /// Those that the file holds.
  std::vector<CellVerdict> take_verdicts() { return std::move(verdicts_); }

  double seconds_until_due() const;
  /// The time to set aside for the last one.
  double seconds_to_save() const;
  /// When work must end, for the last one to be over by `end`.
  double last_moment(double end) const;

 private:
  void start_anyway();
  std::uint64_t replicas() const;

  const ResultWriter& writer_;
  Result& result_;
  std::optional<double> every_;
  double expected_bytes_;
  double start_;
  double start_of_work_ = start_;
  std::uint64_t replicas_at_start_;
  double last_end_;
  std::vector<CellVerdict> verdicts_;
  bool saved_ = false;
  double last_seconds_ = 0;
  std::future<double> saving_;  ///< of the seconds that it took; last, since it uses the rest
};

}  // namespace bassir
