// The only file that includes CLI11, which is slow to compile.
#include "cli/options.hpp"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include "base/error.hpp"
#include "base/version.hpp"
#include "random/instruction_set.hpp"
#include "schedule/shard.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

std::string version_text() {
  return fmt::format(
      "bassir {}\ncommit: {}\nformat version: {}\nstream version: {}\ninstruction set: {}",
      program_version(), program_commit(), format_version, stream_version,
      name_of(chosen_instruction_set()));
}

void declare_result(CLI::App& command, std::string& path) {
  command.add_option("result", path, "The result file")->type_name("OUT.h5")->required();
}

void declare_experiment(CLI::App& command, std::string& path, std::vector<std::string>& overrides) {
  command.add_option("experiment", path, "The experiment file")->type_name("FILE")->required();
  command.add_option("--set", overrides, "Override a key of the experiment; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
}

void declare(CLI::App& command, View& view) {
  command.add_flag("--brief", view.brief, "Print the answer on one screen (default on a terminal)");
  command.add_flag("--full", view.full, "Print every cell (default in a pipe or file)")
      ->excludes("--brief");
}

void declare(CLI::App& command, RunOptions& options) {
  declare_experiment(command, options.experiment, options.overrides);
  command
      .add_option("-o,--output", options.output,
                  "The result file (default: the experiment's name with .h5, in this folder)")
      ->type_name("OUT.h5");
  command.add_option("--threads", options.threads, "Threads in each rank")->type_name("N");
  command.add_option("--walltime", options.walltime, "Save and stop before this time has passed")
      ->type_name("HH:MM:SS");
  command.add_option("--checkpoint-every", options.checkpoint_every, "Time between checkpoints")
      ->type_name("SECONDS");
  command.add_option("--shard", options.shard, "Run share I of N, with I from 0")->type_name("I/N");
  command
      .add_option("--deal", options.deal,
                  "How shards divide the work; whole gives each only its own cells")
      ->check(CLI::IsMember(std::vector<std::string>(deal_names.begin(), deal_names.end())))
      ->needs("--shard");
  command.add_option("--frozen", options.frozen, "Run the copy that plan --freeze made")
      ->type_name("FILE");
  command.add_flag("--overwrite", options.overwrite, "Discard an existing result and start again");
  command.add_flag("--quiet", options.quiet, "Print no progress");
  declare(command, options.view);
}

void declare(CLI::App& command, PlanOptions& options) {
  declare_experiment(command, options.experiment, options.overrides);
  command.add_option("--threads", options.threads, "Threads in each rank")->type_name("N");
  command.add_option("--shards", options.shards, "Plan an array of N shards")
      ->type_name("N")
      ->check(CLI::Range(1U, max_shards));
  command.add_option("--freeze", options.freeze, "Write a copy of the experiment for run --frozen")
      ->type_name("FILE");
}

void declare(CLI::App& command, StatusOptions& options) {
  command.add_option("result", options.results, "A result file, or the shards of an array")
      ->type_name("OUT.h5")
      ->required();
}

void declare(CLI::App& command, CheckOptions& options) {
  declare_result(command, options.result);
  command.add_option("--alpha", options.alpha, "The chance of any false verdict in the whole file")
      ->capture_default_str();
  declare(command, options.view);
  command.add_flag("--json", options.view.json, "Print everything as JSON")
      ->excludes("--brief", "--full");
}

void declare(CLI::App& command, MergeOptions& options) {
  command.add_option("shards", options.shards, "The shards' result files, in any order")
      ->type_name("SHARD.h5")
      ->required();
  command.add_option("-o,--output", options.output, "The joined result file")
      ->type_name("OUT.h5")
      ->required();
  command.add_flag("--overwrite", options.overwrite, "Replace the output if it exists");
  command.add_flag("--partial", options.partial, "Join also unfinished shards, or only some");
}

void declare(CLI::App& command, ExportOptions& options) {
  declare_result(command, options.result);
  command.add_flag("--curves", options.curves, "A row per cell and time, not per cell");
  command.add_flag("--nodes", options.nodes, "A row per cell, node and node time")
      ->excludes("--curves");
  command.add_flag("--segments", options.segments, "A row per cell, segment and time")
      ->excludes("--curves", "--nodes");
  command.add_flag("--sizes", options.sizes, "A row per cell, size time and number of adopters")
      ->excludes("--curves", "--nodes", "--segments");
  command.add_flag("--seeds", options.seeds, "A row per cell and node that `seeding: best` chose")
      ->excludes("--curves", "--nodes", "--segments", "--sizes");
}

void declare(CLI::App& command, TheoryOptions& options) {
  command.add_option("--p", options.p, "Rate of external adoption")->required();
  command.add_option("--q", options.q, "Rate of internal adoption")->required();
  command.add_option("--r", options.r, "Rate of recovery")->required();
  command.add_option("--r-nl", options.r_nl, "Rate of nonlinear recovery");
  command.add_option("--eta", options.eta, "Heterogeneity of the matched curves");
  command
      .add_option("--distribution", options.distribution, "uniform, lognormal, gamma or two-point")
      ->capture_default_str();
  command.add_option("--rates", options.rates, "The rates that vary (default: p,q,r)")
      ->delimiter(',');
  command.add_option("--coupling", options.coupling, "Of p and q: independent, alike or opposed")
      ->capture_default_str();
  command.add_option("--initial", options.initial, "The fraction that is contagious at t = 0")
      ->type_name("FRACTION");
  command.add_option("--campaign", options.campaign, "Such as '{p_factor: {0: 5, 10: 1}}'")
      ->type_name("YAML");
  command.add_option("--population", options.population, "Segments, for the matched curves")
      ->type_name("YAML");
  command.add_option("--end", options.end, "The last time");
  command.add_option("--points", options.points, "The number of times")->capture_default_str();
}

void declare_inputs(CLI::App& command, std::optional<std::string>& folder) {
  command
      .add_option("--inputs", folder,
                  "The folder of the network files (default: the result's, and this one)")
      ->type_name("DIR");
}

void declare(CLI::App& command, ReplayOptions& options) {
  declare_result(command, options.result);
  command.add_option("--cell", options.cell, "The cell, from 0")->type_name("N")->required();
  command.add_option("--replica", options.replica, "The replica, from 0")
      ->type_name("K")
      ->required();
  declare_inputs(command, options.inputs);
  command.add_flag("--places", options.places, "Add each node's x and y on a line or a 2D lattice");
}

void declare(CLI::App& command, VerifyOptions& options) {
  declare_result(command, options.result);
  command.add_flag("--all", options.all, "Run all replicas again, not one batch of each cell");
  command.add_option("--batch", options.batch, "Run this batch, from 0 to 31, not a random one")
      ->type_name("B")
      ->excludes("--all");
  declare_inputs(command, options.inputs);
  command.add_option("--threads", options.threads, "Threads in each rank")->type_name("N");
  command.add_flag("--quiet", options.quiet, "Print no progress");
}

template <class CommandOptions>
void add_command(CLI::App& app, Options& chosen, const char* name, const char* description) {
  auto options = std::make_shared<CommandOptions>();
  CLI::App* command = app.add_subcommand(name, description);
  declare(*command, *options);
  command->callback([&chosen, options] { chosen = *options; });
}

std::string usage_error(const CLI::App& app, const CLI::ParseError& error) {
  const auto commands = app.get_subcommands();
  if (!commands.empty()) {
    return fmt::format("{}\nSee 'bassir {} --help'.", error.what(), commands.front()->get_name());
  }
  if (app.remaining().empty()) return "expected a command\n\n" + app.help();
  const std::string word = app.remaining().front();
  std::vector<std::string_view> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  return fmt::format("expected a command, not {}{}\nSee 'bassir --help'.", in_quotes(word),
                     did_you_mean(word, names));
}

}  // namespace

std::uint64_t index_below(std::uint64_t end, std::string_view option, const std::string& typed) {
  const std::optional<std::uint64_t> index = parse_unsigned(typed);
  if (index && *index < end) return *index;
  throw InputError(fmt::format("{}: expected a whole number from 0 to {}, not {}", option, end - 1,
                               in_quotes(typed)));
}

Options parse_options(int argc, const char* const* argv) {
  CLI::App app("Monte Carlo batch runner for the Bass-SIR model on networks", "bassir");
  app.require_subcommand(1);
  app.set_version_flag("--version", version_text, "Print the versions and the instruction set");

  Options chosen;
  add_command<RunOptions>(app, chosen, "run", "Run, resume or extend an experiment");
  add_command<PlanOptions>(app, chosen, "plan", "Validate an experiment and estimate its cost");
  add_command<StatusOptions>(app, chosen, "status", "Show progress; exit 75 if unfinished");
  add_command<CheckOptions>(app, chosen, "check", "Test a result against the bounds");
  add_command<MergeOptions>(app, chosen, "merge", "Join the shards of an experiment");
  add_command<ExportOptions>(app, chosen, "export", "Print a result as CSV");
  add_command<TheoryOptions>(app, chosen, "theory", "Print the exact curves as CSV");
  add_command<ReplayOptions>(app, chosen, "replay", "Print one replica of a result as CSV");
  add_command<VerifyOptions>(app, chosen, "verify",
                             "Run part of a result again; exit 4 if it differs");

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return PrintOptions{app.help()};
  } catch (const CLI::CallForVersion& version) {
    return PrintOptions{std::string(version.what()) + '\n'};
  } catch (const CLI::ParseError& error) {
    throw InputError(usage_error(app, error));
  }
  return chosen;
}

}  // namespace bassir
