#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ctime>

#include "host/environment.hpp"
#include "host/machine.hpp"
#include "random/instruction_set.hpp"
#include "results/layout.hpp"
#include "results/writer.hpp"

namespace bassir {
namespace {

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  gmtime_r(&now, &parts);
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", &parts);
  return text.data();
}

template <class Visit>
void each_run_column(Visit visit) {
  visit("command", "run or merge", &RunRecord::command);
  visit("date", "start, in UTC", &RunRecord::date);
  visit("host", "host of rank 0", &RunRecord::host);
  visit("program_version", "version of bassir", &RunRecord::version);
  visit("program_commit", "commit of bassir", &RunRecord::commit);
  visit("instruction_set", "instruction set of rank 0", &RunRecord::instruction_set);
  visit("libraries", "versions of the libraries", &RunRecord::libraries);
  visit("slurm_job_id", "Slurm job id; empty outside Slurm", &RunRecord::slurm_job_id);
  visit("ranks", "MPI ranks", &RunRecord::ranks);
  visit("threads", "threads in each rank", &RunRecord::threads);
  visit("seconds", "wall time up to the last checkpoint", &RunRecord::seconds);
  visit("replicas", "replicas simulated, over all cells", &RunRecord::replicas);
}

void read_attributes(const hdf5::InputFile& file, Result& result) {
  const auto count = [&](const char* name) { return file.attribute<std::uint64_t>(name); };
  result.stream = file.attribute<std::int32_t>("stream_version");
  const std::uint64_t index = count("shard_index"), shards = count("shard_count");
  if (index >= shards || shards > max_shards) throw hdf5::Error("there is no such shard");
  result.shard = {static_cast<std::uint32_t>(index), static_cast<std::uint32_t>(shards)};
  if (file.has_attribute("shard_dealt_by_network")) result.shard.deal = Deal::by_network;
  if (file.has_attribute("shard_dealt_whole")) result.shard.deal = Deal::whole;
  Settings& settings = result.settings;
  settings.seed = count("seed");
  settings.replicas = count("replicas_requested");
  if (file.has_attribute("precision_f_sem")) {
    settings.precision = {file.attribute<double>("precision_f_sem"),
                          count("precision_max_replicas")};
  }
  if (file.has_attribute("baseline_keys")) settings.baseline = file.strings("baseline_keys", 1)[0];
  settings.as_given = file.strings("experiment", 1)[0];
  settings.as_resolved = file.strings("experiment_resolved", 1)[0];
}

}  // namespace

RunRecord new_run_record(const std::string& command) {
  RunRecord record;
  record.command = command;
  record.date = utc_now();
  record.host = host_name();
  record.version = program_version();
  record.commit = program_commit();
  record.instruction_set = name_of(chosen_instruction_set());
  record.libraries = fmt::format("HDF5 {}.{}.{}", H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
  record.slurm_job_id = variable("SLURM_JOB_ID");
  return record;
}

void write_runs(output::Group& root, const Result& result) {
  output::Group runs = root.group("runs", "the calls of bassir that made this file");
  const auto run = runs.dimension("run", "call of bassir", result.runs.size());
  each_run_column([&](const char* name, const char* long_name, auto member) {
    runs.column(name, long_name, run, result.runs, member);
  });
}

void read_provenance(const hdf5::InputFile& file, Result& result) {
  read_attributes(file, result);

  result.settings.inputs.resize(file.size("inputs/input"));
  each_input_column([&](const std::string& name, const char*, auto member) {
    file.column("inputs/" + name, result.settings.inputs, member);
  });

  result.runs.resize(file.size("runs/run"));
  each_run_column([&](const std::string& name, const char*, auto member) {
    file.column("runs/" + name, result.runs, member);
  });
}

}  // namespace bassir
