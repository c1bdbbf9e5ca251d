#include <fmt/format.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "ranks/worker.hpp"

namespace bassir {
namespace {

ExitCode execute(const PrintOptions& options) {
  fmt::print("{}", options.text);
  return ExitCode::done;
}

/// A table that was cut short by a full disk must not pass for a whole one.
void flush_output() {
  if (std::fflush(stdout) != 0) throw std::system_error(errno, std::generic_category());
  if (std::ferror(stdout) != 0) throw std::system_error(EIO, std::generic_category());
}

ExitCode execute_and_flush(const Options& options) {
  try {
    const ExitCode code = std::visit([](const auto& chosen) { return execute(chosen); }, options);
    flush_output();
    return code;
  } catch (const std::system_error& error) {
    if (std::ferror(stdout) == 0) throw;
    throw std::system_error(error.code(), "cannot write to standard output");
  }
}

}  // namespace

ExitCode with_ranks(bool sharded, const std::function<ExitCode(World&)>& lead) {
  World world(sharded);
  // Only rank 0 exits with a code: a launcher that sees one kills the ranks that are left.
  ExitCode code = ExitCode::done;
  try {
    if (world.is_root()) {
      code = lead(world);
    } else {
      work_for_rank_0(world);
    }
  } catch (const std::exception& error) {
    code = report(error);
  }
  world.leave(static_cast<int>(code));
  // A stop may have left a thread running, which must not see the libraries torn down.
  if (code == ExitCode::unfinished || code == ExitCode::failure) std::_Exit(static_cast<int>(code));
  return code;
}

ExitCode report(const std::exception& error) {
  std::fprintf(stderr, "bassir: error: %s\n", message_of(error));
  return dynamic_cast<const InputError*>(&error) != nullptr ? ExitCode::bad_input
                                                            : ExitCode::failure;
}

}  // namespace bassir

int main(int argc, char** argv) {
  // A limit on file size then fails a write as a full disk does, instead of killing the process.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return static_cast<int>(bassir::execute_and_flush(bassir::parse_options(argc, argv)));
  } catch (const std::exception& error) {
    return static_cast<int>(bassir::report(error));
  }
}
