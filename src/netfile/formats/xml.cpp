#include "netfile/formats/xml.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <exception>
#include <memory>
#include <new>
#include <vector>

#include "base/error.hpp"
#include "netfile/input/limits.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

struct Position {
  std::uint64_t line;
  std::uint64_t column;
};

// Newer versions of Expat deprecate the functions that are all that older ones have.
Position position_of(auto parser) {
  if constexpr (requires { XML_GetCurrentLineNumber64(parser); }) {
    return {XML_GetCurrentLineNumber64(parser), XML_GetCurrentColumnNumber64(parser) + 1};
  } else {
    return {XML_GetCurrentLineNumber(parser), XML_GetCurrentColumnNumber(parser) + 1};
  }
}

class XmlReader {
 public:
  XmlReader(const TextFile& file, std::string_view root, const XmlVisitor& open,
            const XmlVisitor& close)
      : file_(file), root_(root), open_(open), close_(close) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), guarded<&XmlReader::start>, guarded<&XmlReader::end>);
    XML_SetCharacterDataHandler(parser_.get(), guarded<&XmlReader::characters>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), guarded<&XmlReader::doctype>);
    XML_SetSkippedEntityHandler(parser_.get(), guarded<&XmlReader::unknown_entity>);
  }

  void read() {
    // Expat takes nothing before the declaration, but editors and exports leave empty lines there.
    std::string_view rest = file_.text;
    const std::size_t start = std::min(rest.find_first_not_of(" \t\n"), rest.size());
    lines_before_ = line_of(rest, start) - 1;
    rest.remove_prefix(start);
    // Expat copies each piece, and scans a token that spans pieces again for each of them.
    constexpr std::size_t piece = std::size_t{32} << 20;
    for (bool last = false; !last; rest.remove_prefix(std::min(piece, rest.size()))) {
      last = rest.size() <= piece;
      const auto size = static_cast<int>(std::min(piece, rest.size()));
      if (XML_Parse(parser_.get(), rest.data(), size, last ? 1 : 0) != XML_STATUS_OK) refuse();
    }
  }

 private:
  struct Open {
    std::uint64_t line;
    std::string text;
  };

  // An exception must not pass through Expat, which is C.
  template <auto method, typename... Args>
  static void guarded(void* data, Args... args) {
    auto& reader = *static_cast<XmlReader*>(data);
    if (reader.failure_) return;
    try {
      (reader.*method)(args...);
    } catch (...) {
      reader.failure_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  std::uint64_t line() const { return lines_before_ + position_of(parser_.get()).line; }

  [[noreturn]] void fail(std::string_view message) const {
    throw InputError(located(file_.name, line(), message));
  }

  [[noreturn]] void refuse() const {
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error error = XML_GetErrorCode(parser_.get());
    if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    if (error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN ||
        error == XML_ERROR_UNCLOSED_CDATA_SECTION) {
      fail("the file is cut short, or an element is not closed");
    }
    fail(fmt::format("the XML is not valid at column {}: {}", position_of(parser_.get()).column,
                     XML_ErrorString(error)));
  }

  void doctype(const char* /*name*/, const char* /*system*/, const char* /*id*/,
               int defines) const {
    if (defines == 0) return;
    fail(
        "a DOCTYPE that defines entities or defaults is not read, as they can expand without "
        "limit");
  }

  void unknown_entity(const char* name, int /*is_parameter*/) const {
    fail(fmt::format("the entity {} is not defined", in_quotes(name)));
  }

  void start(const char* name, const char** attributes) {
    if (path_.size() == max_file_nesting) {
      fail(fmt::format("nested more than {} deep, the limit", max_file_nesting));
    }
    path_.emplace_back(without_prefix(name));
    if (path_[0] != root_) fail(fmt::format("expected <{}>, not {}", root_, in_quotes(name)));
    opened_.push_back({line(), ""});
    open_({path_, opened_.back().line, attributes});
  }

  void characters(const char* text, int size) { opened_.back().text.append(text, size); }

  void end(const char* /*name*/) {
    if (close_) close_({path_, opened_.back().line, nullptr, opened_.back().text});
    path_.pop_back();
    opened_.pop_back();
  }

  const TextFile& file_;
  std::string_view root_;
  const XmlVisitor& open_;
  const XmlVisitor& close_;
  // The text is UTF-8 by now, whatever it declares.
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"),
                                                                       XML_ParserFree};
  std::vector<std::string> path_;
  std::vector<Open> opened_;
  std::uint64_t lines_before_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

bool XmlElement::is(std::string_view below_root) const {
  for (const std::string& step : path.subspan(1)) {
    if (below_root.substr(0, below_root.find('/')) != step) return false;
    below_root.remove_prefix(std::min(step.size() + 1, below_root.size()));
  }
  return below_root.empty();
}

std::optional<std::string_view> XmlElement::find(std::string_view attribute) const {
  std::optional<std::string_view> prefixed;
  for (const char** pair = attributes; pair != nullptr && *pair != nullptr; pair += 2) {
    if (pair[0] == attribute) return pair[1];
    if (without_prefix(pair[0]) == attribute) prefixed = pair[1];
  }
  return prefixed;
}

void read_xml(const TextFile& file, std::string_view root, const XmlVisitor& open,
              const XmlVisitor& close) {
  XmlReader(file, root, open, close).read();
}

std::string_view need_attribute(const TextFile& file, const XmlElement& element,
                                std::string_view attribute) {
  if (const auto value = element.find(attribute)) return *value;
  throw InputError(located(file.name, element.line,
                           fmt::format("this <{}> has no `{}`", element.name(), attribute)));
}

}  // namespace bassir
