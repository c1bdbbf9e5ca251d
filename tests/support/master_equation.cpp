#include <algorithm>
#include <cmath>
#include <set>

#include "support/solvers.hpp"

namespace bassir::support {
namespace {

/// A Markov chain with its chances over time.
class Chain {
 public:
  struct Jump {
    std::size_t from, to;
    double steady;
    double by_p = 0;  ///< the parts of its rate that a campaign multiplies
    double by_q = 0;
    double rate = 0;
  };

  /// Adds the next state, with its fractions of the nodes and its jumps.
  void add_state(double f, double I, const std::vector<Jump>& jumps, double chance) {
    chances_.push_back(chance);
    f_.push_back(f);
    I_.push_back(I);
    std::copy_if(jumps.begin(), jumps.end(), std::back_inserter(jumps_),
                 [](const Jump& jump) { return jump.steady + jump.by_p + jump.by_q > 0; });
  }

  /// Calls `look` with the chances of the states at each time.
  template <class Look>
  Exact solve(std::span<const double> times, const Look& look, const Campaign& campaign = {}) {
    std::set<double> stops(times.begin(), times.end());
    for (const auto* factors : {&campaign.p_factor, &campaign.q_factor}) {
      for (const auto& step : *factors) stops.insert(std::min(step.first, times.back()));
    }
    Exact exact;
    double now = 0;
    for (const double t : stops) {
      p_factor_ = factor_at(now, campaign.p_factor);
      set_rates(p_factor_, factor_at(now, campaign.q_factor));
      advance(t - now);
      now = t;
      if (!std::binary_search(times.begin(), times.end(), t)) continue;
      look(chances_);
      exact.f.push_back(moment(f_, 0, 1));
      exact.advertised.push_back(advertised_);
      exact.I.push_back(moment(I_, 0, 1));
      exact.f_variance.push_back(moment(f_, exact.f.back(), 2));
      exact.f_fourth_moment.push_back(moment(f_, exact.f.back(), 4));
    }
    return exact;
  }

 private:
  static double factor_at(double t, const std::map<double, double>& factors) {
    const auto later = factors.upper_bound(t);
    return later == factors.begin() ? 1 : std::prev(later)->second;
  }

  void set_rates(double p_factor, double q_factor) {
    std::vector<double> totals(chances_.size());
    for (Jump& jump : jumps_) {
      jump.rate = jump.steady + p_factor * jump.by_p + q_factor * jump.by_q;
      totals[jump.from] += jump.rate;
    }
    fastest_ = *std::max_element(totals.begin(), totals.end());
  }

  /// Uniformisation: jumps are offered at the fastest rate, so their number is Poisson.
  void advance(double span) {
    const int pieces = static_cast<int>(std::ceil(fastest_ * span / 100));
    for (int piece = 0; piece < pieces; ++piece) {
      const double expected = fastest_ * span / pieces;
      std::vector<double> after_n = chances_;
      std::fill(chances_.begin(), chances_.end(), 0);
      double poisson = std::exp(-expected), of_more = 1;
      for (int n = 1; n < expected + 1 || poisson > 1e-15; poisson *= expected / n++) {
        for (std::size_t i = 0; i < chances_.size(); ++i) chances_[i] += poisson * after_n[i];
        of_more -= poisson;
        advertised_ += of_more * offer_jump(after_n);
      }
    }
  }

  /// Returns the chance that advertising makes it.
  double offer_jump(std::vector<double>& chances) {
    double by_p = 0;
    before_ = chances;
    const double interval = 1 / fastest_;
    for (const Jump& jump : jumps_) {
      const double moved = before_[jump.from] * jump.rate * interval;
      chances[jump.from] -= moved;
      chances[jump.to] += moved;
      by_p += before_[jump.from] * jump.by_p;
    }
    return by_p * p_factor_ * interval;
  }

  double moment(const std::vector<double>& values, double centre, int power) const {
    double sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      sum += chances_[i] * std::pow(values[i] - centre, power);
    }
    return sum;
  }

  std::vector<Jump> jumps_;
  double fastest_ = 0, p_factor_ = 1, advertised_ = 0;
  std::vector<double> f_, I_, chances_, before_;
};

enum Status : std::uint8_t { susceptible, contagious, recovered };

}  // namespace

// A node's digit in a state is 0, then its stage of being contagious, and last `base` - 1.
Exact master_equation(const Market& market, std::span<const double> times,
                      std::optional<std::size_t> node) {
  const std::size_t M = market.nodes.size();
  const std::size_t base = market.stages + 2;
  std::vector<std::size_t> places{1};
  while (places.size() <= M) places.push_back(base * places.back());
  Chain chain;
  for (std::size_t state = 0; state < places.back(); ++state) {
    const auto digit = [&](std::size_t j) { return state / places[j] % base; };
    const auto status = [&](std::size_t j) {
      return digit(j) == 0 ? susceptible : digit(j) + 1 < base ? contagious : recovered;
    };
    std::vector<std::array<double, 3>> around(M);
    for (const auto& [from, to, share] : market.arcs) around[to][status(from)] += share;
    std::array<double, 3> fractions{};
    std::uint32_t contagious_nodes = 0;
    bool can_be_start = true;
    std::vector<Chain::Jump> jumps;
    for (std::size_t j = 0; j < M; ++j) {
      const auto& [p, q, r, r_nl] = market.nodes[j];
      const double onwards = r * static_cast<double>(market.stages) + r_nl * around[j][recovered];
      if (status(j) == susceptible)
        jumps.push_back({state, state + places[j], 0, p, q * around[j][contagious]});
      if (status(j) == contagious) jumps.push_back({state, state + places[j], onwards});
      contagious_nodes |= status(j) == contagious ? 1U << j : 0;
      can_be_start = can_be_start && digit(j) <= 1;
      if (node.value_or(j) == j) fractions[status(j)] += node ? 1 : 1 / static_cast<double>(M);
    }
    const auto& starts = market.starts;
    const auto ways = can_be_start ? std::count(starts.begin(), starts.end(), contagious_nodes) : 0;
    chain.add_state(fractions[contagious] + fractions[recovered], fractions[contagious], jumps,
                    static_cast<double>(ways) / static_cast<double>(starts.size()));
  }
  std::vector<double> by_node(M * times.size()), sizes((M + 1) * times.size());
  std::size_t time = 0;
  const auto look = [&](const std::vector<double>& chances) {
    for (std::size_t state = 0; state < chances.size(); ++state) {
      std::size_t size = 0;
      for (std::size_t j = 0; j < M; ++j) {
        if (state / places[j] % base == 0) continue;
        by_node[j * times.size() + time] += chances[state];
        ++size;
      }
      sizes[size * times.size() + time] += chances[state];
    }
    ++time;
  };
  Exact exact = chain.solve(times, look, market.campaign);
  exact.nodes = by_node;
  exact.sizes = sizes;
  for (double& count : exact.advertised) count /= static_cast<double>(M);
  return exact;
}

Exact master_equation_of_counts(std::uint32_t M, const Rates& rates, std::span<const double> times,
                                std::uint32_t initial) {
  const double k = M - 1;
  Chain chain;
  std::size_t state = 0;
  for (std::uint32_t adopted = 0; adopted <= M; ++adopted) {
    for (std::uint32_t R = 0; R <= adopted; ++R, ++state) {
      const double I = adopted - R;
      chain.add_state(static_cast<double>(adopted) / M, I / M,
                      {{state, state + adopted + 1, (M - adopted) * (rates.p + rates.q * I / k)},
                       {state, state + 1, I * (rates.r + rates.r_nl * R / k)}},
                      adopted == initial && R == 0 ? 1 : 0);
    }
  }
  return chain.solve(times, [](const std::vector<double>&) {});
}

}  // namespace bassir::support
