#include "python/call.hpp"

#include <omp.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "engine/simulator.hpp"
#include "experiment/surroundings.hpp"
#include "findings/datasets.hpp"

namespace bassir {
namespace {

/// The degrees of freedom of f_shift follow from these.
void write_batch_sizes(output::Store& store, const Axes& axes, const Result& result) {
  const output::Rows rows =
      output::Group(store, "sums/")
          .rows<std::uint64_t>(
              {"replicas", "replicas done", {axes.cell, {"sums/batch", batch_count}}});
  for (const Tally& tally : result.tallies) rows.add(tally.batch_replicas.totals<1>());
}

/// Whether it would be done sooner than OpenMP starts and ends its threads.
bool is_tiny(const Experiment& experiment) {
  constexpr double tiny_seconds = 0.003;
  double seconds = 0;
  for (const Ensemble& ensemble : experiment.ensembles)
    seconds += cost_of(ensemble).seconds_per_block;
  return seconds * static_cast<double>(blocks_in(0, experiment.settings.most_replicas())) <
         tiny_seconds;
}

}  // namespace

void Call::read(const std::string& name, std::string text,
                const std::map<std::string, std::string>& files, const std::string& folder) {
  throw_if_stopped(&stop_);
  const auto read_network = [&](const FileOptions& options) {
    return load_network_with(options, files);
  };
  experiment_ = parse_experiment(decode_text(name, std::move(text), experiment_text), {},
                                 {.folder = folder, .read_network = read_network, .stop = &stop_});
}

void Call::prepare(std::optional<int> threads) {
  if (!threads && is_tiny(experiment_)) threads = 1;
  const Machine machine = inspect_machine();
  threads_ = share_cores({&machine, 1}, checked_threads(threads)).allotments[0].threads;
  run_.emplace(experiment_, threads_, dataset_bytes(experiment_));
}

MemoryStore Call::run(bool shows_progress, bool on_terminal) {
  omp_set_num_threads(static_cast<int>(threads_));
  const Progress::Put put = [this](const std::string& text) {
    const std::lock_guard lock(mutex_);
    progress_ += text;
  };
  Result result = new_result(experiment_, {}, &stop_);
  run_.value().finish(result, &stop_, {shows_progress ? put : nullptr, on_terminal});
  MemoryStore store(&stop_);
  write_batch_sizes(store, write_datasets(store, result, judge_cells(result.evidence())), result);
  return store;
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
