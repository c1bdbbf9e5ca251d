#pragma once

#include <string>

namespace bassir {

/// From now on, the signals that ask a job to end only set a flag. Those that a failed write
/// raises are ignored, so that the write returns its error.
void catch_stop_signals();

/// The name of a stop signal that has come, such as "SIGTERM"; empty if none has.
std::string stop_signal();

}  // namespace bassir
