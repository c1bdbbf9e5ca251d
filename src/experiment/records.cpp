#include "experiment/records.hpp"

#include <fmt/ranges.h>

#include <utility>

#include "base/spelling.hpp"
#include "experiment/limits.hpp"
#include "experiment/series.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

std::size_t read_type(const Field& field, const RecordKind& kind) {
  std::vector<std::string_view> words(kind.types.size());
  for (std::size_t i = 0; i < words.size(); ++i) words[i] = kind.types[i].word;
  return (field.is_map() ? field.need("type", either(words)) : field).choice(words);
}

std::string default_label(const Field& field, const RecordKind& kind);

std::string as_typed(const Field& value, const RecordOption& option) {
  return fmt::format("{}={}", option.name,
                     option.nested ? default_label(value, *option.nested) : value.text("a value"));
}

std::string default_label(const Field& field, const RecordKind& kind) {
  const RecordType& type = kind.types[read_type(field, kind)];
  std::vector<std::string> options;
  for (const RecordOption& option : type.options) {
    if (const auto value = field.find(option.name)) options.push_back(as_typed(*value, option));
  }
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

std::vector<Variant> values_of(const Field& field, const RecordOption& option,
                               const RecordKind& kind) {
  const auto chosen = [&](const Field& value) { return Variant{value, {as_typed(value, option)}}; };
  std::vector<Variant> values;
  for (const Field& item : field.items()) {
    if (option.nested) {
      for (const Variant& inner : variants_of(item, *option.nested))
        values.push_back(field.is_list() ? chosen(inner.field) : inner);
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
    if (!given || !option.may_be_list) continue;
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
  for (const RecordOption& option : types[type].options) {
    other_keys.push_back(option.name);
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
