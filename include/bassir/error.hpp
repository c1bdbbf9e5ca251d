#pragma once

#include <stdexcept>

namespace bassir {

/// The user's input or usage is at fault. Any other exception is a failure while running.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace bassir
