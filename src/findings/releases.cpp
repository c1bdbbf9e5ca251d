#include "findings/releases.hpp"

#include <fmt/format.h>

#include "engine/method.hpp"
#include "model/parameters.hpp"
#include "observers/observer.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

/// The first that would not misread what the cell says of its model or of what was recorded.
Release release_for(const Cell& cell) {
  Release release = cell.seeding == Seeding::best ? Release::v1_2 : Release::v1_0;
  for (const Parameter& row : parameters()) {
    if (row.has_later_value(cell)) release = std::max(release, row.since);
  }
  for (const ObserverEntry* observer : observers) {
    if (observer->is_asked(cell)) release = std::max(release, observer->since);
  }
  return release;
}

}  // namespace

int format_of(const Result& result) {
  int format = !result.roster.empty() || !result.settings.baseline.empty() ? 4
               : result.shard.deal == Deal::by_network                     ? 2
                                                                           : 1;
  for (const Cell& cell : result.cells) {
    const int of_keys = std::array{1, 3, 4, 5}.at(static_cast<std::size_t>(release_for(cell)));
    format = std::max({format, of_keys, cell.sampling == Sampling::independent ? 1 : 2});
  }
  for (const Parameter& row : parameters()) {
    if (row.was_shared && row.varies_in(result.cells)) format = std::max(format, 3);
  }
  return format;
}

std::string rounding_warning(const Result& result) {
  std::vector<std::size_t> biased;
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    if (result.progress[i].done.size() > 0 && release_for(result.cells[i]) == Release::v1_0 &&
        stream_of(result.cells[i]) > result.stream) {
      biased.push_back(i);
    }
  }
  if (biased.empty()) return "";
  return fmt::format(
      "{} may be wrong, since bassir 1.0 rounded too coarsely for rates so far apart. The first is "
      "cell {} ({}). Run them again, into a new file",
      counted(biased.size(), "cell"), biased[0], describe(result.cells[biased[0]]));
}

void require_unbiased(const Result& result, std::size_t cell, const Ensemble& ensemble) {
  if (stream_of(ensemble) <= result.stream) return;
  throw InputError(fmt::format(
      "the stream version differs for the cell {}: bassir 1.0 rounded too coarsely for rates "
      "so far apart, and its replicas may be biased",
      describe(result.cells[cell])));
}

}  // namespace bassir
