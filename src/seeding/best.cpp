#include "seeding/best.hpp"

#include <omp.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <utility>

#include "network/initial.hpp"
#include "network/placement.hpp"
#include "seeding/backward.hpp"
#include "seeding/cover.hpp"

// After OPIM-C (Tang, Tang, Xiao and Yuan, SIGMOD 2018). Each round chooses on the samples so far,
// and measures its choice on as many fresh ones, which then join the others.
//
// The constants here decide which nodes a seed gives, so they must never change.

namespace bassir {
namespace {

/// Each of at most 40 rounds makes three bounds, and exp(-9.4) < 0.01 / 120.
constexpr double surprise = 9.4;
constexpr std::uint64_t least_samples = 16;
constexpr std::uint32_t streams_per_round = 256;
static_assert(40 * streams_per_round <= BackwardSampler::streams);

// With the usual guarantee, the search ends when that has stopped rising, or at these costs.
constexpr double least_rise = 0.01;
constexpr std::uint64_t hits_to_see_a_rise = 1U << 15U;
constexpr std::uint64_t ample_samples = 1U << 21U, ample_work = 1U << 30U;

std::uint64_t most_work(std::uint64_t M) { return std::max(std::uint64_t{1} << 33U, M << 15U); }

std::uint64_t most_words(std::uint64_t M) {
  return std::clamp<std::uint64_t>(160 * M, 1U << 27U, 1U << 31U);
}

/// A word of the samples, its entry in their index, and a little for the allocator.
constexpr double bytes_per_word = 8.5;

double fixed_bytes(const Cell& cell, std::uint32_t threads) {
  return cell.M * (64.0 + static_cast<double>(threads * BackwardSampler::bytes_per_node));
}

// Chernoff's bounds on the mean of a sum of independent trials, given the sum.
double least_mean(std::uint64_t sum) {
  const double root =
      std::sqrt(static_cast<double>(sum) + 2 * surprise / 9) - std::sqrt(surprise / 2);
  return root > 0 ? std::max(root * root - surprise / 18, 0.0) : 0;
}

double most_mean(std::uint64_t sum) {
  const double root = std::sqrt(static_cast<double>(sum) + surprise / 2) + std::sqrt(surprise / 2);
  return root * root;
}

/// About twice as many. The counts pass through M, and are then multiples of it.
std::uint64_t next_count(std::uint64_t count, std::uint64_t M) {
  if (count >= M) return 2 * count;
  while (M / 2 > count && M / 2 >= least_samples) M /= 2;
  return M;
}

class Rounds {
 public:
  Rounds(const BackwardModel& model, std::uint32_t threads, std::uint64_t room, SearchState& state)
      : samples{std::vector<std::uint32_t>(model.cell.M)}, room_(room), state_(state) {
    samplers_.reserve(threads);
    while (samplers_.size() < threads) samplers_.emplace_back(model);
  }

  /// Doubles the samples. Returns how many of the new ones each of two sets meets.
  std::array<std::uint64_t, 2> draw(const std::array<std::span<const std::uint32_t>, 2>& sets) {
    marks_.assign(samples.alone.size(), 0);
    for (std::size_t set = 0; set < sets.size(); ++set) {
      for (const std::uint32_t node : sets[set]) marks_[node] |= 1U << set;
    }
    const std::uint64_t first = std::exchange(count, next_count(count, marks_.size()));
    const auto first_stream = static_cast<std::uint32_t>(samples.lists.size());
    samples.lists.resize(first_stream + streams_per_round);
    std::array<std::uint64_t, 2> hits = {};
    std::exception_ptr error;
#pragma omp parallel for schedule(dynamic) num_threads(samplers_.size())
    for (std::uint32_t n = 0; n < streams_per_round; ++n) {
      const auto start = [&](std::uint32_t of) {
        return first + (count - first) * of / streams_per_round;
      };
      try {
        BackwardSampler& sampler = samplers_[omp_get_thread_num()];
        const auto own = draw_stream(sampler, first_stream + n, start(n), start(n + 1));
#pragma omp critical
        {
          for (std::size_t set = 0; set < hits.size(); ++set) hits[set] += own[set];
          work += sampler.work();
        }
      } catch (...) {
#pragma omp critical
        error = std::current_exception();
      }
    }
    if (error) std::rethrow_exception(error);
    return hits;
  }

  /// Then the last round's samples were counted, but not all kept.
  bool is_full() const { return words_ > room_; }
  bool is_beyond(std::uint64_t words) const { return words_ > words; }

  Samples samples;
  std::uint64_t count = 0;  ///< empty ones too
  std::uint64_t work = 0;

 private:
  std::array<std::uint64_t, 2> draw_stream(BackwardSampler& sampler, std::uint32_t stream,
                                           std::uint64_t first, std::uint64_t end) {
    constexpr std::size_t words_between_looks = 4096;
    const std::size_t M = marks_.size();
    std::array<std::uint64_t, 2> hits = {};
    std::vector<std::uint32_t> list;
    std::size_t reported = 0;
    sampler.start(stream);
    for (std::uint64_t n = first; n < end; ++n) {
      // Taking the nodes in turn is quicker and more precise, but is fair only in whole laps.
      const std::span nodes =
          sampler.sample(n < M ? sampler.random_node() : static_cast<std::uint32_t>(n % M));
      std::uint32_t marks = 0;
      for (const std::uint32_t node : nodes) marks |= marks_[node];
      hits[0] += marks & 1U;
      hits[1] += marks >> 1U;
      if (nodes.size() == 1)
        std::atomic_ref(samples.alone[nodes[0]]).fetch_add(1, std::memory_order_relaxed);
      if (nodes.size() <= 1) continue;
      list.push_back(static_cast<std::uint32_t>(nodes.size()));
      list.insert(list.end(), nodes.begin(), nodes.end());
      if (list.size() < reported + words_between_looks) continue;
      words_ += list.size() - reported;
      if (is_full()) list.clear();
      reported = list.size();
    }
    words_ += list.size() - reported;
    if (!is_full()) samples.lists[stream].assign(list.begin(), list.end());
    state_.samples += end - first;
    return hits;
  }

  std::uint64_t room_;
  std::atomic<std::uint64_t> words_ = 0;
  SearchState& state_;
  std::vector<BackwardSampler> samplers_;
  std::vector<std::uint8_t> marks_;  ///< by node, a bit for each set
};

}  // namespace

double most_search_bytes(const Cell& cell, std::uint32_t threads) {
  return fixed_bytes(cell, threads) + bytes_per_word * static_cast<double>(most_words(cell.M));
}

Search find_best(const Ensemble& ensemble, const Topology* topology, const SearchOptions& options,
                 SearchState& state) {
  const Cell& cell = ensemble.cell;
  std::uint32_t threads = std::min(options.threads, streams_per_round);
  while (threads > 1 && fixed_bytes(cell, threads) > options.memory_bytes / 2) --threads;
  const auto room = static_cast<std::uint64_t>(
      std::clamp((options.memory_bytes - fixed_bytes(cell, threads)) / bytes_per_word, 0.0,
                 static_cast<double>(most_words(cell.M))));
  const BackwardModel model(ensemble, topology, options.instruction_set, &state.stop);
  const std::vector<std::uint32_t> hubs =
      topology != nullptr ? hubs_first(topology->graph(), topology->numbers(), &state.stop)
                          : node_numbers(ensemble.network, cell.M);

  Rounds rounds(model, threads, room, state);
  Search search;
  BestNodes& best = search.best;
  Cover cover = cover_greedily(rounds.samples, hubs, cell.initial, &state.stop);
  double most_gain = 1;  // of any set, and over M like the next
  for (double before = 0;;) {
    // Where the hubs are about the best, the noise of the samples makes the greedy choice worse.
    const std::array rivals = {std::span<const std::uint32_t>(cover.nodes),
                               std::span(hubs).first(cell.initial)};
    const std::uint64_t old = rounds.count;
    const auto hits = rounds.draw(rivals);
    const std::size_t winner = hits[0] > hits[1] ? 0 : 1;
    best.numbers.assign(rivals[winner].begin(), rivals[winner].end());
    const double least_gain = least_mean(hits[winner]) / static_cast<double>(rounds.count - old);
    const auto is_guaranteed = [&] {
      state.guarantee = best.guarantee = std::min(least_gain / most_gain, 1.0);
      return best.guarantee >= usual_guarantee;
    };
    const bool is_too_large = rounds.is_beyond(most_words(cell.M));
    const bool has_ample = old >= ample_samples || rounds.work >= ample_work || is_too_large;
    if (is_guaranteed() && has_ample) break;
    if (hits[winner] >= hits_to_see_a_rise && best.guarantee >= usual_guarantee &&
        best.guarantee < before + least_rise)
      break;
    before = best.guarantee;
    if (rounds.is_full()) {
      search.end = is_too_large ? SearchEnd::size_limit : SearchEnd::memory;
      break;
    }
    // The bound on the best needs no fresh samples, so the choice just made gains by it too.
    cover = cover_greedily(rounds.samples, hubs, cell.initial, &state.stop);
    most_gain = std::min(most_gain, most_mean(cover.most_met) / static_cast<double>(rounds.count));
    if (is_guaranteed() && has_ample) break;
    if (rounds.work >= most_work(cell.M)) {
      search.end = SearchEnd::work_limit;
      break;
    }
  }
  if (topology != nullptr) {
    for (std::uint32_t& node : best.numbers) node = topology->numbers()[node];
  }
  best.labels = labels_for(ensemble.network, best.numbers);
  return search;
}

}  // namespace bassir
