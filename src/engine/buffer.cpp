#include "engine/buffer.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

namespace bassir {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t huge_page = std::size_t{2} << 20U;

std::size_t rounded_up_to(std::size_t unit, std::size_t bytes) {
  return (bytes + unit - 1) / unit * unit;
}

/// Large arrays come from the kernel itself. In the allocator's heap, those that are freed and made
/// again a little larger leave holes that no plan can foresee.
bool is_mapped([[maybe_unused]] std::size_t bytes) {
#ifdef BASSIR_SANITIZE
  return false;  // or an overrun would go unseen
#else
  return bytes >= huge_page / 2;
#endif
}

}  // namespace

void* allocate_aligned(std::size_t bytes) {
  if (!is_mapped(bytes)) {
    void* memory = std::aligned_alloc(cache_line, rounded_up_to(cache_line, bytes));
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
  }
  const std::size_t size = rounded_up_to(huge_page, bytes);
  void* mapped =
      mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const std::size_t before = rounded_up_to(huge_page, address) - address;
  char* memory = static_cast<char*>(mapped) + before;
  if (before > 0) munmap(mapped, before);
  munmap(memory + size, huge_page - before);
#ifdef MADV_HUGEPAGE
  // Only advice: a refusal costs speed alone.
  madvise(memory, size, MADV_HUGEPAGE);
#endif
  return memory;
}

void ReleaseAligned::operator()(void* memory) const {
  if (is_mapped(bytes)) {
    munmap(memory, rounded_up_to(huge_page, bytes));
  } else {
    std::free(memory);
  }
}

}  // namespace bassir
