// Stands in for libFuzzer: it gives the target each file that the command line names.
#include <cstdint>
#include <cstdio>
#include <span>
#include <string>

#include "text/text_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

int main(int count, char** arguments) {
  for (const char* path : std::span(arguments, count).subspan(1)) {
    std::fprintf(stderr, "%s\n", path);
    const std::string bytes = bassir::read_bytes(path, bassir::TextOptions().max_bytes);
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
  }
  return count > 1 ? 0 : 1;
}
