#include "seeding/cover.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "base/stop.hpp"

namespace bassir {
namespace {

/// Each costs a pass over all nodes, and more would hardly tighten the bound.
constexpr std::uint32_t most_bounds = 16;

/// The samples that no chosen node has met yet.
class Unmet {
 public:
  Unmet(const Samples& samples, const std::atomic<bool>* stop)
      : samples_(samples), stop_(stop), gains_(samples.alone), ends_(gains_.size() + 1) {
    for (const auto& list : samples.lists)
      starts_.push_back(starts_.back() + static_cast<std::uint32_t>(list.size()));
    total_ = std::accumulate(gains_.begin(), gains_.end(), std::uint64_t{0});
    each_sample([&](std::uint32_t, std::span<const std::uint32_t> nodes) {
      ++total_;
      for (const std::uint32_t node : nodes) ++ends_[node + 1];
    });
    for (std::size_t j = 0; j < gains_.size(); ++j) gains_[j] += ends_[j + 1];
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    places_ = zeros<std::uint32_t>(ends_.back(), stop);
    // Filling turns each node's start into its end.
    each_sample([&](std::uint32_t place, std::span<const std::uint32_t> nodes) {
      for (const std::uint32_t node : nodes) places_[ends_[node]++] = place;
    });
    is_met_.resize(starts_.back());
  }

  /// By node, how many of them it would meet.
  const std::vector<std::uint32_t>& gains() const { return gains_; }
  /// Of all samples, met or not.
  std::uint64_t total() const { return total_; }

  void choose(std::uint32_t node) {
    for (std::uint32_t n = node > 0 ? ends_[node - 1] : 0; n < ends_[node]; ++n) {
      throw_if_stopped(stop_);
      const std::uint32_t place = places_[n];
      if (is_met_[place]) continue;
      is_met_[place] = true;
      const auto start = std::prev(std::upper_bound(starts_.begin(), starts_.end(), place));
      for (const std::uint32_t other : at(samples_.lists[start - starts_.begin()], place - *start))
        --gains_[other];
    }
    gains_[node] = 0;
  }

 private:
  static std::span<const std::uint32_t> at(std::span<const std::uint32_t> list, std::size_t word) {
    return list.subspan(word + 1, list[word]);
  }

  template <class Visit>
  void each_sample(const Visit& visit) const {
    for (std::size_t n = 0; n < samples_.lists.size(); ++n) {
      throw_if_stopped(stop_);
      const std::vector<std::uint32_t>& list = samples_.lists[n];
      for (std::uint32_t word = 0; word < list.size(); word += 1 + list[word])
        visit(starts_[n] + word, at(list, word));
    }
  }

  const Samples& samples_;
  const std::atomic<bool>* stop_;
  std::vector<std::uint32_t> gains_;
  std::vector<std::uint32_t> starts_ = {0};  ///< of each list; a sample's place is that of its size
  std::vector<std::uint32_t> places_, ends_;  ///< those of each node's samples
  std::vector<bool> is_met_;                  ///< by place
  std::uint64_t total_ = 0;
};

std::uint64_t sum_of_largest(const std::vector<std::uint32_t>& gains, std::uint32_t count) {
  std::vector<std::uint32_t> largest(count);
  std::partial_sort_copy(gains.begin(), gains.end(), largest.begin(), largest.end(),
                         std::greater<>());
  return std::accumulate(largest.begin(), largest.end(), std::uint64_t{0});
}

}  // namespace

Cover cover_greedily(const Samples& samples, std::span<const std::uint32_t> order,
                     std::uint32_t count, const std::atomic<bool>* stop) {
  Unmet unmet(samples, stop);
  // Gains only fall, so an entry that is out of date is put right when it comes to the top.
  const auto entry = [&](std::size_t rank) {
    return std::uint64_t{unmet.gains()[order[rank]]} << 32U | ~static_cast<std::uint32_t>(rank);
  };
  std::vector<std::uint64_t> heap(order.size());
  each_index(order.size(), stop, [&](std::size_t rank) { heap[rank] = entry(rank); });
  std::make_heap(heap.begin(), heap.end());
  const auto take_best = [&] {
    for (;; std::push_heap(heap.begin(), heap.end())) {
      std::pop_heap(heap.begin(), heap.end());
      const std::uint32_t rank = ~static_cast<std::uint32_t>(heap.back());
      if (std::exchange(heap.back(), entry(rank)) != entry(rank)) continue;
      heap.pop_back();
      return order[rank];
    }
  };

  Cover cover = {{}, unmet.total()};
  std::uint64_t met = 0;
  for (std::uint32_t n = 0;; ++n) {
    throw_if_stopped(stop);
    // Any set meets at most what the chosen have met, and what each of its nodes would add alone.
    if (n % (count / most_bounds + 1) == 0 || n == count)
      cover.most_met = std::min(cover.most_met, met + sum_of_largest(unmet.gains(), count));
    if (n == count) break;
    const std::uint32_t node = cover.nodes.emplace_back(take_best());
    met += unmet.gains()[node];
    unmet.choose(node);
  }
  // The greedy choice has at least 1 - 1/e of the best, which is above 0.632.
  cover.most_met = std::min(cover.most_met, met * 1000 / 632);
  return cover;
}

}  // namespace bassir
