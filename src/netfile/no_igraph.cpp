#include "netfile/outline.hpp"

namespace bassir {

ParsedGraph parse_with_igraph(const Input& input, FileFormat format, Outline& /*outline*/) {
  input.fail(0,
             "the format {} needs igraph, and this program was built without it; install igraph "
             "0.10 and build again, or save the network as an edge list",
             file_format_names[static_cast<std::size_t>(format)]);
}

}  // namespace bassir
