#pragma once

#include <string>

namespace bassir {

/// "812 KiB", "1.5 GiB".
std::string bytes_text(double bytes);

/// "0.42 s", "3 min 20 s", "2 d 5 h".
std::string duration_text(double seconds);

}  // namespace bassir
