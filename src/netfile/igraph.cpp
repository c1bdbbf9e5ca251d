#include <igraph.h>

#include <cstdio>
#include <memory>
#include <mutex>
#include <new>

#include "netfile/outline.hpp"

namespace bassir {
namespace {

// igraph's handlers take no argument of ours.
std::string& first_error() {
  thread_local std::string error;
  return error;
}

void note_error(const char* reason, const char* /*file*/, int /*line*/, igraph_error_t /*code*/) {
  if (first_error().empty()) first_error() = reason;
  IGRAPH_FINALLY_FREE();
}

[[noreturn]] void throw_fatal(const char* reason, const char* /*file*/, int /*line*/) {
  throw std::runtime_error(std::string("igraph failed: ") + reason);
}

std::mutex& igraph_mutex() {
  static std::mutex mutex;
  return mutex;
}

// Keeps igraph from printing or aborting, and restores what a program that links us had set.
class Session {
 public:
  Session() { first_error().clear(); }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() {
    igraph_set_attribute_table(attributes_);
    igraph_set_fatal_handler(fatal_);
    igraph_set_warning_handler(warning_);
    igraph_set_error_handler(error_);
  }

 private:
  std::scoped_lock<std::mutex> lock_{igraph_mutex()};
  igraph_error_handler_t* error_ = igraph_set_error_handler(note_error);
  igraph_warning_handler_t* warning_ = igraph_set_warning_handler(igraph_warning_handler_ignore);
  igraph_fatal_handler_t* fatal_ = igraph_set_fatal_handler(throw_fatal);
  igraph_attribute_table_t* attributes_ = igraph_set_attribute_table(&igraph_cattribute_table);
};

std::vector<std::string> strings(const igraph_t& graph, igraph_attribute_elemtype_t owner,
                                 const char* name) {
  if (!igraph_cattribute_has_attr(&graph, owner, name)) return {};
  const bool of_nodes = owner == IGRAPH_ATTRIBUTE_VERTEX;
  std::vector<std::string> values(of_nodes ? igraph_vcount(&graph) : igraph_ecount(&graph));
  for (igraph_integer_t i = 0; i < std::ssize(values); ++i) {
    values[i] = of_nodes ? VAS(&graph, name, i) : EAS(&graph, name, i);
  }
  return values;
}

}  // namespace

ParsedGraph parse_with_igraph(const Input& input, FileFormat format, Outline& outline) {
  const Session session;
  outline.text += '\n';
  const auto close = [](std::FILE* open) { static_cast<void>(std::fclose(open)); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(
      fmemopen(outline.text.data(), outline.text.size(), "r"), close);
  if (!stream) throw std::bad_alloc();
  igraph_t graph;
  const igraph_error_t status =
      format == FileFormat::graphml ? igraph_read_graph_graphml(&graph, stream.get(), 0)
      : format == FileFormat::gml   ? igraph_read_graph_gml(&graph, stream.get())
                                    : igraph_read_graph_pajek(&graph, stream.get());
  if (status == IGRAPH_ENOMEM) throw std::bad_alloc();
  if (status != IGRAPH_SUCCESS) {
    std::string& reason = first_error();
    std::erase_if(reason, [](char c) { return c < ' ' || c > '~'; });
    input.fail(0, "cannot be read as {}: {}", file_format_names[static_cast<std::size_t>(format)],
               reason.substr(0, 300));
  }
  const std::unique_ptr<igraph_t, decltype(&igraph_destroy)> destroyer(&graph, igraph_destroy);
  ParsedGraph parsed;
  parsed.size = static_cast<std::uint32_t>(igraph_vcount(&graph));
  for (igraph_integer_t e = 0; e < igraph_ecount(&graph); ++e) {
    parsed.edges.push_back({static_cast<std::uint32_t>(IGRAPH_FROM(&graph, e)),
                            static_cast<std::uint32_t>(IGRAPH_TO(&graph, e))});
  }
  if (format == FileFormat::graphml) parsed.ids = strings(graph, IGRAPH_ATTRIBUTE_VERTEX, "id");
  parsed.labels =
      strings(graph, IGRAPH_ATTRIBUTE_VERTEX, format == FileFormat::pajek ? "name" : "label");
  parsed.weights = strings(graph, IGRAPH_ATTRIBUTE_EDGE, "weight");
  return parsed;
}

}  // namespace bassir
