#include "experiment/named_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "experiment/yaml.hpp"
#include "model/spell.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

RecordKind campaigns() {
  const auto factor = [](std::string_view name) {
    return RecordOption{.name = name, .domain = scales, .is_table = true};
  };
  return {"campaign",
          {{"none"}, {"", {factor("p_factor"), factor("q_factor")}}},
          "{p_factor: {0: 5, 10: 1}}"};
}

std::map<double, double> read_factors(const std::optional<Field>& field) {
  std::map<double, double> factors;
  if (!field) return factors;
  for (const auto& [time, factor] : field->entries()) {
    const double t = time.number(scales);
    if (!factors.emplace(t, factor.number(scales)).second)
      time.fail(fmt::format("the time {} is repeated; expected one factor for each time", t));
    if (factors.size() > max_campaign_times)
      field->fail(fmt::format("more than {} times, the limit", max_campaign_times));
  }
  if (factors.empty()) field->expected("at least one time and its factor");
  return factors;
}

NamedValue read_campaign(const Field& record, std::size_t /*type*/) {
  return named(
      Campaign{read_factors(record.find("p_factor")), read_factors(record.find("q_factor"))}, "");
}

RecordKind spells() {
  RecordKind kind = {"spell", {}};
  for (const SpellLawEntry& law : spell_laws) {
    RecordType& type = kind.types.emplace_back(RecordType{law.word});
    if (!law.parameter.empty()) type.options = {{.name = law.parameter, .domain = law.domain()}};
  }
  return kind;
}

NamedValue read_spell(const Field& record, std::size_t type) {
  const SpellLawEntry& law = spell_laws.at(type);
  Spell spell = {static_cast<SpellLaw>(type)};
  if (!law.parameter.empty()) {
    const auto example = fmt::format("a map such as {{type: {}, {}: 2}}", law.word, law.parameter);
    spell.parameter = record.need(law.parameter, example).number(law.domain());
  }
  return named(spell, "");
}

struct Reader {
  std::string_view key;
  RecordKind (&kind)();
  NamedValue (&read)(const Field& record, std::size_t type);  ///< with any label
};

const Reader& reader_of(std::string_view key) {
  static constexpr auto readers = std::to_array<Reader>(
      {{"campaign", campaigns, read_campaign}, {"spell", spells, read_spell}});
  return *std::find_if(readers.begin(), readers.end(),
                       [&](const Reader& reader) { return reader.key == key; });
}

NamedValue with_label(const NamedValue& value, const std::string& label) {
  if (!value.parts) return value;
  NamedValue::Parts parts = *value.parts;
  parts.label = label;
  return {std::make_shared<NamedValue::Parts>(std::move(parts))};
}

std::vector<NamedChoice> read_choices(const Field& field, const Reader& reader) {
  std::vector<NamedValue> values;
  const auto read = [&](const Field& record, std::size_t type) {
    const std::string map = values.emplace_back(reader.read(record, type)).definition();
    return map.empty() ? map : map.substr(1, map.size() - 2);
  };
  std::vector<NamedChoice> choices;
  for (const Record& record : read_records(field, reader.kind(), read))
    choices.push_back({record, with_label(values[choices.size()], record.label)});
  return choices;
}

}  // namespace

std::vector<NamedChoice> read_named(const Field& field, const Parameter& parameter, Notes& notes) {
  std::vector<NamedChoice> choices = read_choices(field, reader_of(parameter.name));
  for (NamedChoice& choice : choices) {
    if (choice.value.parts) continue;
    if (!choice.label.empty() && choice.label != parameter.default_label) {
      notes.add(choice.field.say(fmt::format("{} is the same as {}, and runs under that label",
                                             in_quotes(choice.label), parameter.default_label)));
    }
    choice.label = choice.spelled = parameter.default_label;
  }
  return choices;
}

NamedValue parse_named(std::string_view key, const std::string& yaml) {
  Notes unheard;
  const Field field(parse_yaml(yaml, {std::make_shared<std::string>(key)}, unheard));
  const std::vector<NamedChoice> choices = read_choices(field, reader_of(key));
  if (choices.size() > 1) field.fail(fmt::format("expected one, not {}", choices.size()));
  return choices[0].value;
}

NamedValue restore_named(std::string_view key, const std::string& label,
                         const std::string& definition) {
  return definition.empty() ? NamedValue() : with_label(parse_named(key, definition), label);
}

}  // namespace bassir
