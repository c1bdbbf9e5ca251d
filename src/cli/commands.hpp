#pragma once

#include <cstdint>
#include <exception>
#include <functional>

#include "cli/options.hpp"
#include "findings/result.hpp"
#include "ranks/world.hpp"

namespace bassir {

enum class ExitCode : std::uint8_t {
  done = 0,
  failure = 1,
  bad_input = 2,
  violation = 3,
  mismatch = 4,
  unfinished = 75,  ///< EX_TEMPFAIL: the same command goes on
};

// One file each. Results go to C's stdout, which `main` checks; errors are thrown.
ExitCode execute(const RunOptions& options);
ExitCode execute(const PlanOptions& options);
ExitCode execute(const StatusOptions& options);
ExitCode execute(const CheckOptions& options);
ExitCode execute(const MergeOptions& options);
ExitCode execute(const ExportOptions& options);
ExitCode execute(const TheoryOptions& options);
ExitCode execute(const ReplayOptions& options);
ExitCode execute(const VerifyOptions& options);

/// Has rank 0 `lead`, and any other ranks work for it. Reports its error, and ends MPI.
ExitCode with_ranks(bool sharded, const std::function<ExitCode(World&)>& lead);

/// In the view that was asked for, or else in the one that suits where they go.
void print_verdicts(const Result& result, const Report& report, const std::string& file, View view);

/// Prints the error on standard error, and returns the exit code that it calls for.
ExitCode report(const std::exception& error);

}  // namespace bassir
