#include "schedule/seeds.hpp"

#include <fmt/format.h>
#include <malloc.h>

#include <future>

#include "engine/graph_cache.hpp"
#include "seeding/best.hpp"
#include "text/units.hpp"

namespace bassir {
namespace {

std::string warning_for(const Cell& cell, const Search& search, double memory_bytes) {
  if (search.end == SearchEnd::enough) return "";
  const std::string why =
      search.end == SearchEnd::memory
          ? fmt::format(
                "more samples would not fit in the {} of memory that is left. With more, a new "
                "run may choose other nodes",
                bytes_text(memory_bytes))
      : search.end == SearchEnd::size_limit
          ? "the samples came to their limit of size. An earlier `deadline` makes each smaller"
          : "the search came to its limit of work. That is usual if advertising wins nearly "
            "everybody anyway; then set an earlier `deadline`";
  return fmt::format("the best initial adopters have a guarantee of only {:.2f} ({}): {}",
                     search.best.rounded_guarantee(), describe(cell), why);
}

/// In a thread of its own, so that this one can watch.
Search watched(const std::function<Search()>& search, SearchState& state,
               const std::function<void()>& look) {
  std::future<Search> found = std::async(std::launch::async, search);
  try {
    do {
      look();
    } while (found.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready);
  } catch (...) {
    state.stop = true;
    throw;
  }
  return found.get();
}

}  // namespace

void supply_best_nodes(std::span<Ensemble> ensembles, WorkDone& work, Allotment allotment,
                       Progress& progress, const SearchWatch& watch) {
  std::vector<std::size_t> lacking;
  for (std::size_t i = 0; i < ensembles.size(); ++i) {
    if (work.cells[i].seeding != Seeding::best || work.progress[i].finished) continue;
    ensembles[i].initial_nodes = work.cells[i].best.numbers;
    if (work.cells[i].best.empty()) lacking.push_back(i);
  }
  const SearchOptions options = {
      allotment.threads, static_cast<double>(allotment.simulator_bytes) * allotment.threads};
  GraphCache graphs;
  std::shared_ptr<const Topology> topology;
  for (std::size_t n = 0; n < lacking.size(); ++n) {
    Ensemble& ensemble = ensembles[lacking[n]];
    if (n > 0 && !share_network(ensemble, ensembles[lacking[n - 1]])) topology.reset();
    SearchState state;
    const auto find = [&] {
      if (ensemble.network.type != NetworkType::complete)
        topology = graphs.get(ensemble, &state.stop);
      return find_best(ensemble, topology.get(), options, state);
    };
    const Search search = watched(find, state, [&] {
      watch.look();
      progress.update([&] {
        return fmt::format("choosing adopters for cell {} of {}: guarantee {:.2f}, {} samples",
                           n + 1, lacking.size(), state.guarantee.load(), state.samples.load());
      });
    });
#ifdef __GLIBC__
    malloc_trim(0);  // the samples' memory is the simulators' next
#endif
    ensemble.initial_nodes = search.best.numbers;
    work.cells[lacking[n]].best = search.best;
    progress.erase_bar();
    watch.found(warning_for(ensemble.cell, search, options.memory_bytes));
  }
}

double search_bytes(std::span<const Ensemble> ensembles, std::uint32_t threads) {
  double bytes = 0;
  for (const Ensemble& ensemble : ensembles) {
    if (ensemble.cell.seeding == Seeding::best)
      bytes = std::max(bytes, most_search_bytes(ensemble.cell, threads));
  }
  return bytes;
}

}  // namespace bassir
