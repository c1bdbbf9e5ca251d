#include "random/instruction_set.hpp"

#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "base/error.hpp"

namespace bassir {
namespace {

constexpr std::array<std::string_view, 5> names = {"scalar", "sse4", "neon", "avx2", "avx512"};

}  // namespace

std::string_view name_of(InstructionSet set) { return names.at(static_cast<std::size_t>(set)); }

std::vector<InstructionSet> supported_instruction_sets() {
  const auto usable = hwy::SupportedTargets() & HWY_TARGETS;
  std::vector<InstructionSet> sets = {InstructionSet::scalar};
  if ((usable & HWY_SSE4) != 0) sets.push_back(InstructionSet::sse4);
  if ((usable & HWY_NEON) != 0) sets.push_back(InstructionSet::neon);
  if ((usable & HWY_AVX2) != 0) sets.push_back(InstructionSet::avx2);
  if ((usable & HWY_AVX3) != 0) sets.push_back(InstructionSet::avx512);
  return sets;
}

InstructionSet chosen_instruction_set() {
  std::vector<InstructionSet> sets = supported_instruction_sets();
  const char* cap = std::getenv("BASSIR_SIMD");
  if (cap == nullptr || *cap == '\0') return sets.back();
  const auto* named = std::find(names.begin(), names.end(), cap);
  if (named == names.end()) {
    throw InputError(
        fmt::format("BASSIR_SIMD is '{}': expected avx512, avx2, neon, sse4 or scalar", cap));
  }
  while (static_cast<int>(sets.back()) > named - names.begin()) sets.pop_back();
  return sets.back();
}

}  // namespace bassir
