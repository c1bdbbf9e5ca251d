// Prints the nanoseconds that one exponential clock takes, with nothing else done.
#include <array>
#include <cstdio>

#include "model/cell.hpp"
#include "random/variates.hpp"
#include "seconds.hpp"

int main() {
  using namespace bassir;
  constexpr std::uint32_t items = 128;
  constexpr std::uint32_t calls = 100'000;
  const Variates variates(chosen_instruction_set());
  alignas(64) std::array<float, items * block_size + overrun> clocks;
  const double time = seconds([&] {
    for (std::uint32_t call = 0; call < calls; ++call) {
      variates.exponentials({1, Purpose::advertising, 0, block_size}, {call * items, items}, {},
                            clocks.data());
    }
  });
  std::printf("%g\n", 1e9 * time / calls / items / block_size);
}
