#pragma once

#include <string>
#include <vector>

#include "host/cores.hpp"
#include "network/ensemble.hpp"
#include "schedule/work.hpp"

namespace bassir {

// A job starts with a `Greeting` from every rank and a `Briefing` from rank 0. Then each rank asks
// for a `Lease` whenever it runs low and sends each `Contribution`, until one says `Farewell` or
// rank 0 says stop.

struct Greeting {
  std::string build;  ///< ranks of different builds could misread each other
  Machine machine;
  std::string error;  ///< why this rank cannot work
};

struct Briefing {
  std::vector<Ensemble> ensembles;    ///< empty if there is nothing to do
  std::vector<Allotment> allotments;  ///< by rank
  double report_seconds = 0;          ///< the longest that a rank keeps finished work to itself
};

struct Farewell {
  std::string signal;  ///< that stopped this rank, if one did
  std::string error;   ///< likewise
};

/// For the types above, `Request`, `Lease` and `Contribution`. A network that several ensembles
/// share is sent, and arrives, once.
template <class Content>
std::string encode(const Content& content);

template <class Content>
Content decode(std::string bytes);

}  // namespace bassir
