#include "engine/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/error.hpp"
#include "base/stop.hpp"
#include "engine/events.hpp"
#include "engine/initial_adopters.hpp"
#include "engine/method.hpp"
#include "engine/segment_map.hpp"
#include "observers/sample_counter.hpp"
#include "text/number.hpp"

namespace bassir {
namespace {

constexpr double not_yet = std::numeric_limits<double>::quiet_NaN();

/// Turns the engines' times into those that users see. The counts round in single precision, so a
/// time within rounding of a recorded one is moved to the side on which it was counted.
class CountedTimes {
 public:
  CountedTimes(const Cell& cell, const SampleCounter& samples) : times_(cell.recorded_times()) {
    for (const double time : times_) cuts_.push_back(samples.cut_at(time));
  }

  double operator()(float time) const {
    const auto n = static_cast<std::size_t>(std::lower_bound(cuts_.begin(), cuts_.end(), time) -
                                            cuts_.begin());
    if (n == times_.size()) return not_yet;
    // With the few digits that single precision has.
    const double shown = parse_real(fmt::format("{}", time)).value();
    return std::clamp(shown, n == 0 ? 0 : std::nextafter(times_[n - 1], times_[n]), times_[n]);
  }

  /// The latest time that counts as that one does.
  double latest_like(double shown) const {
    return *std::lower_bound(times_.begin(), times_.end(), shown);
  }

 private:
  std::vector<double> times_;
  std::vector<float> cuts_;
};

}  // namespace

Replay replay(const Ensemble& ensemble, std::uint32_t replica, const std::atomic<bool>* stop) {
  const Cell& cell = ensemble.cell;
  if (ensemble.network.type == NetworkType::complete) {
    throw InputError(fmt::format(
        "cannot replay the cell {}: on the complete network the engines know only counts of "
        "adopters, and not who won whom over. To follow single nodes, give that network as a file",
        describe(cell)));
  }
  // Every solver gives the bits of the events.
  const InstructionSet set = chosen_instruction_set();
  const bool is_fine = method_of(ensemble) == Method::fine_events;
  const std::uint32_t block = replica / block_size;
  const Topology topology(ensemble, cell.network_redrawn ? block : 0, stop);
  const SampleCounter samples(cell, set, stop);
  InitialAdopters initial(stop);
  SegmentMap segments(set, stop);
  const Drawing drawing = {.replica = replica,
                           .initial = initial.of(ensemble, block, &topology),
                           .segments = segments.of(ensemble, block, &topology)};
  Buffer<float> storage;
  Clocks clocks(ensemble, set, samples.horizon(), is_fine);
  clocks.start(topology, drawing, storage);
  std::vector<std::uint32_t> causes(cell.M, by_advertising);
  is_fine ? Events<FineTime>(ensemble, stop).solve(topology, clocks, causes.data())
          : Events<float>(ensemble, stop).solve(topology, clocks, causes.data());

  Replay told = {node_table_of(ensemble, stop), std::vector(cell.M, not_yet),
                 std::vector(cell.M, not_yet), std::vector(cell.M, Cause::none),
                 std::vector<std::int32_t>(cell.M, -1)};
  const CountedTimes counted(cell, samples);
  const std::vector<std::uint32_t>& numbers = topology.numbers();
  const auto number_of = [&](std::size_t j) { return numbers.empty() ? j : numbers[j]; };
  each_index(cell.M, stop, [&, c = clocks.arrays()](std::size_t j) {
    const std::size_t node = number_of(j);
    told.t_adopted[node] = counted(c.T[j]);
    if (std::isnan(told.t_adopted[node])) return;
    if (c.recovers) told.t_recovered[node] = counted(c.T[j] + c.D[j]);
    if (causes[j] == by_advertising) {
      told.cause[node] =
          is_initial(drawing.initial, j, replica) ? Cause::initial : Cause::advertising;
      return;
    }
    const Edge edge = topology.graph().edges[causes[j]];
    told.cause[node] = Cause::word_of_mouth;
    told.source[node] = static_cast<std::int32_t>(number_of(edge.to == j ? edge.from : edge.to));
  });
  // A start and a length round apart, so a spell may seem to end just before its last success.
  each_index(cell.M, stop, [&](std::size_t node) {
    if (told.source[node] < 0) return;
    double& end = told.t_recovered[told.source[node]];
    if (end < told.t_adopted[node]) end = std::min(told.t_adopted[node], counted.latest_like(end));
  });
  return told;
}

}  // namespace bassir
