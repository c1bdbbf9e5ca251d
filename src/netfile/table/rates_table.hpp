#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/rates.hpp"
#include "netfile/graph/listing.hpp"

namespace bassir {

struct RatesTable {
  NodeRates rates;
  std::string summary;
};

/// Reads the rates of the nodes whose places in the listing's labels are `nodes`. The table may
/// also list the other nodes of the listing.
RatesTable read_rates_table(const Input& input, const Listing& listing,
                            const std::vector<std::uint32_t>& nodes, std::string_view network_name);

}  // namespace bassir
