#include "results/survey.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>
#include "observers/observer.hpp"

namespace bassir {
namespace {

std::string precision_text(const Settings& settings) {
  if (!settings.precision) return "none";
  return fmt::format("{{f_sem: {}, max_replicas: {}}}", settings.precision->f_sem,
                     settings.precision->max_replicas);
}

/// That of a top-level key in the resolved experiment; empty if it has none.
std::string_view resolved_line(std::string_view key, const Settings& settings) {
  const std::string_view text = settings.as_resolved;
  const std::size_t start = text.find(fmt::format("\n{}: ", key));
  return start == text.npos ? "" : text.substr(start, text.find('\n', start + 1) - start);
}

std::optional<std::string> difference_in_settings(const Result& shard, const Result& first) {
  std::optional<std::string> found;
  const auto same = [&](std::string_view what, const auto& value, const auto& expected) {
    if (!found && value != expected)
      found = fmt::format("its {} is {}, not {}", what, value, expected);
  };
  const Settings &settings = shard.settings, &expected = first.settings;
  same("number of shards", shard.shard.count, first.shard.count);
  if (!found && shard.shard.deal != first.shard.deal) {
    const auto name = [](Shard one) { return deal_names.at(static_cast<std::size_t>(one.deal)); };
    return fmt::format(
        "its {} dealt {}{}, so some replicas would count twice. Run it again with --overwrite "
        "--deal {}",
        shard.roster.empty() ? "blocks were" : "cells were", shard.roster.empty() ? "by " : "",
        name(shard.shard), name(first.shard));
  }
  // A shard of whole cells names the stream that its own cells need.
  if (first.roster.empty()) same("stream version", shard.stream, first.stream);
  same("seed", settings.seed, expected.seed);
  same("number of replicas", settings.replicas, expected.replicas);
  same("precision", precision_text(settings), precision_text(expected));
  if (!found && resolved_line("baseline", settings) != resolved_line("baseline", expected))
    return "its `baseline` differs. Run it again with the same one, which simulates nothing new";
  for (const ObserverEntry* observer : observers) {
    const std::string own = observer->text(shard.cells.at(0)),
                      wanted = observer->text(first.cells.at(0));
    if (!found && own != wanted && std::holds_alternative<const Axis*>(observer->value))
      found = fmt::format("its {} differ", observer->key);
    same(observer->key, own, wanted);
  }
  same("number of cells", shard.cells_in_grid(), first.cells_in_grid());
  return found;
}

std::string changed_input_text(const std::string& path) {
  return fmt::format("the checksum of its input file {} differs", path);
}

std::optional<std::string> difference_in_rosters(const Result& shard, const Result& first) {
  if (shard.roster != first.roster) {
    const auto input = changed_input(first.settings, shard.settings);
    return input ? changed_input_text(*input) : "its grid has other cells, or another order";
  }
  if (resolved_line("time", shard.settings) != resolved_line("time", first.settings))
    return "its times differ";
  return std::nullopt;
}

std::optional<std::string> difference_in_cells(const Result& shard, const Result& first) {
  for (std::size_t i = 0; i < first.cells.size(); ++i) {
    const Cell &cell = shard.cells[i], &wanted = first.cells[i];
    if (cell_key(cell) != cell_key(wanted)) {
      // Files may differ where they give the same graph. Else they are the likely cause.
      const auto input = changed_input(first.settings, shard.settings);
      if (input && cell.network != wanted.network) return changed_input_text(*input);
      const auto show = describe(cell) == describe(wanted) ? cell_key : describe;
      return fmt::format("its cell {} is ({}), not ({})", i, show(cell), show(wanted));
    }
    if (cell.times != wanted.times) return fmt::format("its times differ ({})", describe(cell));
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> difference_between(const Result& shard, const Result& first) {
  if (auto found = difference_in_settings(shard, first)) return found;
  const bool has_roster = !shard.roster.empty() || !first.roster.empty();
  return (has_roster ? difference_in_rosters : difference_in_cells)(shard, first);
}

std::string missing_shards(const ShardPaths& found, std::uint32_t count) {
  IntervalSet indices;
  for (const auto& entry : found) indices.add({entry.first, entry.first + 1});
  std::vector<std::string> gaps;
  for (const Interval& gap : indices.gaps(count)) {
    gaps.push_back(gap.size() == 1
                       ? fmt::format("{}/{}", gap.first, count)
                       : fmt::format("{0}/{2} to {1}/{2}", gap.first, gap.end - 1, count));
  }
  return fmt::format("missing {} {}", count - found.size() == 1 ? "shard" : "shards",
                     fmt::join(gaps, ", "));
}

}  // namespace bassir
