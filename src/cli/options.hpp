#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "findings/exact_curves.hpp"

namespace bassir {

// What the user typed, one struct per command. Each command checks its own values.

/// At most one is set.
struct View {
  bool brief = false;
  bool full = false;
  bool json = false;
};

struct RunOptions {
  std::string experiment;
  std::optional<std::string> output;
  std::optional<int> threads;
  std::optional<std::string> walltime;
  std::optional<double> checkpoint_every;
  std::optional<std::string> shard;
  std::optional<std::string> deal;
  std::optional<std::string> frozen;
  std::vector<std::string> overrides;
  bool overwrite = false;
  bool quiet = false;
  View view;
};

struct PlanOptions {
  std::string experiment;
  std::optional<int> threads;
  std::vector<std::string> overrides;
  std::uint32_t shards = 1;
  std::optional<std::string> freeze;
};

struct StatusOptions {
  std::vector<std::string> results;
};

struct CheckOptions {
  std::string result;
  double alpha = 0.01;
  View view;
};

struct MergeOptions {
  std::vector<std::string> shards;
  std::string output;
  bool overwrite = false;
  bool partial = false;
};

struct ExportOptions {
  std::string result;
  bool curves = false;
  bool nodes = false;
  bool segments = false;
  bool sizes = false;
  bool seeds = false;
};

struct ReplayOptions {
  std::string result;
  std::string cell;
  std::string replica;
  std::optional<std::string> inputs;
  bool places = false;
};

struct VerifyOptions {
  std::string result;
  bool all = false;
  std::optional<std::string> batch;
  std::optional<std::string> inputs;
  std::optional<int> threads;
  bool quiet = false;
};

/// --help or --version.
struct PrintOptions {
  std::string text;
};

using Options =
    std::variant<PrintOptions, RunOptions, PlanOptions, StatusOptions, CheckOptions, MergeOptions,
                 ExportOptions, TheoryOptions, ReplayOptions, VerifyOptions>;

/// The decimal number that was typed. Throws `InputError` unless it is below `end`.
std::uint64_t index_below(std::uint64_t end, std::string_view option, const std::string& typed);

/// Throws `InputError` on bad usage.
Options parse_options(int argc, const char* const* argv);

}  // namespace bassir
