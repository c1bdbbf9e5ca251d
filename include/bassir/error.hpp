#pragma once

#include <stdexcept>

namespace bassir {

/// The user's input or usage is at fault. Any other exception is a failure while running.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Long work was abandoned, because its flag to stop was set.
class Stopped : public std::exception {
 public:
  const char* what() const noexcept override { return "stopped on request"; }
};

}  // namespace bassir
