#pragma once

#include <map>
#include <set>
#include <string>

#include "findings/result.hpp"

namespace bassir {

namespace hdf5 {
class InputFile;
}

/// What a file reports, against what follows from its sums.
struct Audit {
  std::map<std::size_t, std::string> differences;  ///< by cell: the first, in words
  /// Datasets that differ because a later release than the file's has corrected them.
  std::set<std::string> outdated;
};

/// `result` is what was read from the file.
Audit audit(const hdf5::InputFile& file, const Result& result);

}  // namespace bassir
