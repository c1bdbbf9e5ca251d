#pragma once

#include <string>
#include <vector>

#include "experiment/notes.hpp"
#include "experiment/records.hpp"

// Reads the grid keys whose values are a `NamedValue`.

namespace bassir {

struct NamedChoice : Record {
  NamedValue value;
};

std::vector<NamedChoice> read_named(const Field& field, const Parameter& parameter, Notes& notes);

/// One value, from its YAML. Throws `InputError`, which starts with the key.
NamedValue parse_named(std::string_view key, const std::string& yaml);

/// What a file or a message has of a value. Throws `InputError` if that is damaged.
NamedValue restore_named(std::string_view key, const std::string& label,
                         const std::string& definition);
/// The same for each of some cells.
void restore_named(const Parameter& parameter, std::span<const std::string> labels,
                   std::span<const std::string> definitions, std::span<Cell> cells);

}  // namespace bassir
