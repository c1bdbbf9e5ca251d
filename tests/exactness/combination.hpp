#pragma once

#include <algorithm>
#include <numbers>

#include "model/spell.hpp"
#include "support/ensembles.hpp"
#include "support/irregular.hpp"
#include "support/solvers.hpp"

namespace bassir::support {

struct Expected : Exact {
  std::vector<double> segments = {};  ///< the f of each, as [segment][time]
};

/// A small cell with a random choice of keys, and the same for the master equation.
class Combination {
 public:
  explicit Combination(Irregular& any) {
    const bool is_complete = any.below(2) == 0;
    const std::uint32_t M = 3 + any.below(2);
    graph_ =
        is_complete ? complete_graph(M) : any.graph(M, 0.8, any.below(2) == 0, any.below(2) == 0);
    const Rates rates = {0.02, any.between(0.05, 0.4),
                         any.below(6) == 0 ? 0 : any.between(0.03, 0.3)};
    ensemble =
        make_ensemble(is_complete ? NetworkSpec{NetworkType::complete} : given_network(graph_), M,
                      rates, {4, 15, 40});
    Cell& cell = ensemble.cell;
    ensemble.seed = any.below(1'000'000);
    NodeRates own = any.below(4) == 0 ? any.rates(M) : NodeRates{};
    if (any.below(2) == 0) choose_segments(any, own);
    set_by_node(ensemble, std::make_shared<NodeRates>(own));
    if (any.below(3) == 0) cell.heterogeneity = {1.2, Distribution::two_point, false, false, false};
    if (cell.heterogeneity.eta > 0) cell.heterogeneity.*varies.at(varied_ = any.below(3)) = true;
    if (any.below(2) == 0) cell.heterogeneity.eta *= 0.75;  // which the chain can thin
    if (!is_complete) cell.sampling = static_cast<Sampling>(any.below(2));
    cell.influence = static_cast<Influence>(any.below(2));
    cell.initial = any.below(3) == 0 ? 1 : 0;
    cell.node_times = cell.size_times = {15, 23};
    cell.causes = true;
    const std::uint32_t which = any.below(8);
    if (which > 0 && which < 5) campaign_.p_factor = any.factors(4, 30);
    if (which > 2 && which < 7) campaign_.q_factor = any.factors(which == 6 ? 120 : 4, 30);
    stages_ = which == 0 || any.below(3) == 0 ? 2 + any.below(2) : 1;
    if (stages_ == 1 && any.below(2) == 0) cell.rates.r_nl = 0.3;
    // This acts too late to count, but so suddenly that only the finer engines can tell.
    if (any.below(3) == 0) campaign_.p_factor[40] = 1e9;
    ensemble =
        under(campaign_, under(Spell{SpellLaw::gamma, static_cast<double>(stages_)}, ensemble));
    finish_ensemble(ensemble);
  }

  /// Averaged over the nodes' factors and segments. `error` multiplies q.
  Expected exact(std::span<const double> times, double error = 1) const {
    const Cell& cell = ensemble.cell;
    const std::uint32_t draws = cell.heterogeneity.eta > 0 ? 1U << cell.M : 1;
    const auto cases = static_cast<double>(draws * placements_.size());
    Expected mean;
    mean.segments.resize(cell.segments().size() * times.size());
    for (const std::vector<std::uint32_t>& segments : placements_) {
      for (std::uint32_t draw = 0; draw < draws; ++draw) {
        const Exact one = master_equation(market(segments, draw, error), times);
        for (const auto part :
             {&Exact::f, &Exact::I, &Exact::nodes, &Exact::advertised, &Exact::sizes}) {
          (mean.*part).resize((one.*part).size());
          for (std::size_t n = 0; n < (one.*part).size(); ++n)
            (mean.*part)[n] += (one.*part)[n] / cases;
        }
        for (std::size_t at = 0; at < segments.size() * times.size(); ++at) {
          const std::uint32_t segment = segments[at / times.size()];
          mean.segments[segment * times.size() + at % times.size()] +=
              one.nodes[at] / cases /
              static_cast<double>(std::count(segments.begin(), segments.end(), segment));
        }
      }
    }
    return mean;
  }

  Ensemble ensemble;
  std::optional<std::uint32_t> start;  ///< a bit for each initial adopter, in place of the cell's

 private:
  void choose_segments(Irregular& any, NodeRates& own) {
    const std::uint32_t M = graph_.M, count = M == 3 ? 2 + any.below(2) : 2;
    Population population = {{}, static_cast<Placement>(any.below(5) % 4)};
    std::vector<std::uint32_t> in_order = {0, any.below(2), 1, 1};
    if (count == 3) in_order = {0, 1, 2};
    in_order.resize(M);
    const auto factor = [&] {
      return any.below(3) == 0 ? any.below(2) : double{any.between(0.2, 4)};
    };
    for (std::uint32_t n = 0; n < count; ++n) {
      population.segments.push_back({std::to_string(n), {}, factor(), factor(), factor()});
      if (population.placement != Placement::table)
        population.segments.back().share =
            static_cast<double>(std::count(in_order.begin(), in_order.end(), n)) / M;
    }
    ensemble.cell.population = named(population, "segments");
    placements_ = {in_order};
    if (population.placement == Placement::random) {
      while (std::next_permutation(in_order.begin(), in_order.end()))
        placements_.push_back(in_order);
    } else if (population.placement == Placement::table) {
      std::reverse(placements_[0].begin(), placements_[0].end());
      own.segment = placements_[0];
      own.segment_names = {"0", "1", "2"};
    } else if (population.placement == Placement::degree) {
      std::vector<std::pair<int, std::uint32_t>> ranked(M);
      for (std::uint32_t j = 0; j < M; ++j) ranked[j].second = j;
      for (const Market::Arc& arc : Market(graph_, {}).arcs) --ranked[arc.from].first;
      std::sort(ranked.begin(), ranked.end());
      for (std::uint32_t n = 0; n < M; ++n) placements_[0][ranked[n].second] = in_order[n];
    }
  }

  Market market(std::span<const std::uint32_t> segments, std::uint32_t draw, double error) const {
    const Cell& cell = ensemble.cell;
    Market made(graph_, cell.rates, *ensemble.by_node, cell.influence);
    made.campaign = campaign_;
    made.stages = stages_;
    if (cell.initial > 0) made.starts.clear();
    for (std::uint32_t j = 0; j < cell.M; ++j) {
      if (cell.initial > 0) made.starts.push_back(1U << j);
      Rates& node = made.nodes[j];
      const Segment own = segments.empty() ? Segment{} : cell.segments()[segments[j]];
      node = {node.p * own.p_factor, node.q * own.q_factor * error, node.r * own.r_factor,
              node.r_nl};
      node.*std::array{&Rates::p, &Rates::q, &Rates::r}.at(varied_) *=
          1 + cell.heterogeneity.eta / std::numbers::sqrt3 * ((draw >> j & 1U) != 0 ? 1 : -1);
    }
    if (start) made.starts = {*start};
    return made;
  }

  static constexpr std::array varies = {&Heterogeneity::in_p, &Heterogeneity::in_q,
                                        &Heterogeneity::in_r};
  Graph graph_;
  Campaign campaign_;
  std::size_t stages_ = 1;
  std::size_t varied_ = 0;
  std::vector<std::vector<std::uint32_t>> placements_ = {
      {}};  ///< each node's segment, all as likely
};

}  // namespace bassir::support
