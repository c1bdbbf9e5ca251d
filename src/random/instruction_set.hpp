#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace bassir {

/// By the width of their vectors. All give the same bits.
enum class InstructionSet : std::uint8_t { scalar, sse4, neon, avx2, avx512 };

std::string_view name_of(InstructionSet set);

/// Those that this build can run on this processor, slowest first.
std::vector<InstructionSet> supported_instruction_sets();

/// The fastest supported one that BASSIR_SIMD allows. Throws `InputError` on an unknown value.
InstructionSet chosen_instruction_set();

}  // namespace bassir
