#pragma once

#include <string_view>

#include "text/text_file.hpp"

namespace bassir {

/// Turns `file.text` from raw bytes into UTF-8, and returns the encoding that it had. A byte-order
/// mark counts first, then the zero bytes of UTF-16, `given`, and an XML declaration. What is still
/// not UTF-8 is read as windows-1252, with a warning.
std::string convert_to_utf8(TextFile& file, std::string_view given);

/// Turns CRLF and CR into LF.
void unify_line_ends(std::string& text);

}  // namespace bassir
