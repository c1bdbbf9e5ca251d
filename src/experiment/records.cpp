#include "experiment/records.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "base/checksum.hpp"
#include "base/spelling.hpp"
#include "experiment/limits.hpp"
#include "experiment/series.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

std::size_t read_type(const Field& field, const RecordKind& kind) {
  std::vector<std::string_view> words(kind.types.size());
  for (std::size_t i = 0; i < words.size(); ++i) words[i] = kind.types[i].word;
  if (!words.back().empty())
    return (field.is_map() ? field.need("type", either(words)) : field).choice(words);
  if (field.is_map()) return words.size() - 1;
  words.pop_back();
  if (std::none_of(words.begin(), words.end(), [&](auto word) { return field.is(word); }))
    field.expected(fmt::format("{}{}a map such as {}", either(words), words.empty() ? "" : ", or ",
                               kind.example));
  return field.choice(words);
}

/// With commas. Many are cut short, and end with a checksum of all.
std::string joined(std::vector<std::string> entries) {
  constexpr std::size_t shown = 6;
  if (entries.size() > shown) {
    const std::string sum = sha256({fmt::format("{}", fmt::join(entries, ","))});
    entries.resize(2);
    entries.push_back("..." + sum.substr(0, 8));
  }
  return fmt::format("{}", fmt::join(entries, ","));
}

std::string table_as_typed(const Field& table) {
  std::vector<std::string> entries;
  for (const auto& [key, value] : table.entries())
    entries.push_back(key.text("a number") + ':' + value.text("a number"));
  return fmt::format("{{{}}}", joined(entries));
}

std::string set_as_typed(const Field& set) {
  std::vector<std::string> words;
  for (const Field& item : set.items()) words.push_back(item.text("a label"));
  return fmt::format("[{}]", joined(words));
}

std::string default_label(const Field& field, const RecordKind& kind);

std::string name_of_part(const Field& part, const RecordKind& kind) {
  return part.need("name", fmt::format("a name for each {}", kind.noun)).text("a name");
}

/// A long list is cut short like a table.
std::string parts_as_typed(const Field& list, const RecordKind& kind) {
  constexpr std::size_t longest = 120;
  std::vector<std::string> parts;
  for (const Field& part : list.items()) {
    const std::string options = default_label(part, kind);
    parts.push_back(
        fmt::format("{}{}", name_of_part(part, kind), options.empty() ? "" : '(' + options + ')'));
  }
  std::string all = fmt::format("[{}]", fmt::join(parts, ","));
  if (all.size() <= longest) return all;
  return fmt::format("[{},...{}]", name_of_part(list.items()[0], kind), sha256({all}).substr(0, 8));
}

std::string as_typed(const Field& value, const RecordOption& option) {
  return fmt::format("{}={}", option.name,
                     option.nested     ? default_label(value, *option.nested)
                     : option.parts    ? parts_as_typed(value, *option.parts)
                     : option.is_set   ? set_as_typed(value)
                     : option.is_table ? table_as_typed(value)
                                       : value.text("a value"));
}

std::string default_label(const Field& field, const RecordKind& kind) {
  const RecordType& type = kind.types[read_type(field, kind)];
  std::vector<std::string> options;
  for (const RecordOption& option : type.options) {
    if (const auto value = field.find(option.name)) options.push_back(as_typed(*value, option));
  }
  if (type.word.empty()) return fmt::format("{}", fmt::join(options, ","));
  return options.empty() ? std::string(type.word)
                         : fmt::format("{}({})", type.word, fmt::join(options, ","));
}

/// A record with one value for each option.
struct Variant {
  Field field;
  std::vector<std::string> chosen = {};  ///< from lists and ranges, as in "dim=2"
};

void check_count(std::size_t records, const Field& field, const RecordKind& kind) {
  if (records > limits::values)
    field.fail(fmt::format("more than {} {}s, the limit", limits::values, kind.noun));
}

std::vector<Variant> variants_of(const Field& field, const RecordKind& kind);

/// One for each combination of the values that its entries list.
std::vector<Field> tables_of(const Field& field, const RecordOption& option,
                             const RecordKind& kind) {
  if (!field.is_map()) field.expected(fmt::format("a map, as in {}", kind.example));
  std::vector<Field> tables = {field};
  for (const auto& [key, given] : field.entries()) {
    if (!given.is_list() && !given.is_map()) continue;
    const std::vector<double> values = read_series(given, option.domain.value());
    check_count(tables.size() * values.size(), field, kind);
    for (const Field& partial : std::exchange(tables, {})) {
      for (const double value : values)
        tables.push_back(
            partial.with(key.text("a number"), given.with_text(shortest_decimal(value))));
    }
  }
  return tables;
}

/// One for each combination of the values that its parts list.
std::vector<Variant> lists_of(const Field& list, const RecordKind& of_parts,
                              const RecordKind& kind) {
  std::vector<Variant> lists = {{list}};
  const std::vector<Field> parts = list.items();
  for (std::size_t n = 0; n < parts.size(); ++n) {
    const std::vector<Variant> values = variants_of(parts[n], of_parts);
    if (values[0].chosen.empty()) continue;
    check_count(lists.size() * values.size(), list, kind);
    const std::string name = name_of_part(parts[n], of_parts);
    for (const Variant& partial : std::exchange(lists, {})) {
      for (const Variant& value : values) {
        Variant& both =
            lists.emplace_back(Variant{partial.field.with_item(n, value.field), partial.chosen});
        for (const std::string& option : value.chosen)
          both.chosen.push_back(fmt::format("{}.{}", name, option));
      }
    }
  }
  return lists;
}

std::vector<Variant> values_of(const Field& field, const RecordOption& option,
                               const RecordKind& kind) {
  if (option.parts) return lists_of(field, *option.parts, kind);
  const auto chosen = [&](const Field& value) { return Variant{value, {as_typed(value, option)}}; };
  std::vector<Variant> values;
  for (const Field& item : field.items()) {
    if (option.nested) {
      for (const Variant& inner : variants_of(item, *option.nested))
        values.push_back(field.is_list() ? chosen(inner.field) : inner);
    } else if (option.is_table) {
      const std::vector<Field> tables = tables_of(item, option, kind);
      for (const Field& table : tables)
        values.push_back(field.is_list() || tables.size() > 1 ? chosen(table) : Variant{table});
    } else if (option.domain && item.is_map()) {
      for (const double value : read_series(item, *option.domain))
        values.push_back(chosen(item.with_text(shortest_decimal(value))));
    } else {
      values.push_back(field.is_list() ? chosen(item) : Variant{item});
    }
    check_count(values.size(), field, kind);
  }
  return values;
}

std::vector<Variant> variants_of(const Field& field, const RecordKind& kind) {
  std::vector<Variant> variants = {{field}};
  for (const RecordOption& option : kind.types[read_type(field, kind)].options) {
    const auto given = field.find(option.name);
    if (!given || !option.may_be_list || option.is_set) continue;
    const std::vector<Variant> values = values_of(*given, option, kind);
    check_count(variants.size() * values.size(), field, kind);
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

Record read_record(const Variant& variant, const RecordKind& kind, const ReadOptions& read) {
  const Field& field = variant.field;
  const std::string entries = read(field, kind.type_of(field, {"type", "name"}));
  const auto name = field.find("name");
  std::string label = name ? name->text("a name") : default_label(field, kind);
  if (name && !variant.chosen.empty()) label += fmt::format("({})", fmt::join(variant.chosen, ","));
  if (label.size() > limits::text_bytes) {
    field.fail(fmt::format("its label is longer than {} bytes, the limit; give it a name",
                           limits::text_bytes));
  }
  return {field, label, fmt::format("{{{}, name: {}}}", entries, as_yaml(label))};
}

}  // namespace

std::size_t RecordKind::type_of(const Field& record,
                                std::vector<std::string_view> other_keys) const {
  const std::size_t type = read_type(record, *this);
  if (types[type].word.empty()) std::erase(other_keys, "type");
  for (const RecordOption& option : types[type].options) {
    other_keys.push_back(option.name);
    if (option.parts || option.is_set) continue;
    if (const auto value = record.find(option.name); value && value->is_list())
      value->expected("one value", fmt::format("; list the {} once for each", noun));
  }
  if (record.is_map()) record.allow_keys(other_keys);
  return type;
}

std::vector<Record> read_records(const Field& field, const RecordKind& kind,
                                 const ReadOptions& read) {
  std::vector<Record> records;
  for (const Field& item : field.items()) {
    for (const Variant& variant : variants_of(item, kind))
      records.push_back(read_record(variant, kind, read));
    check_count(records.size(), item, kind);
  }
  return records;
}

}  // namespace bassir
