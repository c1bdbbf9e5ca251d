#pragma once

#include <optional>
#include <string_view>

namespace bassir {

/// The seconds in a time as Slurm writes it ([D-]HH:MM:SS, MM:SS, D-HH, D-HH:MM), or in a number
/// with a unit (90s, 1.5h, 10m, 2d). A bare number, which is minutes to Slurm and seconds to
/// others, is refused. Throws `InputError`.
double parse_walltime(std::string_view text);

/// In seconds.
struct SlurmTime {
  double spent = 0;  ///< 0 if Slurm does not say
  double left = 0;
};

/// Of the Slurm job that holds this process, if there is one and it says when it ends.
std::optional<SlurmTime> slurm_time();

}  // namespace bassir
