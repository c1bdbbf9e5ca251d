#include "model/population.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/spelling.hpp"
#include "model/parameters.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

void check_segments(const Population& population) {
  if (population.segments.size() > max_segments)
    throw InputError(fmt::format("more than {} segments, the limit", max_segments));
  std::set<std::string_view> names;
  for (const Segment& segment : population.segments) {
    const std::string name = in_quotes(segment.name);
    if (trimmed(segment.name).empty()) throw InputError("expected a name for each segment");
    if (!names.insert(segment.name).second)
      throw InputError(fmt::format("two segments have the name {}; expected one each", name));
    for (const auto& [key, factor] : segment_factors) require_within(scales, key, segment.*factor);
    if (!segment.share) continue;
    if (population.placement == Placement::table) {
      throw InputError(fmt::format(
          "with the placement table, the rates table says which nodes are {}; expected no share",
          name));
    }
    if (!(segment.share > 0 && segment.share <= 1)) {
      throw InputError(fmt::format("expected a share above 0 and up to 100% for {}, not {}", name,
                                   segment.share.value()));
    }
  }
}

void fill_in_shares(std::vector<Segment>& segments) {
  constexpr double slack = 1e-9;
  double rest = 1;
  const Segment* open = nullptr;
  for (const Segment& segment : segments) {
    rest -= segment.share.value_or(0);
    if (segment.share) continue;
    if (open != nullptr) {
      throw InputError(fmt::format("{} and {} have no share; only one segment may take the rest",
                                   in_quotes(open->name), in_quotes(segment.name)));
    }
    open = &segment;
  }
  const double percent = 100 * (1 - rest);
  if (open != nullptr && rest <= slack) {
    throw InputError(
        fmt::format("the shares add up to {:.10g}%, which leaves {} empty; expected less than 100%",
                    percent, in_quotes(open->name)));
  }
  if (open == nullptr && std::abs(rest) > slack) {
    throw InputError(
        fmt::format("the shares add up to {:.10g}%; expected 100%, or one segment without a share "
                    "to take the rest",
                    percent));
  }
  // So that the rest beside 10% is the same cell as a typed 90%.
  for (Segment& segment : segments)
    segment.share = std::max(std::round(segment.share.value_or(rest) * 1e12), 1.0) / 1e12;
}

std::string spelled(const Population& population, bool with_names) {
  std::vector<std::string> segments;
  for (const Segment& segment : population.segments) {
    std::string text = fmt::format(R"({{"name": {})", as_json(with_names ? segment.name : ""));
    if (segment.share) text += fmt::format(R"(, "share": {})", shortest_decimal(*segment.share));
    // Adding 0 turns -0 into 0.
    for (const auto& [key, factor] : segment_factors)
      text += fmt::format(R"(, "{}": {})", key, shortest_decimal(segment.*factor + 0));
    segments.push_back(text + '}');
  }
  return fmt::format(R"({{"placement": "{}", "segments": [{}]}})",
                     placement_names.at(static_cast<std::size_t>(population.placement)),
                     fmt::join(segments, ", "));
}

}  // namespace

Named<Population> named(Population population, std::string label) {
  if (population.segments.empty()) return {};
  check_segments(population);
  const bool is_by_name = population.placement == Placement::table;
  if (!is_by_name) fill_in_shares(population.segments);
  return {NamedValue::of("population", std::move(label), spelled(population, true), population,
                         spelled(population, is_by_name))};
}

std::vector<std::uint32_t> share_out(const Population& population, std::uint32_t M) {
  // In millionths of a node, remainders that tie on paper tie here too.
  constexpr std::int64_t whole = 1'000'000;
  const Mixture parts = mixture_of(population);
  std::vector<std::uint32_t> nodes;
  std::vector<std::int64_t> remainders;
  for (const MixturePart& part : parts) {
    const std::int64_t quota = std::llround(part.share * M * whole);
    nodes.push_back(static_cast<std::uint32_t>(quota / whole));
    remainders.push_back(quota % whole);
  }
  for (std::uint32_t given = std::accumulate(nodes.begin(), nodes.end(), 0U);
       given < M && !parts.empty(); ++given) {
    const auto largest = std::max_element(remainders.begin(), remainders.end());
    ++nodes[largest - remainders.begin()];
    *largest = -1;
  }
  return nodes;
}

Mixture mixture_of(const Population& population, std::span<const std::uint32_t> nodes) {
  Mixture parts;
  double total = 0;
  for (const auto& [name, share, p, q, r] : population.segments) {
    parts.push_back({nodes.empty() ? share.value_or(0) : nodes[parts.size()], {p, q, r}});
    total += parts.back().share;
  }
  for (MixturePart& part : parts) part.share /= total;
  return parts;
}

Rates mean_factors_of(const Mixture& mixture) {
  Rates mean = {1, 1, 1};
  for (const auto rate : {&Rates::p, &Rates::q, &Rates::r}) {
    // A factor that all parts share is its own mean, however the shares round.
    const auto differs = [&](const MixturePart& part) {
      return part.factors.*rate != mixture[0].factors.*rate;
    };
    if (std::none_of(mixture.begin(), mixture.end(), differs)) {
      if (!mixture.empty()) mean.*rate = mixture[0].factors.*rate;
      continue;
    }
    mean.*rate = 0;
    for (const MixturePart& part : mixture) mean.*rate += part.share * part.factors.*rate;
  }
  return mean;
}

}  // namespace bassir
