#pragma once

#include <new>

#include "bassir/error.hpp"

namespace bassir {

/// What to tell the user of an error.
inline const char* message_of(const std::exception& error) {
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
}

}  // namespace bassir
