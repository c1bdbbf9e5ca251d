#include "experiment/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "experiment/limits.hpp"
#include "experiment/series.hpp"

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
  if (const auto keep = root.find("keep")) {
    settings.keep = settings.replicas < limits::keep
                        ? keep->count(0, settings.replicas, "the number of replicas")
                        : keep->count(0, limits::keep, "the limit");
  }
  return settings;
}

Common read_common(const Field& root, const Settings& settings, Notes& notes) {
  Common common;
  common.ensemble.seed = settings.seed;
  common.ensemble.keep = settings.keep;
  if (const auto spread = root.find("heterogeneity")) {
    common.ensemble.cell.heterogeneity = read_heterogeneity(*spread);
  }
  if (const auto resample = root.find("resample")) read_resample(*resample, common);
  if (const auto sampling = root.find("sampling")) {
    common.ensemble.cell.sampling = static_cast<Sampling>(sampling->choice(sampling_names));
  }
  if (const auto times = root.find("node_times")) {
    common.ensemble.cell.node_times = read_times(*times, notes);
    common.node_times = times;
  }
  return common;
}

std::string spell_settings(const Settings& settings, const Common& common) {
  std::string text = fmt::format("seed: {}\nreplicas: {}\nkeep: {}\n", settings.seed,
                                 settings.replicas, settings.keep);
  if (settings.precision) {
    text += fmt::format("precision: {{f_sem: {}, max_replicas: {}}}\n", settings.precision->f_sem,
                        settings.precision->max_replicas);
  }
  // Only then, so that release 1.0 can read the rest.
  if (common.ensemble.cell.sampling == Sampling::stratified) text += "sampling: stratified\n";
  if (common.node_times)
    text += "node_times: " + spell_series(common.ensemble.cell.node_times) + '\n';
  const Heterogeneity& spread = common.ensemble.cell.heterogeneity;
  std::string rates;
  for (std::size_t i = 0; i < rate_names.size(); ++i) {
    if (!(spread.*rate_flags.at(i))) continue;
    rates += fmt::format("{}{}", rates.empty() ? "" : ", ", rate_names.at(i));
  }
  return text + fmt::format(
                    "heterogeneity: {{distribution: {}, rates: [{}]}}\n"
                    "resample: {{network: {}, rates: {}}}\n",
                    distribution_names.at(static_cast<std::size_t>(spread.distribution)), rates,
                    common.resample_network, common.ensemble.cell.rates_redrawn);
}

}  // namespace bassir
