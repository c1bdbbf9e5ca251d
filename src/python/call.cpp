#include "python/call.hpp"

#include <omp.h>

#include <algorithm>
#include <utility>

#include "base/checksum.hpp"
#include "base/error.hpp"
#include "engine/simulator.hpp"
#include "experiment/surroundings.hpp"
#include "findings/sum_datasets.hpp"

namespace bassir {
namespace {

MemoryStore stored(const Result& result, const std::atomic<bool>* stop) {
  MemoryStore store(stop);
  Axes axes = write_datasets(store, result, judge_cells(result.evidence()));
  // The errors of users' own functions follow from the batches.
  output::Group root(store);
  for (const SumArray* array : {&curve_sums::replicas, &curve_sums::adopted})
    write_sums(root, axes, result, *array);
  return store;
}

/// Whether it would be done sooner than OpenMP starts and ends its threads.
bool is_tiny(const Experiment& experiment) {
  constexpr double tiny_seconds = 0.003;
  double seconds = 0;
  for (const Ensemble& ensemble : experiment.ensembles) {
    if (ensemble.cell.seeding == Seeding::best) return false;
    seconds += cost_of(ensemble).seconds_per_block;
  }
  return seconds * static_cast<double>(blocks_in(0, experiment.settings.most_replicas())) <
         tiny_seconds;
}

}  // namespace

MemoryStore empty_result() {
  Graph pair = {2, false, {{0, 1}}, {}};
  GivenNetwork given = make_given_network(pair);
  given.labels = {'a', 0, 'b', 0};
  Ensemble ensemble = {
      {"", "", 0, {}, {}, {1}},
      {.type = NetworkType::given, .given = std::make_shared<GivenNetwork>(given)}};
  set_network(ensemble, pair.M, false);
  ensemble.cell.population = named(Population{{{"all"}}}, "");
  ensemble.cell.initial = 1;
  ensemble.cell.seeding = Seeding::best;
  finish_ensemble(ensemble);
  const auto ask = [&]<class Place>(Place place) {
    if constexpr (std::is_member_pointer_v<Place>) ensemble.cell.*place = 1;
    if constexpr (std::is_pointer_v<Place>) ensemble.cell.*place->times = {1};
  };
  for (const ObserverEntry* observer : observers) std::visit(ask, observer->value);
  return stored(new_result({{}, {ensemble}, {}}, {}), nullptr);
}

std::shared_ptr<HeldGraph> Call::hold(GraphArrays arrays) const {
  auto held = std::make_shared<HeldGraph>();
  held->checksum = checksum(as_pajek(arrays, &stop_));
  held->arrays = std::move(arrays);
  return held;
}

Surroundings Call::surroundings(const HeldGraphs& graphs, const Tables& tables) {
  const auto read_network = [this, &graphs, &tables](const FileOptions& options) {
    const auto found = graphs.find(options.path.filename());
    if (found == graphs.end()) return load_network(options);
    HeldGraph& graph = *found->second;
    const auto table = tables.find(options.rates.filename());
    const std::lock_guard lock(graph.loading);
    // The name of a table in memory tells its content, but one on disk may have changed.
    if (options != graph.options || (!options.rates.empty() && table == tables.end())) {
      TextFile file;
      file.name = found->first;
      file.checksum = graph.checksum;
      graph.loaded = load_arrays(
          graph.arrays, file,
          table == tables.end() ? bytes_at(options.rates) : FileBytes{table->first, table->second},
          options, &stop_);
      graph.options = options;
    }
    if (graph.loaded.is_partly_mirrored) partly_mirrored.insert(found->first);
    return graph.loaded;
  };
  return {.read_network = read_network, .stop = &stop_};
}

void Call::read(const std::string& name, std::string text, const HeldGraphs& graphs,
                const Tables& tables, const std::string& folder) {
  throw_if_stopped(&stop_);
  Surroundings around = surroundings(graphs, tables);
  around.folder = folder;
  experiment_ = parse_experiment(decode_text(name, std::move(text), experiment_text), {}, around);
}

Replay Call::replay(const Settings& settings, int stream, const Cell& cell, std::uint32_t replica,
                    const HeldGraphs& graphs, const Tables& tables, InputSearch search) {
  for (const auto& graph : graphs) search.in_memory.insert(graph.first);
  for (const auto& table : tables) search.in_memory.insert(table.first);
  return bassir::replay(
      recorded_ensembles(settings, stream, {&cell, 1}, search, surroundings(graphs, tables))[0],
      replica, &stop_);
}

void Call::prepare(std::optional<int> threads) {
  if (!threads && is_tiny(experiment_)) threads = 1;
  const Machine machine = inspect_machine();
  threads_ = share_cores({&machine, 1}, checked_threads(threads)).allotments[0].threads;
  // Each sum by batch takes up to some bytes, and twice that again as text.
  const auto samples = static_cast<double>(experiment_.ensembles.size() *
                                           experiment_.ensembles[0].cell.times.size());
  run_.emplace(experiment_, threads_,
               dataset_bytes(experiment_) + samples * batch_count * 3 * sizeof(std::uint16_t));
}

MemoryStore Call::run(bool shows_progress, bool on_terminal) {
  omp_set_num_threads(static_cast<int>(threads_));
  const Progress::Put put = [this](const std::string& text) {
    const std::lock_guard lock(mutex_);
    progress_ += text;
  };
  Result result = new_result(experiment_, {}, &stop_);
  late_warnings =
      run_.value().finish(result, &stop_, {shows_progress ? put : nullptr, on_terminal});
  return stored(result, &stop_);
}

std::vector<std::string> Call::warnings() const {
  std::vector<std::string> texts = run_ ? run_->warnings() : std::vector<std::string>();
  const std::vector<InputFile>& inputs = experiment_.settings.inputs;
  for (const Note& note : experiment_.notes) {
    // The result has what each file held.
    const auto is_its_summary = [&](const InputFile& file) {
      return note.text.ends_with(file.summary);
    };
    if (std::none_of(inputs.begin(), inputs.end(), is_its_summary)) texts.push_back(note.text);
  }
  return texts;
}

std::set<std::uint32_t> Call::sizes() const {
  std::set<std::uint32_t> sizes;
  for (const Ensemble& ensemble : experiment_.ensembles) sizes.insert(ensemble.cell.M);
  return sizes;
}

std::string Call::take_progress() {
  const std::lock_guard lock(mutex_);
  return std::exchange(progress_, {});
}

}  // namespace bassir
