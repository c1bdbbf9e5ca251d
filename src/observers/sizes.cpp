// The whole distribution of the number of adopters, at each size time.

#include <algorithm>

#include "base/stop.hpp"
#include "observers/observer.hpp"
#include "random/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "observers/sizes.cpp"
#include <hwy/foreach_target.h>

#include "random/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bassir::HWY_NAMESPACE {
namespace {

void count_in_lanes(const float* T, std::size_t nodes, float cut, std::uint32_t* sizes) {
  for (std::uint32_t lane = 0; lane < block_size; lane += vector_lanes) {
    Words count = hn::LoadU(as_words, sizes + lane);
    for (std::size_t j = 0; j < nodes; ++j) {
      const auto has_adopted = hn::Load(as_floats, T + j * block_size + lane) <= floats(cut);
      count = count - hn::VecFromMask(as_words, hn::RebindMask(as_words, has_adopted));
    }
    hn::StoreU(count, as_words, sizes + lane);
  }
}

}  // namespace
}  // namespace bassir::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bassir {
namespace {

constexpr Axis size_axis = {"sizes/size", "number of adopters",
                            *[](const Cell& cell) { return std::size_t{cell.M} + 1; }};
constexpr Axis size_time_axis = {"sizes/size_time", "time",
                                 *[](const Cell& cell) { return cell.size_times.size(); },
                                 &Cell::size_times};

class SizesObserver : public Observer {
  void start(const Scene& scene) override {
    scene_ = scene;
    sizes_.assign(scene.cuts.size() * block_size, 0);
  }

  void read(const Outcome& outcome) override {
    const std::span cuts = scene_.cuts;
    const std::uint32_t M = scene_.ensemble->cell.M;
    if (outcome.width == 1 || outcome.T == nullptr) {
      return outcome.each(M, [&](const Reached& one) {
        for (std::size_t n = 0; n < cuts.size(); ++n)
          sizes_[n * block_size + one.lane] += one.T <= cuts[n] ? 1 : 0;
      });
    }
    const auto count = BASSIR_KERNEL(scene_.instruction_set, count_in_lanes);
    constexpr std::size_t cached_nodes = 256;
    for (std::size_t first = 0; first < M; first += cached_nodes) {
      throw_if_stopped(scene_.stop);
      for (std::size_t n = 0; n < cuts.size(); ++n)
        count(outcome.T + first * block_size, std::min(cached_nodes, M - first), cuts[n],
              &sizes_[n * block_size]);
    }
  }

  void read(std::size_t time, const Snapshot& snapshot) override {
    sizes_[time * block_size + snapshot.lane] = snapshot.adopted;
  }

  void add(const Cell& cell, const BlockCounts& counts, Tally& tally) override {
    const std::size_t times = cell.size_times.size();
    tally.raise(size_counts, cell, [&](auto* replicas) {
      for (std::size_t n = 0; n < times; ++n) {
        for (std::size_t lane = counts.lanes.first; lane < counts.lanes.end; ++lane)
          ++replicas[sizes_[n * block_size + lane] * times + n];
      }
    });
  }

  Scene scene_;
  std::vector<std::uint32_t> sizes_;  ///< as [size time][lane]
};

}  // namespace

const SumArray size_counts = {
    {"sizes/replicas", "replicas with exactly that many adopters", {&size_axis, &size_time_axis}},
    once,
    &all_cells,
    false,
    false,
    true};

const ObserverEntry sizes_observer = {.key = "size_times",
                                      .value = &size_time_axis,
                                      .group = "sizes",
                                      .long_name = "distribution of the number of adopters",
                                      .make = make_observer<SizesObserver>,
                                      .sums = {&size_counts},
                                      .reads_chains = true,
                                      .since = Release::v1_2};

}  // namespace bassir
#endif
