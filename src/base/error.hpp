#pragma once

#include <new>
#include <stdexcept>

namespace bassir {

/// The user's input or usage is at fault. Any other exception is a failure while running.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What to tell the user of an error.
inline const char* message_of(const std::exception& error) {
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
}

}  // namespace bassir
