#include "ranks/messages.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/memory.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>

#include <sstream>

#include "experiment/named_values.hpp"
#include "model/parameters.hpp"
#include "network/catalog.hpp"
#include "observers/observer.hpp"

// How each type travels. cereal finds these functions by their arguments.
namespace bassir {

// A structured binding must name all members, so a new one cannot be forgotten here.
#define BASSIR_MEMBERS(Type, ...)                 \
  template <class Archive>                        \
  void serialize(Archive& archive, Type& value) { \
    auto& [__VA_ARGS__] = value;                  \
    archive(__VA_ARGS__);                         \
  }

BASSIR_MEMBERS(NamedValue, parts)
BASSIR_MEMBERS(NodeRates, p, q, r, initial, segment, segment_names)
BASSIR_MEMBERS(Seed, key, first, step)
BASSIR_MEMBERS(Ensemble, cell, network, seed, by_node, initial_nodes)
BASSIR_MEMBERS(Interval, first, end)
BASSIR_MEMBERS(OwnedBlocks, first_block, stride)
BASSIR_MEMBERS(Piece, cells, owned, first, end, seconds_per_block)
BASSIR_MEMBERS(Request, least_blocks)
BASSIR_MEMBERS(Allotment, threads, simulator_bytes)
BASSIR_MEMBERS(Contribution, cell, positions, tally, blocks, seconds)
BASSIR_MEMBERS(MemoryLimit, bytes, source)
BASSIR_MEMBERS(Machine, host, cores, launcher_cores, core_quota, omp_threads, slurm_cores_per_task,
               slurm_cores_on_node, slurm_megabytes_per_node, slurm_megabytes_per_core, slurm_node,
               resident_bytes, host_memory, process_memory)
BASSIR_MEMBERS(Greeting, build, machine, error)
BASSIR_MEMBERS(Briefing, ensembles, allotments, report_seconds)
BASSIR_MEMBERS(Farewell, signal, error)

#undef BASSIR_MEMBERS

/// In one piece, where cereal would take them one by one.
template <class Archive, class Flat>
void serialize_flat(Archive& archive, std::vector<Flat>& values) {
  std::size_t size = values.size();
  archive(size);
  values.resize(size);
  archive(cereal::binary_data(values.data(), size * sizeof(Flat)));
}

template <class Archive>
void serialize(Archive& archive, NamedValue::Parts& parts) {
  archive(parts.key, parts.label, parts.definition);
  if (Archive::is_loading::value)
    parts = *restore_named(parts.key, parts.label, parts.definition).parts;
}

template <class Archive>
void serialize(Archive& archive, Cell& cell) {
  const auto transfer = [&](auto* place) { archive(*place); };
  for (const Parameter& parameter : parameters()) std::visit(transfer, parameter.member(cell));
  for (const Parameter& detail : cell_details()) std::visit(transfer, detail.member(cell));
  archive(cell.times, cell.segment_nodes);
  const auto transfer_request = [&]<class Place>(Place place) {
    if constexpr (std::is_member_pointer_v<Place>) archive(cell.*place);
    if constexpr (std::is_pointer_v<Place>) archive(cell.*place->times);
  };
  for (const ObserverEntry* observer : observers) std::visit(transfer_request, observer->value);
}

template <class Archive>
void serialize(Archive& archive, NetworkSpec& spec) {
  archive(spec.type, spec.given);
  // Those of every network, since a small world also has the options of its base.
  for (const NetworkEntry& entry : network_catalog()) {
    for (const NetworkOption& option : entry.options) {
      std::visit([&](auto member) { archive(spec.*member); }, option.member);
    }
  }
}

/// Its rates travel with the ensembles, as `by_node`.
template <class Archive>
void serialize(Archive& archive, GivenNetwork& network) {
  auto& [graph, rates, fingerprint, mean_weight, largest_weight, labels] = network;
  archive(graph, fingerprint, mean_weight, largest_weight, labels);
}

template <class Archive>
void serialize(Archive& archive, Graph& graph) {
  auto& [M, directed, edges, weights] = graph;
  archive(M, directed, weights);
  serialize_flat(archive, edges);
}

template <class Archive>
void save(Archive& archive, const Sums& sums) {
  const auto save_counts = [&](const auto& counts) {
    archive(sizeof counts[0], counts.size(),
            cereal::binary_data(counts.data(), counts.size() * sizeof counts[0]));
  };
  std::visit(save_counts, sums.values());
}

template <class Archive>
void load(Archive& archive, Sums& sums) {
  std::size_t width = 0;
  archive(width);
  const auto load_if_that_wide = [&](auto counts) {
    if (width != sizeof counts[0]) return;
    serialize_flat(archive, counts);
    sums = Sums(counts);
  };
  [&]<class... Counts>(std::variant<Counts...>) {
    (load_if_that_wide(Counts()), ...);
  }(Sums::Values());
}

template <class Archive>
void serialize(Archive& archive, Tally& tally) {
  for (const ObserverEntry* observer : observers) {
    for (const SumArray* array : observer->sums) {
      std::vector<std::uint64_t> replicas;
      for (const auto& [number, own, sums] : tally.entries()) {
        if (own == array) replicas.push_back(number);
      }
      archive(replicas);
      for (const std::uint64_t replica : replicas) archive(tally.at(*array, replica));
    }
  }
}

template <class Archive>
void serialize(Archive& archive, IntervalSet& set) {
  std::vector<Interval> intervals = set.intervals();
  archive(intervals);
  if (!Archive::is_loading::value) return;
  for (const Interval interval : intervals) set.add(interval);
}

template <class Content>
std::string encode(const Content& content) {
  std::ostringstream bytes;
  cereal::BinaryOutputArchive{bytes}(content);
  return std::move(bytes).str();
}

template <class Content>
Content decode(std::string bytes) {
  std::istringstream stream(std::move(bytes));
  Content content;
  cereal::BinaryInputArchive{stream}(content);
  return content;
}

template std::string encode(const Greeting&);
template std::string encode(const Briefing&);
template std::string encode(const Request&);
template std::string encode(const Lease&);
template std::string encode(const Contribution&);
template std::string encode(const Farewell&);
template Greeting decode(std::string);
template Briefing decode(std::string);
template Request decode(std::string);
template Lease decode(std::string);
template Contribution decode(std::string);
template Farewell decode(std::string);

}  // namespace bassir
