#pragma once

#include <functional>
#include <string>
#include <vector>

#include "experiment/field.hpp"

// A grid value that is a word, or a small map such as {type: scale-free, m: [2, 3], name: hubs}.

namespace bassir {

struct RecordKind;

struct RecordOption {
  std::string_view name;
  bool may_be_list = true;             ///< which gives a record for each of its values
  std::optional<Domain> domain = {};   ///< of a number, which may then also be a range
  const RecordKind* nested = nullptr;  ///< of an option that is a record itself
  /// Its value is a map from numbers to numbers of the domain, and those may be lists too.
  bool is_table = false;
  /// Its value is a list of such records, each with a name, and their options may be lists too.
  const RecordKind* parts = nullptr;
  bool is_set = false;  ///< its value is a list of words, which is no sweep
};

struct RecordType {
  std::string_view word;  ///< empty for the last type, if that is any map, without the key `type`
  std::vector<RecordOption> options = {};
};

struct RecordKind {
  std::string_view noun;  ///< for messages
  std::vector<RecordType> types;
  std::string_view example = {};  ///< of a map without a type

  /// The position of the record's type. Throws unless it has only that type's options, one value
  /// for each, and the `other_keys`.
  std::size_t type_of(const Field& record,
                      std::vector<std::string_view> other_keys = {"type"}) const;
};

struct Record {
  Field field;
  std::string label;    ///< its name, or else as it was typed: "scale-free(m=2)"
  std::string spelled;  ///< as a YAML map, with its label and defaults
};

/// Takes in the options of a record of some type, and returns them as the entries of a YAML map.
using ReadOptions = std::function<std::string(const Field& record, std::size_t type)>;

/// A record for each item of the field and each combination of its options, the last fastest.
std::vector<Record> read_records(const Field& field, const RecordKind& kind,
                                 const ReadOptions& read);

}  // namespace bassir
