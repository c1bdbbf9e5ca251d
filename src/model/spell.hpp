#pragma once

#include <fmt/format.h>

#include <array>

#include "base/spelling.hpp"
#include "model/parameters.hpp"

namespace bassir {

struct SpellLawEntry {
  std::string_view word;
  std::string_view parameter = {};  ///< its name, if it has one
  double least = 0;
  double most = 0;

  Domain domain() const { return {least, most, false, "the limits"}; }
};

/// In the order of `SpellLaw`.
inline constexpr auto spell_laws = std::to_array<SpellLawEntry>(
    {{"exponential"}, {"fixed"}, {"gamma", "shape", 0.01, 1e6}, {"lognormal", "sigma", 1e-3, 5}});

/// As a cell holds it. Throws `InputError` on a parameter that is out of range.
inline Named<Spell> named(const Spell& spell, std::string label) {
  const SpellLawEntry& law = spell_laws.at(static_cast<std::size_t>(spell.law));
  require_within(law.domain(), law.parameter.empty() ? "the spell's parameter" : law.parameter,
                 spell.parameter);
  if (spell.law == SpellLaw::exponential || (spell.law == SpellLaw::gamma && spell.parameter == 1))
    return {};
  std::string definition = fmt::format(R"({{"type": "{}")", law.word);
  if (!law.parameter.empty())
    definition += fmt::format(R"(, "{}": {})", law.parameter, shortest_decimal(spell.parameter));
  return {NamedValue::of("spell", std::move(label), definition + '}', spell)};
}

}  // namespace bassir
