#include "base/version.hpp"

#include "commit.hpp"

namespace bassir {

std::string_view program_version() { return BASSIR_VERSION; }
std::string_view program_commit() { return BASSIR_COMMIT; }

}  // namespace bassir
