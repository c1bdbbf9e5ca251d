#pragma once

#include <filesystem>
#include <functional>

#include "findings/output.hpp"
#include "results/hdf5.hpp"

/// Writes HDF5 that is also netCDF-4: every axis of every dataset has a dimension scale.
namespace bassir::hdf5 {

/// Makes a file, lets `fill` write to it, and closes it. Throws `Error`.
void write_file(const std::filesystem::path& path, const std::function<void(output::Store&)>& fill);

}  // namespace bassir::hdf5
