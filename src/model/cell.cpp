#include "model/cell.hpp"

#include <fmt/format.h>

#include "base/spelling.hpp"

namespace bassir {

std::string cell_key(const Cell& cell) {
  const auto& [p, q, r, r_nl] = cell.rates;
  std::string key = fmt::format("{} M={} p={} q={} r={} r_nl={} network_redrawn={}", cell.network,
                                cell.M, hexadecimal(p), hexadecimal(q), hexadecimal(r),
                                hexadecimal(r_nl), cell.network_redrawn);
  const Heterogeneity& spread = cell.heterogeneity;
  if (spread.eta > 0) {
    key += fmt::format(" eta={} {} in={}{}{} rates_redrawn={}", hexadecimal(spread.eta),
                       distribution_names.at(static_cast<std::size_t>(spread.distribution)),
                       int{spread.in_p}, int{spread.in_q}, int{spread.in_r}, cell.rates_redrawn);
  }
  return key;
}

std::string describe(const Cell& cell) {
  std::string text = fmt::format("{}, M = {}, p = {:g}, q = {:g}, r = {:g}", cell.label, cell.M,
                                 cell.rates.p, cell.rates.q, cell.rates.r);
  if (cell.rates.r_nl > 0) text += fmt::format(", r_nl = {:g}", cell.rates.r_nl);
  if (cell.heterogeneity.eta > 0) text += fmt::format(", eta = {:g}", cell.heterogeneity.eta);
  return text;
}

}  // namespace bassir
