// Gzip, the encodings, line ends and numbers.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "base/error.hpp"
#include "netfile/input/amounts.hpp"
#include "text/text_file.hpp"
#include "text/utf8.hpp"

namespace {

bool is_clean(std::string_view text) {
  while (!text.empty()) {
    const auto [code, length] = bassir::first_character(text);
    if (code == bassir::malformed || code == 0 || code == '\r') return false;
    text.remove_prefix(length);
  }
  return true;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace bassir;
  try {
    const TextFile file =
        decode_text("text", std::string(reinterpret_cast<const char*>(data), size),
                    {.max_bytes = 1 << 16, .max_line_bytes = 300});
    if (!is_clean(file.text) || !is_clean(in_quotes(trimmed(file.text)))) std::abort();
    if (!std::isfinite(parse_amount(file.text).value_or(0))) std::abort();
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
