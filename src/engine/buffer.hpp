#pragma once

#include <cstddef>
#include <memory>

namespace bassir {

/// Aligned to a cache line, in huge pages if it is large.
void* allocate_aligned(std::size_t bytes);

struct ReleaseAligned {
  std::size_t bytes = 0;  ///< that were asked for

  void operator()(void* memory) const;
};

/// An array that is not initialised, and keeps its memory while its size stays about the same.
template <class T>
class Buffer {
 public:
  /// Loses the contents if it grows, or shrinks by more than an eighth.
  void resize(std::size_t size) {
    if (size <= size_ && size >= size_ - size_ / 8) return;
    data_.reset();
    size_ = 0;
    const std::size_t bytes = size * sizeof(T);
    if (size > 0) data_ = {static_cast<T*>(allocate_aligned(bytes)), ReleaseAligned{bytes}};
    size_ = size;
  }

  T* data() const { return data_.get(); }

 private:
  std::unique_ptr<T, ReleaseAligned> data_;
  std::size_t size_ = 0;
};

}  // namespace bassir
