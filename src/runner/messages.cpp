#include "runner/messages.hpp"

#include <algorithm>
#include <concepts>
#include <cstring>
#include <stdexcept>
#include <tuple>
#include <type_traits>

namespace bassir {
namespace {

template <class T, class Plain>
concept Is = std::same_as<std::remove_const_t<T>, Plain>;

template <class T>
concept Flat = std::is_trivially_copyable_v<T>;

// The members of each type that holds pointers. A structured binding must name them all, so a new
// member cannot be forgotten here.
#define BASSIR_MEMBERS(Type, ...)      \
  auto members(Is<Type> auto& value) { \
    auto& [__VA_ARGS__] = value;       \
    return std::tie(__VA_ARGS__);      \
  }

BASSIR_MEMBERS(Graph, M, directed, edges, weights)
BASSIR_MEMBERS(NodeRates, p, q, r)
BASSIR_MEMBERS(GivenNetwork, graph, rates, fingerprint)
BASSIR_MEMBERS(NetworkSpec, type, dim, periodic, shortcuts, base, m, mean_degree, degree, given)
BASSIR_MEMBERS(Cell, label, network, M, rates, heterogeneity, times, network_redrawn, rates_redrawn,
               weighted, own_rates)
BASSIR_MEMBERS(Ensemble, cell, network, seed, keep)
BASSIR_MEMBERS(Trajectory, adopted, recovered)
BASSIR_MEMBERS(Tally, batch_replicas, disconnected_replicas, adopted, recovered, adopted_squares,
               contagious_squares, recovered_squares, kept)
BASSIR_MEMBERS(Contribution, cell, positions, tally, blocks, seconds)
BASSIR_MEMBERS(MemoryLimit, bytes, source)
BASSIR_MEMBERS(Machine, host, cores, launcher_cores, core_quota, omp_threads, slurm_cores_per_task,
               slurm_cores_on_node, slurm_megabytes_per_node, slurm_megabytes_per_core, slurm_node,
               resident_bytes, host_memory, process_memory)
BASSIR_MEMBERS(Greeting, build, machine, error)
BASSIR_MEMBERS(Briefing, ensembles, allotments, report_seconds)
BASSIR_MEMBERS(Farewell, signal, error)

#undef BASSIR_MEMBERS

template <class T>
concept Sequence = requires(T sequence) {
  sequence.resize(0);
};

using SharedNetwork = std::shared_ptr<const GivenNetwork>;
using Trajectories = decltype(Tally::kept);

class Encoder {
 public:
  std::string bytes;

  template <class T>
  void put(const T& value) {
    if constexpr (Flat<T>) {
      append(&value, sizeof value);
    } else if constexpr (Sequence<T>) {
      put(value.size());
      if constexpr (Flat<typename T::value_type>) {
        append(value.data(), value.size() * sizeof(typename T::value_type));
      } else {
        for (const auto& element : value) put(element);
      }
    } else {
      std::apply([this](const auto&... member) { (this->put(member), ...); }, members(value));
    }
  }

  void put(const IntervalSet& set) { put(set.intervals()); }

  void put(const Trajectories& kept) {
    put(kept.size());
    for (const auto& [replica, trajectory] : kept) {
      put(replica);
      put(trajectory);
    }
  }

  void put(const SharedNetwork& network) {
    const auto [entry, is_new] = numbers_.try_emplace(network.get(), numbers_.size());
    put(entry->second);
    if (is_new) put(*network);
  }

 private:
  void append(const void* data, std::size_t size) {
    if (size > 0) bytes.append(static_cast<const char*>(data), size);
  }

  std::map<const GivenNetwork*, std::size_t> numbers_{{nullptr, 0}};
};

class Decoder {
 public:
  explicit Decoder(std::string_view bytes) : rest_(bytes) {}

  template <class T>
  T next() {
    T value{};
    get(value);
    return value;
  }

 private:
  template <class T>
  void get(T& value) {
    if constexpr (Flat<T>) {
      extract(&value, sizeof value);
    } else if constexpr (Sequence<T>) {
      value.resize(next<std::size_t>());
      if constexpr (Flat<typename T::value_type>) {
        extract(value.data(), value.size() * sizeof(typename T::value_type));
      } else {
        for (auto& element : value) get(element);
      }
    } else {
      std::apply([this](auto&... member) { (this->get(member), ...); }, members(value));
    }
  }

  void get(IntervalSet& set) {
    for (const Interval interval : next<std::vector<Interval>>()) set.add(interval);
  }

  void get(Trajectories& kept) {
    for (auto count = next<std::size_t>(); count > 0; --count) get(kept[next<std::uint64_t>()]);
  }

  void get(SharedNetwork& network) {
    const auto number = next<std::size_t>();
    if (number == networks_.size()) {
      networks_.push_back(std::make_shared<const GivenNetwork>(next<GivenNetwork>()));
    }
    network = networks_.at(number);
  }

  void extract(void* data, std::size_t size) {
    if (size > rest_.size()) throw std::length_error("a message between ranks was cut short");
    if (size > 0) std::memcpy(data, rest_.data(), size);
    rest_.remove_prefix(size);
  }

  std::string_view rest_;
  std::vector<SharedNetwork> networks_{nullptr};
};

}  // namespace

template <class Content>
std::string encode(const Content& content) {
  Encoder encoder;
  encoder.put(content);
  return std::move(encoder.bytes);
}

template <class Content>
Content decode(std::string_view bytes) {
  return Decoder(bytes).next<Content>();
}

template std::string encode(const Greeting&);
template std::string encode(const Briefing&);
template std::string encode(const Request&);
template std::string encode(const Lease&);
template std::string encode(const Contribution&);
template std::string encode(const Farewell&);
template Greeting decode(std::string_view);
template Briefing decode(std::string_view);
template Request decode(std::string_view);
template Lease decode(std::string_view);
template Contribution decode(std::string_view);
template Farewell decode(std::string_view);

}  // namespace bassir
