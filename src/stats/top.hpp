#pragma once

#include "stats/peak.hpp"
#include "stats/rate_fit.hpp"

namespace bassir {

/// The times over which a fit is trusted.
struct FitSpan {
  double from = 0;
  double to = 0;
  /// Where the rate starts or ends at a kink, the top may lie at that very end. These are then the
  /// lengths of the intervals there, and else 0.
  double first_interval = 0;
  double last_interval = 0;
};

/// Whether its last two terms tell nothing, so that those beyond them matter even less.
bool is_settled(const RateFit& fit);

/// The top of a fit. The error of its time is NaN if the true top may lie outside the span.
Peak top_of(const RateFit& fit, const FitSpan& span);

}  // namespace bassir
