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

/// Calls `visit(name, long_name, member)` for each dataset of the group.
template <class Visit>
void each_input_column(Visit visit) {
  visit("path", "path as the experiment gives it", &InputFile::path);
  visit("checksum", "checksum of the file's bytes", &InputFile::checksum);
  visit("summary", "what was read from the file", &InputFile::summary);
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

/// The earliest format whose readers would neither misread the result nor go on with it wrongly.
int format_of(const Result& result) {
  const std::vector<Cell>& cells = result.cells;
  const auto was_shared_but_varies = [&](const Parameter& row) {
    return row.was_shared && row.varies_in(cells);
  };
  if (std::any_of(cells.begin(), cells.end(), uses_later_keys) ||
      std::any_of(parameters().begin(), parameters().end(), was_shared_but_varies))
    return 3;
  const auto is_stratified = [](const Cell& cell) {
    return cell.sampling != Sampling::independent;
  };
  return result.shard.deal == Deal::by_network ||
                 std::any_of(cells.begin(), cells.end(), is_stratified)
             ? 2
             : 1;
}

void write_attributes(hdf5::OutputGroup& root, const Result& result) {
  const Settings& settings = result.settings;
  const auto count = [&](const char* name, std::uint64_t value) {
    root.attribute(name, static_cast<std::int64_t>(value));
  };
  root.attribute("program", "bassir");
  root.attribute("program_version", std::string(program_version()));
  root.attribute("program_commit", std::string(program_commit()));
  root.attribute("format_version", format_of(result));
  root.attribute("stream_version", result.stream);
  root.attribute("complete", result.complete() ? 1 : 0);
  count("shard_index", result.shard.index);
  count("shard_count", result.shard.count);
  if (result.shard.deal == Deal::by_network) count("shard_dealt_by_network", 1);
  root.attribute("seed", settings.seed);
  count("replicas_requested", settings.replicas);
  if (settings.precision) {
    root.attribute("precision_f_sem", settings.precision->f_sem);
    count("precision_max_replicas", settings.precision->max_replicas);
  }
  count("keep", settings.keep);
  root.attribute("experiment", settings.as_given);
  root.attribute("experiment_resolved", settings.as_resolved);
  std::string checksums;
  for (const InputFile& input : settings.inputs) {
    checksums += fmt::format("{}  {}\n", input.checksum, input.path);
  }
  root.attribute("input_checksums", checksums);
}

void read_attributes(const hdf5::InputFile& file, Result& result) {
  const auto count = [&](const char* name) { return file.attribute<std::uint64_t>(name); };
  result.stream = file.attribute<std::int32_t>("stream_version");
  const std::uint64_t index = count("shard_index"), shards = count("shard_count");
  if (index >= shards || shards > max_shards) throw hdf5::Error("there is no such shard");
  result.shard = {static_cast<std::uint32_t>(index), static_cast<std::uint32_t>(shards)};
  if (file.has_attribute("shard_dealt_by_network")) result.shard.deal = Deal::by_network;
  Settings& settings = result.settings;
  settings.seed = count("seed");
  settings.replicas = count("replicas_requested");
  if (file.has_attribute("precision_f_sem")) {
    settings.precision = {file.attribute<double>("precision_f_sem"),
                          count("precision_max_replicas")};
  }
  settings.keep = count("keep");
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

void write_provenance(hdf5::OutputGroup& root, const Result& result) {
  write_attributes(root, result);

  hdf5::OutputGroup inputs = root.group("inputs", "network files and rates tables that were read");
  const auto input = inputs.dimension("input", "input file", result.settings.inputs.size());
  each_input_column([&](const char* name, const char* long_name, auto member) {
    inputs.column(name, long_name, input, result.settings.inputs, member);
  });

  hdf5::OutputGroup runs = root.group("runs", "the calls of bassir that made this file");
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
