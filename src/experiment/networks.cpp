#include "experiment/networks.hpp"

#include <fmt/format.h>

#include "network/catalog.hpp"

namespace bassir {
namespace {

Domain domain_of(const NetworkOption& option) {
  const bool whole = std::holds_alternative<std::uint32_t NetworkSpec::*>(option.member);
  return {whole ? 1.0 : 0.0, static_cast<double>(option.most), whole};
}

/// The catalog as a kind of record, with a type for each word and alias.
struct NetworkWords : RecordKind {
  /// Without `bases`, it is itself the kind of a small world's base.
  explicit NetworkWords(const NetworkWords* of_bases) : RecordKind{"network", {}}, bases(of_bases) {
    for (const NetworkEntry& entry : network_catalog()) {
      if (bases == nullptr && !entry.can_be_base) continue;
      add(entry, {entry.word});
      for (const NetworkAlias& alias : entry.aliases) add(entry, alias);
    }
  }

  void add(const NetworkEntry& entry, NetworkAlias alias) {
    meanings.emplace_back(&entry, alias);
    std::vector<RecordOption>& options = types.emplace_back(RecordType{alias.word}).options;
    for (const NetworkOption& option : entry.options) {
      if (option.name == "dim" && alias.dim != 0) continue;
      RecordOption& own = options.emplace_back(RecordOption{option.name});
      if (std::holds_alternative<NetworkType NetworkSpec::*>(option.member)) {
        own.nested = bases;
      } else if (!std::holds_alternative<bool NetworkSpec::*>(option.member)) {
        own.domain = domain_of(option);
      }
    }
    if (entry.type != NetworkType::given) return;
    for (const std::string_view key : file_option_keys()) options.push_back({key, false});
  }

  NetworkType read(const Field& field, std::size_t type, NetworkSpec& spec) const {
    const auto& [entry, alias] = meanings[type];
    if (alias.dim != 0) spec.dim = alias.dim;
    for (const NetworkOption& option : entry->options) {
      if (option.required && (option.name != "dim" || alias.dim == 0)) {
        field.need(option.name,
                   fmt::format("a map such as {{type: {}, {}: 4}}", alias.word, option.name));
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
        spec.base = bases->read(*value, bases->type_of(*value), spec);
      }
    }
    return entry->type;
  }

  const NetworkWords* bases;
  std::vector<std::pair<const NetworkEntry*, NetworkAlias>> meanings;  ///< by type
};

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

}  // namespace

std::vector<NetworkChoice> read_networks(const Field& field, NetworkFiles& files) {
  const NetworkWords bases(nullptr), words(&bases);
  std::vector<NetworkSpec> specs;
  const auto read = [&](const Field& record, std::size_t type) {
    NetworkSpec& spec = specs.emplace_back();
    spec.type = words.read(record, type, spec);
    std::string spelled = spell_generated(spec);
    if (spec.type == NetworkType::given) spec.given = files.read(record, spelled);
    return spelled;
  };
  std::vector<NetworkChoice> networks;
  for (const Record& record : read_records(field, words, read))
    networks.push_back({record, specs[networks.size()]});
  return networks;
}

}  // namespace bassir
