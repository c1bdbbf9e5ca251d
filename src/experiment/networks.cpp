#include "experiment/networks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>
#include <vector>

#include "base/spelling.hpp"
#include "experiment/limits.hpp"
#include "experiment/series.hpp"
#include "network/catalog.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

/// A word that users type for a network.
struct TypeWord {
  const NetworkEntry* entry;
  NetworkAlias alias;
};

TypeWord read_type(const Field& field, bool as_base = false) {
  std::vector<TypeWord> types;
  for (const NetworkEntry& entry : network_catalog()) {
    if (as_base && !entry.can_be_base) continue;
    types.push_back({&entry, {entry.word}});
    for (const NetworkAlias& alias : entry.aliases) types.push_back({&entry, alias});
  }
  std::vector<std::string_view> words(types.size());
  for (std::size_t i = 0; i < types.size(); ++i) words[i] = types[i].alias.word;
  const Field word = field.is_map() ? field.need("type", either(words)) : field;
  return types[word.choice(words)];
}

std::vector<std::string_view> option_keys(const TypeWord& type) {
  if (type.entry->type == NetworkType::given) return file_option_keys();
  std::vector<std::string_view> keys;
  for (const NetworkOption& option : type.entry->options) {
    if (option.name != "dim" || type.alias.dim == 0) keys.push_back(option.name);
  }
  return keys;
}

void check_keys(const Field& field, const TypeWord& type, std::vector<std::string_view> keys) {
  if (!field.is_map()) return;
  for (const std::string_view key : option_keys(type)) {
    keys.push_back(key);
    if (const auto option = field.find(key); option && option->is_list()) {
      option->expected("one value", "; list the network once for each");
    }
  }
  field.allow_keys(keys);
}

// The word, and any options as they are typed: "scale-free(m=2)".
std::string default_label(const Field& field) {
  const TypeWord type = read_type(field);
  std::string options;
  for (const std::string_view key : option_keys(type)) {
    const auto option = field.find(key);
    if (!option) continue;
    options += fmt::format("{}{}={}", options.empty() ? "" : ",", key,
                           key == "base" ? default_label(*option) : option->text("a value"));
  }
  return options.empty() ? std::string(type.alias.word)
                         : fmt::format("{}({})", type.alias.word, options);
}

Domain domain_of(const NetworkOption& option) {
  const bool whole = std::holds_alternative<std::uint32_t NetworkSpec::*>(option.member);
  return {whole ? 1.0 : 0.0, static_cast<double>(option.most), whole};
}

void read_options(const Field& field, const TypeWord& type, NetworkSpec& spec) {
  if (type.alias.dim != 0) spec.dim = type.alias.dim;
  for (const NetworkOption& option : type.entry->options) {
    if (option.required && contains(option_keys(type), option.name)) {
      field.need(option.name,
                 fmt::format("a map such as {{type: {}, {}: 4}}", type.alias.word, option.name));
    }
    const auto value = field.find(option.name);
    if (!value) continue;
    if (const auto* count = std::get_if<std::uint32_t NetworkSpec::*>(&option.member)) {
      spec.** count = static_cast<std::uint32_t>(value->number(domain_of(option)));
    } else if (const auto* number = std::get_if<double NetworkSpec::*>(&option.member)) {
      spec.** number = value->number(domain_of(option));
    } else if (const auto* flag = std::get_if<bool NetworkSpec::*>(&option.member)) {
      spec.** flag = value->flag();
    } else {
      const TypeWord base = read_type(*value, true);
      check_keys(*value, base, {"type"});
      spec.base = base.entry->type;
      read_options(*value, base, spec);
    }
  }
}

/// The entries of a YAML map, with every option.
std::string spell_generated(const NetworkSpec& spec) {
  std::string text = fmt::format("type: {}", entry_of(spec).word);
  for (const NetworkOption& option : entry_of(spec).options) {
    if (!has_value(spec, option)) continue;
    text += fmt::format(", {}: {}", option.name,
                        option.name == "base" ? '{' + spell_generated(base_of(spec)) + '}'
                                              : option_text(spec, option));
  }
  return text;
}

/// A network with one value for each option.
struct Variant {
  Field field;
  std::vector<std::string> chosen = {};  ///< from lists and ranges, as in "dim=2"
};

void check_count(std::size_t networks, const Field& field) {
  if (networks > limits::values)
    field.fail(fmt::format("more than {} networks, the limit", limits::values));
}

std::vector<Variant> variants_of(const Field& field, bool as_base = false);

std::vector<Variant> values_of(const Field& field, const NetworkOption& option) {
  const bool is_base = std::holds_alternative<NetworkType NetworkSpec::*>(option.member);
  const bool is_number = !is_base && !std::holds_alternative<bool NetworkSpec::*>(option.member);
  const auto chosen = [&](const Field& value) {
    return Variant{value,
                   {fmt::format("{}={}", option.name,
                                is_base ? default_label(value) : value.text("a value"))}};
  };
  std::vector<Variant> values;
  for (const Field& item : field.items()) {
    if (is_base) {
      for (const Variant& base : variants_of(item, true))
        values.push_back(field.is_list() ? chosen(base.field) : base);
    } else if (is_number && item.is_map()) {
      for (const double value : read_series(item, domain_of(option))) {
        values.push_back(chosen(item.with_text(shortest_decimal(value))));
      }
    } else {
      values.push_back(field.is_list() ? chosen(item) : Variant{item});
    }
    check_count(values.size(), field);
  }
  return values;
}

/// The last option of the type varies fastest.
std::vector<Variant> variants_of(const Field& field, bool as_base) {
  std::vector<Variant> variants = {{field}};
  for (const NetworkOption& option : read_type(field, as_base).entry->options) {
    const auto given = field.find(option.name);
    if (!given) continue;
    const std::vector<Variant> values = values_of(*given, option);
    check_count(variants.size() * values.size(), field);
    for (const Variant& partial : std::exchange(variants, {})) {
      for (const Variant& value : values) {
        Variant& both = variants.emplace_back(
            Variant{partial.field.with(option.name, value.field), partial.chosen});
        both.chosen.insert(both.chosen.end(), value.chosen.begin(), value.chosen.end());
      }
    }
  }
  return variants;
}

NetworkChoice read_network(const Variant& variant, NetworkFiles& files) {
  const Field& field = variant.field;
  const TypeWord type = read_type(field);
  check_keys(field, type, {"type", "name"});
  NetworkSpec spec = {.type = type.entry->type};
  read_options(field, type, spec);
  std::string spelled = spell_generated(spec);
  if (spec.type == NetworkType::given) spec.given = files.read(field, spelled);
  const auto name = field.find("name");
  std::string label = name ? name->text("a name") : default_label(field);
  if (name && !variant.chosen.empty()) label += fmt::format("({})", fmt::join(variant.chosen, ","));
  if (label.size() > limits::text_bytes) {
    field.fail(fmt::format("its label is longer than {} bytes, the limit; give it a name",
                           limits::text_bytes));
  }
  return {field, spec, label, fmt::format("{{{}, name: {}}}", spelled, as_yaml(label))};
}

}  // namespace

void read_networks(const Field& field, NetworkFiles& files, std::vector<NetworkChoice>& networks) {
  for (const Variant& variant : variants_of(field))
    networks.push_back(read_network(variant, files));
  check_count(networks.size(), field);
}

}  // namespace bassir
