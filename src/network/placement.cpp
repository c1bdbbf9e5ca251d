#include "network/placement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/checksum.hpp"
#include "base/stop.hpp"
#include "model/parameters.hpp"
#include "network/node_table.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

std::vector<std::uint32_t> in_order_of(std::span<const std::uint32_t> numbers,
                                       const std::atomic<bool>* stop) {
  auto nodes = zeros<std::uint32_t>(numbers.size(), stop);
  each_index(numbers.size(), stop,
             [&](std::size_t j) { nodes[numbers[j]] = static_cast<std::uint32_t>(j); });
  return nodes;
}

[[noreturn]] void refuse_segment(const Ensemble& ensemble, std::size_t node,
                                 const std::string& name, std::span<const std::string_view> known) {
  const auto& given = ensemble.network.given;
  const NodeTable table = {given ? labels_of(*given) : std::vector<std::string>(), {}, {}, {}};
  throw KeyError(
      "population",
      fmt::format("the rates table gives the node {} {}; expected one of the population's{}",
                  in_quotes(table.label(node)),
                  name.empty() ? "no segment" : "the segment " + in_quotes(name),
                  name.empty() ? "" : did_you_mean(name, known)));
}

std::vector<std::uint8_t> place_by_table(const Ensemble& ensemble) {
  const NodeRates* table = ensemble.by_node.get();
  if (table == nullptr || table->segment.empty()) {
    throw KeyError("population",
                   "the placement table needs a network from a file whose rates table has a column "
                   "`segment`; expected random, degree or blocks");
  }
  std::vector<std::string_view> known;
  for (const Segment& segment : ensemble.cell.segments()) known.push_back(segment.name);
  std::vector<std::uint8_t> positions, segments;
  for (const std::string& name : table->segment_names)
    positions.push_back(std::find(known.begin(), known.end(), name) - known.begin());
  for (const std::uint32_t name : table->segment) {
    if (positions[name] == known.size())
      refuse_segment(ensemble, segments.size(), table->segment_names[name], known);
    segments.push_back(positions[name]);
  }
  return segments;
}

/// Where a table gives a rate, a segment's factor counts by the rates of its own nodes.
void weigh_factors(Cell& cell, const NodeRates& own, std::span<const std::uint8_t> segments) {
  const std::array columns = {&own.p, &own.q, &own.r};
  const std::array means = {&cell.mean_factors.p, &cell.mean_factors.q, &cell.mean_factors.r};
  const std::vector<Segment>& all = cell.segments();
  for (std::size_t n = 0; n < columns.size(); ++n) {
    double with = 0, without = 0;
    for (std::size_t j = 0; j < columns[n]->size(); ++j) {
      with += (*columns[n])[j] * all[segments[j]].*segment_factors[n].second;
      without += (*columns[n])[j];
    }
    if (without > 0) *means[n] = with / without;
  }
}

}  // namespace

std::vector<std::uint32_t> hubs_first(const Graph& graph, std::span<const std::uint32_t> numbers,
                                      const std::atomic<bool>* stop) {
  auto reach = zeros<std::uint32_t>(graph.M, stop);
  each_index(graph.edges.size(), stop, [&](std::size_t e) {
    ++reach[graph.edges[e].from];
    if (!graph.directed) ++reach[graph.edges[e].to];
  });
  // A sort by counting, which keeps the order of ties.
  auto starts = zeros<std::uint32_t>(*std::max_element(reach.begin(), reach.end()) + 1, stop);
  each_index(graph.M, stop, [&](std::size_t j) { ++starts[reach[j]]; });
  std::exclusive_scan(starts.rbegin(), starts.rend(), starts.rbegin(), 0U);
  const std::vector<std::uint32_t> by_number = in_order_of(numbers, stop);
  auto nodes = zeros<std::uint32_t>(graph.M, stop);
  each_index(graph.M, stop,
             [&](std::size_t n) { nodes[starts[reach[by_number[n]]]++] = by_number[n]; });
  return nodes;
}

std::vector<std::uint8_t> place_segments(const Ensemble& ensemble, const Graph* graph,
                                         std::span<const std::uint32_t> numbers,
                                         const std::atomic<bool>* stop) {
  const Cell& cell = ensemble.cell;
  const Placement placement = cell.population.content().placement;
  if (placement == Placement::table) return place_by_table(ensemble);
  const std::vector<std::uint32_t> order = placement == Placement::degree && graph != nullptr
                                               ? hubs_first(*graph, numbers, stop)
                                               : in_order_of(numbers, stop);
  auto segments = zeros<std::uint8_t>(cell.M, stop);
  for (std::size_t segment = 0, first = 0; first < cell.M; first += cell.segment_nodes[segment++]) {
    each_index(cell.segment_nodes[segment], stop, [&](std::size_t n) {
      segments[order.empty() ? first + n : order[first + n]] = static_cast<std::uint8_t>(segment);
    });
  }
  return segments;
}

void divide_into_segments(Ensemble& ensemble) {
  Cell& cell = ensemble.cell;
  const Population& population = cell.population.content();
  const bool is_by_table = population.placement == Placement::table;
  std::vector<std::uint8_t> segments;
  cell.segment_table.clear();
  if (is_by_table) {
    segments = place_by_table(ensemble);
    cell.segment_nodes.assign(population.segments.size(), 0);
    for (const std::uint8_t segment : segments) ++cell.segment_nodes[segment];
    cell.segment_table =
        sha256({{reinterpret_cast<const char*>(segments.data()), segments.size()}}).substr(0, 32);
  } else {
    cell.segment_nodes = share_out(population, cell.M);
  }
  for (std::size_t n = 0; n < population.segments.size(); ++n) {
    if (cell.segment_nodes[n] > 0) continue;
    throw KeyError(
        "population",
        fmt::format("the segment {} is empty, since {}; expected at least one node",
                    in_quotes(population.segments[n].name),
                    is_by_table ? "the rates table does not name it"
                                : fmt::format("its share of M = {} rounds to 0", cell.M)));
  }
  cell.mean_factors = mean_factors_of(mixture_of(population, cell.segment_nodes));
  const auto& given = ensemble.network.given;
  if (!cell.own_rates || population.placement == Placement::random) return;
  if (!is_by_table)
    segments = place_segments(ensemble, given ? &given->graph : nullptr,
                              node_numbers(ensemble.network, cell.M));
  weigh_factors(cell, *ensemble.by_node, segments);
}

}  // namespace bassir
