#pragma once

#include <optional>
#include <string_view>

namespace bassir {

/// The seconds in a time as Slurm writes it ([D-]HH:MM:SS, MM:SS, D-HH, D-HH:MM), or in a number
/// with a unit (90s, 1.5h, 10m, 2d). A bare number, which is minutes to Slurm and seconds to
/// others, is refused. Throws `InputError`.
double parse_walltime(std::string_view text);

/// The seconds until the Slurm job that holds this process ends, if there is one and it says.
std::optional<double> slurm_seconds_left();

}  // namespace bassir
