#include "experiment/yaml_node.hpp"

#include "base/error.hpp"
#include "text/words.hpp"

namespace bassir {

std::string Place::say(std::string_view message) const { return located(*source, line, message); }

void Place::fail(std::string_view message) const { throw InputError(say(message)); }

}  // namespace bassir
