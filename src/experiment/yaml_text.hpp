#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "experiment/yaml_node.hpp"

namespace bassir {

/// Makes spaces of the no-break spaces that come with text from a web page, and refuses what a
/// YAML parser would misread or misname.
void prepare_yaml(std::string& text, const Place& start);

/// Throws `InputError` if lists and maps nest past the limit.
void check_nesting(std::uint64_t depth, const Place& place);

/// The parser's complaint about a line, counted from 0, with the line and the likely cause.
std::string explain_syntax(std::string_view complaint, std::string_view text, std::size_t line);

bool is_utf8(std::string_view bytes);

}  // namespace bassir
