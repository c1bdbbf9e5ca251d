#include "engine/buffer.hpp"

#include <sys/mman.h>

#include <new>

namespace bassir {

void* allocate_aligned(std::size_t bytes) {
  constexpr std::size_t cache_line = 64;
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  const std::size_t unit = bytes >= huge_page / 2 ? huge_page : cache_line;
  const std::size_t size = (bytes + unit - 1) / unit * unit;
  void* memory = std::aligned_alloc(unit, size);
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  // Only advice: a refusal costs speed alone.
  if (unit == huge_page) madvise(memory, size, MADV_HUGEPAGE);
#endif
  return memory;
}

}  // namespace bassir
