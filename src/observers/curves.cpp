// The sums behind f, I and R. Their estimates are in stats/, since verdicts and stopping need them.

#include "observers/count_sums.hpp"
#include "observers/observer.hpp"

namespace bassir {
namespace {

class CurvesObserver : public Observer {
  void add(const Cell& cell, const BlockCounts& counts, Tally& tally) override {
    using namespace curve_sums;
    const auto sum = [&](const SumArray& array, auto term) {
      add_terms(array, cell, counts.lanes, counts.adopted, counts.recovered, tally, term);
    };
    sum(replicas, [](auto, auto) { return 1U; });
    sum(disconnected, [&](auto, auto) { return counts.connected ? 0U : 1U; });
    sum(adopted, [](auto f, auto) { return f; });
    for (const SumArray* array : {&recovered, &recovered_by_batch})
      sum(*array, [](auto, auto R) { return R; });
    sum(adopted_squares, [](auto f, auto) { return square(f); });
    sum(contagious_squares, [](auto f, auto R) { return square(f - R); });
    sum(recovered_squares, [](auto, auto R) { return square(R); });
  }
};

}  // namespace

const ObserverEntry curves_observer = {
    .make = make_observer<CurvesObserver>,
    .sums = {&curve_sums::replicas, &curve_sums::disconnected, &curve_sums::adopted,
             &curve_sums::recovered, &curve_sums::recovered_by_batch, &curve_sums::adopted_squares,
             &curve_sums::contagious_squares, &curve_sums::recovered_squares},
    .reads_chains = true,
    .since = Release::v1_0};

}  // namespace bassir
