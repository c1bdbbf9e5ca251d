#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "netfile/table/column_names.hpp"
#include "netfile/table/sample.hpp"

namespace bassir {

struct Ends {
  std::size_t source = 0;
  std::size_t target = 1;
};

/// The columns of the two ends, on the evidence of the header's names or of the data. Asks without
/// it. `usual` are the first two after any index; `line` is that of the first edge.
Ends find_ends_in(const Input& input, const Sample& sample, Names names, Ends usual,
                  std::uint64_t line);

}  // namespace bassir
