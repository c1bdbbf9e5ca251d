#include "results/hdf5.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <functional>
#include <numeric>
#include <string>
#include <string_view>

#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
#define BASSIR_HAS_LOCKING_PROPERTY true
#else
#define BASSIR_HAS_LOCKING_PROPERTY false
#endif

namespace bassir::hdf5 {
namespace {

/// A slab of this many values stays in the cache from checksum to write.
constexpr std::size_t slab_values = 1 << 15;

herr_t note_innermost(unsigned depth, const H5E_error2_t* error, void* cause) {
  if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(cause) = error->desc;
  return 0;
}

}  // namespace

void throw_last_error() {
  std::string cause = "unknown HDF5 error";
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_innermost, &cause);
  // The system's message is buried in a long line about buffers and offsets.
  constexpr std::string_view marker = "error message = '";
  if (const std::size_t found = cause.find(marker); found != std::string::npos) {
    const std::size_t first = found + marker.size();
    cause = cause.substr(first, cause.find('\'', first) - first);
  }
  throw Error(cause);
}

Handle file_access() {
  // HDF5's exit handler would close again what failed to close on a full disk, and crash.
  H5dont_atexit();
  // The variable overrides the property, and is the only way in older versions.
  constexpr const char* locking = "HDF5_USE_FILE_LOCKING";
  if (!BASSIR_HAS_LOCKING_PROPERTY || std::getenv(locking) != nullptr) setenv(locking, "FALSE", 1);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if BASSIR_HAS_LOCKING_PROPERTY
  check(H5Pset_file_locking(access, false, true));
#endif
  check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  return access;
}

hid_t type_of(output::NumberType type) {
  if (type.kind == 'f') return H5T_NATIVE_DOUBLE;
  const std::array ints = {H5T_NATIVE_INT8, H5T_NATIVE_INT16, H5T_NATIVE_INT32, H5T_NATIVE_INT64};
  const std::array counts = {H5T_NATIVE_UINT8, H5T_NATIVE_UINT16, H5T_NATIVE_UINT32,
                             H5T_NATIVE_UINT64};
  return (type.kind == 'i' ? ints : counts).at(std::countr_zero(type.bytes));
}

std::size_t row_size(const Shape& shape) {
  return std::accumulate(shape.begin() + 1, shape.end(), std::size_t{1}, std::multiplies<>());
}

std::size_t rows_per_slab(const Shape& shape) {
  return std::max<std::size_t>(slab_values / std::max<std::size_t>(row_size(shape), 1), 1);
}

Slab::Slab(const Shape& shape, hsize_t first_row, hsize_t rows) {
  const int rank = static_cast<int>(shape.size());
  Shape start(shape.size()), count = shape;
  start[0] = first_row;
  count[0] = rows;
  in_file = Handle(H5Screate_simple(rank, shape.data(), nullptr));
  in_memory = Handle(H5Screate_simple(rank, count.data(), nullptr));
  check(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
}

}  // namespace bassir::hdf5
