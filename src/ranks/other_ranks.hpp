#pragma once

#include <vector>

#include "ranks/messages.hpp"
#include "ranks/world.hpp"

namespace bassir {

/// Rank 0's start with the others, which wait for a briefing. If none is given, this tells them
/// that there is no work.
class OtherRanks {
 public:
  explicit OtherRanks(World& world);
  ~OtherRanks();

  /// Throws `InputError` if some rank cannot work.
  std::vector<Machine> machines() const;
  void brief(const Briefing& briefing);

 private:
  World& world_;
  std::vector<Greeting> greetings_;
  bool briefed_ = false;
};

}  // namespace bassir
