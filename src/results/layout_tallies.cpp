#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "results/layout.hpp"

namespace bassir {
namespace {

using Words = std::vector<std::uint64_t>;
using hdf5::narrowest_type;

struct Squares {
  const char* of;
  std::vector<uint128> Tally::*sums;
};

constexpr std::array<Squares, 3> all_squares = {{{"adopted", &Tally::adopted_squares},
                                                 {"contagious", &Tally::contagious_squares},
                                                 {"recovered", &Tally::recovered_squares}}};

struct KeptCurve {
  const char* name;
  const char* long_name;
  std::vector<std::uint32_t> Trajectory::*counts;
};

constexpr std::array<KeptCurve, 2> kept_curves = {
    {{"f", "adopted fraction in one replica", &Trajectory::adopted},
     {"R", "recovered fraction in one replica", &Trajectory::recovered}}};

/// Writes one sum of the chosen tallies, in the narrowest type. A cell with no replicas has zeros.
void write_sums(hdf5::OutputGroup& group, const hdf5::Variable& variable,
                const std::vector<const Tally*>& tallies, Words Tally::*sums) {
  std::size_t row_size = 1;
  for (std::size_t axis = 1; axis < variable.axes.size(); ++axis) {
    row_size *= variable.axes[axis]->size;
  }
  // Counts never fall with time, so the largest is among those of the last sample.
  std::uint64_t largest = 0;
  for (const Tally* tally : tallies) {
    const Words& row = tally->*sums;
    const std::size_t last = row.size() - std::min(row.size(), batch_count);
    for (std::size_t i = last; i < row.size(); ++i) largest = std::max(largest, row[i]);
  }
  const Words zeros(row_size);
  hdf5::RowWriter rows = group.rows<std::uint64_t>(variable, narrowest_type(largest));
  for (const Tally* tally : tallies) rows.add((tally->*sums).empty() ? zeros : tally->*sums);
}

void write_squares(hdf5::OutputGroup& group, const Axes& axes, const std::vector<Tally>& tallies,
                   const Squares& squares, const std::string& half, int shift) {
  const auto word = [shift](uint128 sum) { return static_cast<std::uint64_t>(sum >> shift); };
  std::uint64_t largest = 0;
  for (const Tally& tally : tallies) {
    for (const uint128 sum : tally.*squares.sums) largest = std::max(largest, word(sum));
  }
  const std::string of = squares.of;
  hdf5::RowWriter rows = group.rows<std::uint64_t>(
      {of + "_squares_" + half,
       "sum of the squared number of " + of + " nodes, " + half + " 64 bits",
       {&axes.cell, &axes.sample}},
      narrowest_type(largest));
  for (const Tally& tally : tallies) {
    const std::vector<uint128>& sums = tally.*squares.sums;
    Words row(axes.sample.size);
    std::transform(sums.begin(), sums.end(), row.begin(), word);
    rows.add(row);
  }
}

void read_squares(const hdf5::InputFile& file, std::vector<Tally>& tallies,
                  const Squares& squares) {
  const hdf5::Shape shape = {tallies.size(), file.size("sample")};
  const std::string name = std::string("sums/") + squares.of + "_squares_";
  hdf5::RowReader low_rows = file.rows<std::uint64_t>(name + "low", shape);
  hdf5::RowReader high_rows = file.rows<std::uint64_t>(name + "high", shape);
  for (Tally& tally : tallies) {
    const Words low = low_rows.next<std::uint64_t>(), high = high_rows.next<std::uint64_t>();
    if (tally.replicas() == 0) continue;
    std::vector<uint128>& sums = tally.*squares.sums;
    sums.resize(low.size());
    for (std::size_t i = 0; i < low.size(); ++i) sums[i] = uint128{high[i]} << 64 | low[i];
  }
}

void write_kept(hdf5::OutputGroup& root, const Axes& axes, const Result& result) {
  std::size_t count = 0;
  for (const Tally& tally : result.tallies) {
    if (!tally.kept.empty()) count = std::max<std::size_t>(count, tally.kept.rbegin()->first + 1);
  }
  hdf5::OutputGroup group = root.group("kept", "single trajectories; NaN where not yet run");
  const auto replica = group.dimension("replica", "number of the replica", count);
  const std::size_t samples = axes.sample.size;
  for (const KeptCurve& curve : kept_curves) {
    hdf5::RowWriter rows =
        group.rows<double>({curve.name, curve.long_name, {&axes.cell, &replica, &axes.sample}});
    for (std::size_t i = 0; i < result.cells.size(); ++i) {
      std::vector<double> row(count * samples, std::numeric_limits<double>::quiet_NaN());
      const double M = result.cells[i].M;
      for (const auto& [number, trajectory] : result.tallies[i].kept) {
        const std::vector<std::uint32_t>& counts = trajectory.*curve.counts;
        for (std::size_t s = 0; s < samples; ++s) row[number * samples + s] = counts[s] / M;
      }
      rows.add(row);
    }
  }
}

void read_kept(const hdf5::InputFile& file, const std::vector<Cell>& cells,
               std::vector<Tally>& tallies) {
  const std::size_t count = file.size("kept/replica"), samples = file.size("sample");
  for (const KeptCurve& curve : kept_curves) {
    hdf5::RowReader rows =
        file.rows<double>(std::string("kept/") + curve.name, {cells.size(), count, samples});
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::vector<double> row = rows.next<double>();
      for (std::size_t at = 0; at < row.size(); ++at) {
        if (std::isnan(row[at])) continue;
        const auto nodes = static_cast<std::uint32_t>(std::llround(row[at] * cells[i].M));
        (tallies[i].kept[at / samples].*curve.counts).push_back(nodes);
      }
    }
  }
}

}  // namespace

void write_tallies(hdf5::OutputGroup& root, const Axes& axes, const Result& result) {
  std::vector<const Tally*> all, fixed, redrawn;
  for (std::size_t i = 0; i < result.cells.size(); ++i) {
    all.push_back(&result.tallies[i]);
    (result.cells[i].network_redrawn ? redrawn : fixed).push_back(all.back());
  }
  hdf5::OutputGroup group = root.group("sums", "exact sums over the replicas done");
  const auto batch = group.dimension("batch", "independent batch of replicas", batch_count);
  const auto fixed_cell =
      group.dimension("fixed_cell", "cell with network_redrawn = 0", fixed.size());
  const auto redrawn_cell =
      group.dimension("redrawn_cell", "cell with network_redrawn = 1", redrawn.size());

  auto replicas = group.rows<std::uint64_t>({"replicas", "replicas done", {&axes.cell, &batch}});
  for (const Tally* tally : all) {
    replicas.add(Words(tally->batch_replicas.begin(), tally->batch_replicas.end()));
  }
  group.column("disconnected_replicas", "replicas whose network was not connected", axes.cell,
               result.tallies, &Tally::disconnected_replicas);
  write_sums(group, {"adopted", "sum of adopted nodes", {&axes.cell, &axes.sample, &batch}}, all,
             &Tally::adopted);
  write_sums(group, {"recovered", "sum of recovered nodes", {&fixed_cell, &axes.sample}}, fixed,
             &Tally::recovered);
  write_sums(
      group,
      {"recovered_by_batch", "sum of recovered nodes", {&redrawn_cell, &axes.sample, &batch}},
      redrawn, &Tally::recovered);
  for (const Squares& squares : all_squares) {
    write_squares(group, axes, result.tallies, squares, "low", 0);
    write_squares(group, axes, result.tallies, squares, "high", 64);
  }
  write_kept(root, axes, result);
}

std::vector<Tally> read_tallies(const hdf5::InputFile& file, const std::vector<Cell>& cells) {
  const std::size_t count = cells.size(), samples = file.size("sample");
  const auto redrawn = static_cast<std::size_t>(
      std::count_if(cells.begin(), cells.end(), std::mem_fn(&Cell::network_redrawn)));
  const auto rows = [&](const std::string& name, const hdf5::Shape& shape) {
    return file.rows<std::uint64_t>("sums/" + name, shape);
  };
  auto replicas = rows("replicas", {count, batch_count});
  auto adopted = rows("adopted", {count, samples, batch_count});
  auto recovered = rows("recovered", {count - redrawn, samples});
  auto recovered_by_batch = rows("recovered_by_batch", {redrawn, samples, batch_count});

  std::vector<Tally> tallies(count);
  for (std::size_t i = 0; i < count; ++i) {
    Tally tally;
    replicas.take(std::as_writable_bytes(std::span(tally.batch_replicas)));
    tally.adopted = adopted.next<std::uint64_t>();
    tally.recovered =
        (cells[i].network_redrawn ? recovered_by_batch : recovered).next<std::uint64_t>();
    if (tally.replicas() > 0) tallies[i] = std::move(tally);
  }
  file.column("sums/disconnected_replicas", tallies, &Tally::disconnected_replicas);
  for (const Squares& squares : all_squares) read_squares(file, tallies, squares);
  read_kept(file, cells, tallies);
  return tallies;
}

}  // namespace bassir
