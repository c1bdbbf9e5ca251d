#pragma once

#include "findings/result.hpp"
#include "results/hdf5_input.hpp"

// What the files of earlier releases lack. The reader makes up for it, so no other code need know.

namespace bassir {

/// False only where the file may be older than the dataset. Else its reader names what is missing.
inline bool has_dataset(const hdf5::InputFile& file, std::string_view name, Release since) {
  return since == Release::v1_0 || file.has(std::string(name));
}

/// The release that last wrote the file.
Release release_of(const hdf5::InputFile& file);

/// Whether a later release works this dataset out in another way.
bool was_corrected_after(Release release, std::string_view dataset);

/// Fills in what does not simply take its default.
void upgrade(const hdf5::InputFile& file, Result& result);

}  // namespace bassir
