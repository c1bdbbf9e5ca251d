#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

namespace bassir {

/// Aligned to a cache line, in huge pages if it is large. Release it with `std::free`.
void* allocate_aligned(std::size_t bytes);

/// An array that is not initialised, and keeps its memory while its size stays about the same.
template <class T>
class Buffer {
 public:
  /// Loses the contents if it grows, or shrinks by more than an eighth.
  void resize(std::size_t size) {
    if (size <= size_ && size >= size_ - size_ / 8) return;
    data_.reset();
    size_ = 0;
    if (size > 0) data_.reset(static_cast<T*>(allocate_aligned(size * sizeof(T))));
    size_ = size;
  }

  T* data() const { return data_.get(); }

 private:
  struct Free {
    void operator()(T* memory) const { std::free(memory); }
  };

  std::unique_ptr<T, Free> data_;
  std::size_t size_ = 0;
};

}  // namespace bassir
