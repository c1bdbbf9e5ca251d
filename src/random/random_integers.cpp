#include "random/random_integers.hpp"

#include <algorithm>

#include "base/stop.hpp"
#include "random/philox.hpp"

namespace bassir {

void RandomIntegers::refill() {
  throw_if_stopped(stop_);
  const auto low = [](std::uint64_t value) { return static_cast<std::uint32_t>(value); };
  for (std::size_t i = 0; i < words_.size(); i += 4, ++counter_) {
    const auto four = philox_words(
        {low(counter_), owner_, static_cast<std::uint32_t>(purpose_), low(counter_ >> 32U)}, seed_);
    std::copy(four.begin(), four.end(), &words_[i]);
  }
  used_ = 0;
}

}  // namespace bassir
