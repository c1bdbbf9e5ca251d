#pragma once

#include <string_view>

namespace bassir {

/// Throws `InputError` with the name of a known format that is not text, and how to convert it.
void refuse_binary_formats(std::string_view name, std::string_view bytes);

}  // namespace bassir
