#include <algorithm>
#include <cmath>

#include "support/solvers.hpp"

namespace bassir::support {
namespace {

enum Status : std::uint8_t { susceptible, contagious, recovered };

/// The chain on states whose digits in base 3 are the nodes' `Status`.
class Chain {
 public:
  explicit Chain(const Population& population) : M_(population.nodes.size()), places_{1} {
    for (std::size_t j = 0; j < M_; ++j) places_.push_back(3 * places_.back());
    for (std::size_t state = 0; state < places_.back(); ++state) add_jumps(population, state);
    chances_.resize(places_.back());
    chances_[0] = 1;
  }

  /// Uniformisation: jumps are offered at the fastest rate, so their number is Poisson.
  void advance(double span) {
    const int pieces = static_cast<int>(std::ceil(fastest_ * span / 100));
    for (int piece = 0; piece < pieces; ++piece) {
      const double expected = fastest_ * span / pieces;
      std::vector<double> after_n = chances_;
      std::fill(chances_.begin(), chances_.end(), 0);
      double poisson = std::exp(-expected);
      for (int n = 1; n < expected + 1 || poisson > 1e-15; poisson *= expected / n++) {
        for (std::size_t i = 0; i < chances_.size(); ++i) chances_[i] += poisson * after_n[i];
        offer_jump(after_n);
      }
    }
  }

  /// The mean of (fraction of nodes at `least` or past it, less `centre`) to that power.
  double moment(Status least, double centre, int power) const {
    double sum = 0;
    for (std::size_t state = 0; state < chances_.size(); ++state) {
      double count = 0;
      for (std::size_t j = 0; j < M_; ++j) count += status(state, j) >= least ? 1 : 0;
      sum += chances_[state] * std::pow(count / static_cast<double>(M_) - centre, power);
    }
    return sum;
  }

 private:
  struct Jump {
    std::size_t from, to;
    double rate;
  };

  Status status(std::size_t state, std::size_t j) const {
    return static_cast<Status>(state / places_[j] % 3);
  }

  void add_jumps(const Population& population, std::size_t state) {
    std::vector<std::array<double, 3>> around(M_);
    for (const auto& [from, to, share] : population.arcs) around[to][status(state, from)] += share;
    double total = 0;
    for (std::size_t j = 0; j < M_; ++j) {
      if (status(state, j) == recovered) continue;
      const auto& [p, q, r, r_nl] = population.nodes[j];
      const double rate = status(state, j) == susceptible ? p + q * around[j][contagious]
                                                          : r + r_nl * around[j][recovered];
      jumps_.push_back({state, state + places_[j], rate});
      total += rate;
    }
    fastest_ = std::max(fastest_, total);
  }

  void offer_jump(std::vector<double>& chances) const {
    const std::vector<double> before = chances;
    const double interval = 1 / fastest_;
    for (const auto& [from, to, rate] : jumps_) {
      const double moved = before[from] * rate * interval;
      chances[from] -= moved;
      chances[to] += moved;
    }
  }

  std::size_t M_;
  std::vector<std::size_t> places_;
  std::vector<Jump> jumps_;
  double fastest_ = 0;
  std::vector<double> chances_;
};

}  // namespace

Exact master_equation(const Population& population, std::span<const double> times) {
  Chain chain(population);
  Exact exact;
  double now = 0;
  for (const double t : times) {
    chain.advance(t - now);
    now = t;
    const double f = chain.moment(contagious, 0, 1);
    exact.f.push_back(f);
    exact.I.push_back(f - chain.moment(recovered, 0, 1));
    exact.f_variance.push_back(chain.moment(contagious, f, 2));
    exact.f_fourth_moment.push_back(chain.moment(contagious, f, 4));
  }
  return exact;
}

}  // namespace bassir::support
