#include "network/initial.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <unordered_map>

#include "base/checksum.hpp"
#include "model/parameters.hpp"
#include "network/node_table.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

/// Empty where nodes go by their numbers.
std::vector<std::string_view> labels_in(const NetworkSpec& network) {
  return network.given ? label_views(*network.given) : std::vector<std::string_view>();
}

std::uint32_t number_of(const std::string& label, std::uint32_t M) {
  std::uint32_t number = M;
  std::from_chars(label.data(), label.data() + label.size(), number);
  if (number < M && std::to_string(number) == label) return number;
  throw KeyError("adopters", fmt::format("there is no node {}; expected a number from 0 to {}",
                                         in_quotes(label), M - 1));
}

std::vector<std::uint32_t> find_nodes(const Ensemble& ensemble) {
  const std::vector<std::string>& wanted = ensemble.cell.adopters.content().labels;
  const std::vector<std::string_view> labels = labels_in(ensemble.network);
  const std::uint32_t M = ensemble.cell.M;
  std::unordered_map<std::string_view, std::uint32_t> numbers;
  for (const std::string& label : wanted) numbers[label] = labels.empty() ? number_of(label, M) : M;
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    if (const auto found = numbers.find(labels[j]); found != numbers.end()) found->second = j;
  }
  std::vector<std::uint32_t> nodes;
  for (const std::string& label : wanted) {
    if (nodes.emplace_back(numbers[label]) < M) continue;
    throw KeyError("adopters", fmt::format("there is no node {}; expected a label such as {}{}",
                                           in_quotes(label), in_quotes(labels[0]),
                                           did_you_mean(label, labels)));
  }
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

void require_lasting_nodes(const Ensemble& ensemble, std::string_view key) {
  const Cell& cell = ensemble.cell;
  if (cell.network_redrawn) throw KeyError(key, std::string(nodes_are_redrawn));
  if (ensemble.network.type != NetworkType::complete) return;
  if (cell.heterogeneity.eta == 0 || cell.rates_redrawn) return;
  throw KeyError(key,
                 "one draw of heterogeneous rates would differ from that of the other seedings, "
                 "which take another engine; expected eta = 0, or `resample: {rates: true}`");
}

/// Otherwise an earlier adoption can lose adopters, and the greedy choice has no guarantee.
void require_submodular(const Cell& cell) {
  const auto refuse = [](std::string_view what, std::string_view expected) {
    throw KeyError("seeding",
                   fmt::format("best has no guarantee with {}, since one more initial adopter can "
                               "then lose adopters; expected {}, or another seeding",
                               what, expected));
  };
  if (cell.rates.r_nl > 0) refuse("nonlinear recovery", "r_nl = 0");
  if (cell.changes_q() && cell.mean_rates().r > 0)
    refuse("a campaign on q and recovery", "r = 0, a campaign on p alone");
}

}  // namespace

void settle_initial(Ensemble& ensemble) {
  Cell& cell = ensemble.cell;
  const bool has_table = ensemble.by_node && !ensemble.by_node->initial.empty();
  ensemble.initial_nodes.clear();
  cell.adopter_nodes.clear();
  if (cell.adopters.parts) {
    if (has_table) {
      throw KeyError("adopters",
                     "the rates table has a column `initial`; expected that or this key, not both");
    }
    require_lasting_nodes(ensemble, "adopters");
    ensemble.initial_nodes = find_nodes(ensemble);
    cell.initial = static_cast<std::uint32_t>(ensemble.initial_nodes.size());
    cell.seeding = Seeding::named;
    cell.adopter_nodes = checksum(fmt::format("{}", fmt::join(ensemble.initial_nodes, " ")));
  } else if (cell.seeding == Seeding::named) {
    throw KeyError("seeding",
                   "named follows from the key `adopters`; expected random, degree or best");
  }
  if (cell.initial > cell.M) {
    throw KeyError("initial", fmt::format("expected at most the {} nodes of the network, not {}",
                                          cell.M, cell.initial));
  }
  if (cell.seeding == Seeding::table && !has_table) {
    throw KeyError("seeding",
                   "the network has no rates table with a column `initial`; expected random, "
                   "degree or best");
  }
  // With no node or all of them, there is nothing to choose.
  if (cell.seeding == Seeding::best && cell.initial % cell.M == 0) cell.seeding = Seeding::random;
  if (cell.seeding != Seeding::best) {
    cell.deadline = 0;
    return;
  }
  require_lasting_nodes(ensemble, "seeding");
  require_submodular(cell);
}

std::vector<std::string> labels_for(const NetworkSpec& network,
                                    const std::vector<std::uint32_t>& numbers) {
  const std::vector<std::string_view> all = labels_in(network);
  std::vector<std::string> labels(numbers.size());
  std::transform(numbers.begin(), numbers.end(), labels.begin(), [&](std::uint32_t number) {
    return all.empty() ? std::to_string(number) : std::string(all[number]);
  });
  return labels;
}

}  // namespace bassir
