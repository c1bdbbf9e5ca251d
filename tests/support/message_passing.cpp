#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "support/solvers.hpp"

namespace bassir::support {
namespace {

using Vector = std::vector<double>;

/// The state is theta for each arc, the chance that it has not yet passed the product on, and then
/// R for each node.
class Messages {
 public:
  explicit Messages(const Market& market)
      : nodes_(market.nodes), arcs_(market.arcs), state_(arcs_.size(), 1) {
    state_.resize(arcs_.size() + nodes_.size());
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> index;
    for (std::size_t a = 0; a < arcs_.size(); ++a) index[{arcs_[a].from, arcs_[a].to}] = a;
    for (const auto& arc : arcs_) {
      const auto found = index.find({arc.to, arc.from});
      reverse_.push_back(found == index.end() ? arcs_.size() : found->second);
    }
    for (const Rates& node : nodes_) fastest_ = std::max(fastest_, node.p + node.q + node.r);
  }

  /// By the classical Runge-Kutta method, in steps short enough for eight digits.
  void advance_to(double end) {
    const int steps = static_cast<int>(std::ceil((end - t_) * fastest_ * 30));
    for (int left = steps; left > 0; --left) {
      const double h = (end - t_) / left;
      Vector next = state_;
      Vector slope(state_.size());
      for (const auto& [c, b] : {std::pair{0.0, 1}, {0.5, 2}, {0.5, 2}, {1.0, 1}}) {
        for (std::size_t i = 0; i < slope.size(); ++i) slope[i] = state_[i] + c * h * slope[i];
        slope = derivative(t_ + c * h, slope);
        for (std::size_t i = 0; i < slope.size(); ++i) next[i] += b * h / 6 * slope[i];
      }
      state_ = next;
      t_ += h;
    }
  }

  double f() const { return 1 - mean(susceptible(t_, state_)); }
  double R() const { return mean(std::span(state_).subspan(arcs_.size())); }

 private:
  static double mean(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  }

  Vector susceptible(double t, const Vector& state) const {
    Vector S(nodes_.size());
    for (std::size_t j = 0; j < S.size(); ++j) S[j] = std::exp(-nodes_[j].p * t);
    for (std::size_t a = 0; a < arcs_.size(); ++a) S[arcs_[a].to] *= state[a];
    return S;
  }

  Vector derivative(double t, const Vector& state) const {
    const Vector S = susceptible(t, state);
    Vector slope(state.size());
    for (std::size_t a = 0; a < arcs_.size(); ++a) {
      const auto& [from, to, share] = arcs_[a];
      const double without_target = S[from] / (reverse_[a] < arcs_.size() ? state[reverse_[a]] : 1);
      slope[a] =
          -nodes_[to].q * share * (state[a] - without_target) + nodes_[from].r * (1 - state[a]);
    }
    for (std::size_t j = 0; j < S.size(); ++j) {
      slope[arcs_.size() + j] = nodes_[j].r * (1 - S[j] - state[arcs_.size() + j]);
    }
    return slope;
  }

  std::vector<Rates> nodes_;
  std::vector<Market::Arc> arcs_;
  std::vector<std::size_t> reverse_;  ///< of each arc; past the end if it has none
  Vector state_;
  double t_ = 0;
  double fastest_ = 0;
};

}  // namespace

Exact message_passing(const Market& market, std::span<const double> times) {
  Messages messages(market);
  Exact exact;
  for (const double t : times) {
    messages.advance_to(t);
    exact.f.push_back(messages.f());
    exact.I.push_back(messages.f() - messages.R());
  }
  return exact;
}

}  // namespace bassir::support
