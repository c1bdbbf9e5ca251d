// The adoptions that advertising caused.

#include "observers/count_sums.hpp"
#include "observers/observer.hpp"

namespace bassir {
namespace {

const CountSums advertised_sums({"causes/sums/advertised", "causes/sums/advertised_squares",
                                 "causes/sums/advertised_by_batch"},
                                {&sample_axis}, independent_cells, dependent_cells);

class CausesObserver : public Observer {
  void add(const Cell& cell, const BlockCounts& counts, Tally& tally) override {
    advertised_sums.add(cell, counts.lanes, counts.advertised, tally);
  }
};

std::vector<std::vector<double>> estimate_causes(const Cell& cell, const Tally& tally) {
  MeanCurve f;
  advertised_sums.estimate(cell, tally, 0, cell.M, cell.advertising_start(), f);
  return std::move(f).take_both();
}

}  // namespace

const ObserverEntry causes_observer = {
    .key = "causes",
    .value = &Cell::causes,
    .group = "causes",
    .long_name = "adoptions that advertising caused",
    .make = make_observer<CausesObserver>,
    .sums = {&advertised_sums.total, &advertised_sums.squares, &advertised_sums.by_batch},
    .estimates = {{"f_advertised_mean", "part of f that advertising won", {&sample_axis}},
                  {"f_advertised_sem", "standard error of f_advertised_mean", {&sample_axis}}},
    .estimate = estimate_causes,
    .reads_chains = true,
    .since = Release::v1_2};

}  // namespace bassir
