#pragma once

#include <hdf5.h>

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

#include "findings/output.hpp"

/// What reading and writing share of HDF5's C interface.
namespace bassir::hdf5 {

/// Says what is wrong, but not with which file.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws the cause of the call that has just failed.
[[noreturn]] void throw_last_error();

template <class Status>
Status check(Status status) {
  if (status < 0) throw_last_error();
  return status;
}

/// Owns an identifier of any kind.
class Handle {
 public:
  Handle() = default;
  explicit Handle(hid_t id) : id_(check(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  /// Unlike the destructor, reports a failure to write what was buffered.
  void close() { check(H5Idec_ref(std::exchange(id_, -1))); }

  operator hid_t() const { return id_; }

 private:
  hid_t id_ = -1;
};

/// Sets the library up, and returns how to open a file: without locks, in the 1.8 format.
Handle file_access();

hid_t type_of(output::NumberType type);

template <class T>
hid_t type_of() {
  return type_of(output::NumberType::of<T>());
}

using Shape = std::vector<hsize_t>;

/// The number of values under one index of the first axis.
std::size_t row_size(const Shape& shape);

/// How many rows go through memory at once.
std::size_t rows_per_slab(const Shape& shape);

/// Some whole rows of a dataset, as a selection in the file and as a buffer.
struct Slab {
  Slab(const Shape& shape, hsize_t first_row, hsize_t rows);

  Handle in_file;
  Handle in_memory;
};

/// Every dataset of numbers has this attribute: the CRC-32 of its bytes.
inline constexpr const char* crc_attribute = "crc32";

/// HDF5 keeps strings in heaps that have no checksum, and hangs or crashes on a damaged one. So
/// this dataset has a copy of them, which is what we read. Each entry is a path, a count and that
/// many strings, all ended by a zero byte.
inline constexpr const char* text_group = "text";
inline constexpr const char* text_dataset = "copy";

}  // namespace bassir::hdf5
