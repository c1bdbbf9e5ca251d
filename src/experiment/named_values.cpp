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

const RecordKind& segment_kind() {
  static const RecordKind kind = [] {
    RecordType type = {"", {{.name = "share", .domain = Domain{0, 1, false, "or a percentage"}}}};
    for (const auto& factor : segment_factors)
      type.options.push_back({.name = factor.first, .domain = scales});
    return RecordKind{"segment", {type}, "{name: innovators, share: 10%, p_factor: 10}"};
  }();
  return kind;
}

RecordKind populations() {
  return {"population",
          {{"equal"}, {"", {{"placement"}, {.name = "segments", .parts = &segment_kind()}}}},
          "{segments: [{name: eager, share: 10%, p_factor: 10}, {name: others}]}"};
}

Segment read_segment(const Field& field) {
  const RecordKind& kind = segment_kind();
  const std::vector<RecordOption>& options = kind.types[kind.type_of(field, {"name"})].options;
  Segment segment = {field.need("name", "a name for each segment").text("a name")};
  if (const auto share = field.find("share"))
    segment.share = share->number(options[0].domain.value());
  for (const auto& [key, factor] : segment_factors) {
    if (const auto value = field.find(key)) segment.*factor = value->number(scales);
  }
  return segment;
}

NamedValue read_population(const Field& record, std::size_t /*type*/) {
  if (!record.is_map()) return {};
  Population population;
  if (const auto placement = record.find("placement"))
    population.placement = static_cast<Placement>(placement->choice(placement_names));
  const Field list =
      record.need("segments", fmt::format("a list of maps such as {}", segment_kind().example));
  for (const Field& item : list.items()) population.segments.push_back(read_segment(item));
  try {
    return named(population, "");
  } catch (const InputError& error) {
    list.fail(error.what());
  }
}

RecordKind sets_of_adopters() {
  return {"set of adopters",
          {{"none"}, {"", {{.name = "nodes", .is_set = true}}}},
          "{name: leaders, nodes: [0, 33]}"};
}

NamedValue read_adopters(const Field& record, std::size_t /*type*/) {
  if (!record.is_map()) return {};
  const Field list = record.need("nodes", "a list of the nodes' labels");
  Adopters adopters;
  for (const Field& item : list.items()) adopters.labels.push_back(item.text("a node's label"));
  try {
    return named(adopters, "");
  } catch (const InputError& error) {
    list.fail(error.what());
  }
}

struct Reader {
  std::string_view key;
  RecordKind (&kind)();
  NamedValue (&read)(const Field& record, std::size_t type);  ///< with any label
};

const Reader& reader_of(std::string_view key) {
  static constexpr auto readers =
      std::to_array<Reader>({{"campaign", campaigns, read_campaign},
                             {"spell", spells, read_spell},
                             {"population", populations, read_population},
                             {"adopters", sets_of_adopters, read_adopters}});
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

void restore_named(const Parameter& parameter, std::span<const std::string> labels,
                   std::span<const std::string> definitions, std::span<Cell> cells) {
  std::map<std::pair<std::string_view, std::string_view>, NamedValue> known;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto [entry, is_new] = known.try_emplace({labels[i], definitions[i]});
    if (is_new) entry->second = restore_named(parameter.name, labels[i], definitions[i]);
    parameter.set(cells[i], entry->second);
  }
}

}  // namespace bassir
