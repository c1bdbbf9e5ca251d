#include "experiment/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "experiment/limits.hpp"
#include "experiment/series.hpp"
#include "observers/observer.hpp"

namespace bassir {
namespace {

constexpr std::uint64_t default_max_replicas = 1'000'000;
constexpr std::array<std::string_view, 3> rate_names = {"p", "q", "r"};
constexpr std::array<bool Heterogeneity::*, 3> rate_flags = {
    &Heterogeneity::in_p, &Heterogeneity::in_q, &Heterogeneity::in_r};

Precision read_precision(const Field& field, std::uint64_t replicas) {
  field.allow_keys(std::array<std::string_view, 2>{"f_sem", "max_replicas"});
  Precision precision = {.f_sem = field.need("f_sem", "the standard error of f to reach")
                                      .number({.least = smallest_scale, .most = 1}),
                         .max_replicas = std::max(default_max_replicas, replicas)};
  if (const auto most = field.find("max_replicas")) {
    precision.max_replicas = most->count(replicas, max_replicas, "from replicas to the limit");
  }
  return precision;
}

Heterogeneity read_heterogeneity(const Field& field) {
  Heterogeneity spread;
  if (field.is_map()) field.allow_keys(std::array<std::string_view, 2>{"distribution", "rates"});
  if (const auto name = field.is_map() ? field.find("distribution") : field) {
    spread.distribution = static_cast<Distribution>(name->choice(distribution_names));
  }
  if (const auto rates = field.find("rates")) {
    for (const auto flag : rate_flags) spread.*flag = false;
    for (const Field& rate : rates->items()) spread.*rate_flags.at(rate.choice(rate_names)) = true;
  }
  return spread;
}

void read_resample(const Field& field, Common& common) {
  if (!field.is_map()) {
    common.resample_network = common.ensemble.cell.rates_redrawn = field.flag();
    return;
  }
  field.allow_keys(std::array<std::string_view, 2>{"network", "rates"});
  if (const auto network = field.find("network")) common.resample_network = network->flag();
  if (const auto rates = field.find("rates")) common.ensemble.cell.rates_redrawn = rates->flag();
}

}  // namespace

Settings read_settings(const Field& root) {
  Settings settings;
  if (const auto seed = root.find("seed")) {
    settings.seed = seed->count(0, std::numeric_limits<std::uint64_t>::max());
  }
  settings.replicas =
      root.need("replicas", "the number of runs of each cell").count(1, max_replicas, "the limit");
  if (const auto precision = root.find("precision")) {
    settings.precision = read_precision(*precision, settings.replicas);
  }
  return settings;
}

Common read_common(const Field& root, const Settings& settings, Notes& notes) {
  Common common = {root};
  Cell& cell = common.ensemble.cell;
  common.ensemble.seed = settings.seed;
  if (const auto keep = root.find("keep")) {
    cell.keep = settings.replicas < limits::keep
                    ? keep->count(0, settings.replicas, "the number of replicas")
                    : keep->count(0, limits::keep, "the limit");
  }
  if (const auto spread = root.find("heterogeneity")) {
    cell.heterogeneity = read_heterogeneity(*spread);
  }
  if (const auto resample = root.find("resample")) read_resample(*resample, common);
  if (const auto sampling = root.find("sampling")) {
    cell.sampling = static_cast<Sampling>(sampling->choice(sampling_names));
  }
  if (const auto deadline = root.find("deadline")) {
    cell.deadline = deadline->number(scales);
    if (cell.deadline == 0) deadline->expected("a time above 0");
  }
  for (const ObserverEntry* observer : observers) {
    const auto field = observer->key.empty() ? std::nullopt : root.find(observer->key);
    if (!field) continue;
    if (const auto* flag = std::get_if<bool Cell::*>(&observer->value))
      cell.** flag = field->flag();
    if (const auto* axis = std::get_if<const Axis*>(&observer->value))
      cell.*(*axis)->times = read_times(*field, notes);
  }
  return common;
}

std::string spell_settings(const Settings& settings, const Common& common) {
  const Cell& cell = common.ensemble.cell;
  std::string text = fmt::format("seed: {}\nreplicas: {}\nkeep: {}\n", settings.seed,
                                 settings.replicas, cell.keep);
  if (settings.precision) {
    text += fmt::format("precision: {{f_sem: {}, max_replicas: {}}}\n", settings.precision->f_sem,
                        settings.precision->max_replicas);
  }
  // Later keys are spelled only where they are used, so that earlier releases can read the rest.
  if (cell.sampling == Sampling::stratified) text += "sampling: stratified\n";
  if (cell.deadline > 0) text += fmt::format("deadline: {}\n", cell.deadline);
  for (const ObserverEntry* observer : observers) {
    if (observer->since == Release::v1_0 || !observer->is_asked(cell)) continue;
    const std::span times = observer->times(cell);
    text += fmt::format(
        "{}: {}\n", observer->key,
        times.empty() ? observer->text(cell) : spell_series({times.begin(), times.end()}));
  }
  const Heterogeneity& spread = cell.heterogeneity;
  std::string rates;
  for (std::size_t i = 0; i < rate_names.size(); ++i) {
    if (!(spread.*rate_flags.at(i))) continue;
    rates += fmt::format("{}{}", rates.empty() ? "" : ", ", rate_names.at(i));
  }
  return text + fmt::format(
                    "heterogeneity: {{distribution: {}, rates: [{}]}}\n"
                    "resample: {{network: {}, rates: {}}}\n",
                    distribution_names.at(static_cast<std::size_t>(spread.distribution)), rates,
                    common.resample_network, cell.rates_redrawn);
}

}  // namespace bassir
