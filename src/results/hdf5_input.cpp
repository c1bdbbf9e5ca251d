#include "results/hdf5_input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "base/checksum.hpp"

namespace bassir::hdf5 {
namespace {

void require(bool holds, const std::string& name, const char* complaint) {
  if (!holds) throw Error(fmt::format("'{}' {}", name, complaint));
}

Handle open_dataset(hid_t file, const std::string& name) {
  const hid_t dataset = H5Dopen2(file, name.c_str(), H5P_DEFAULT);
  require(dataset >= 0, name, "is missing or unreadable");
  return Handle(dataset);
}

/// Refuses a shape that the file cannot hold, so that no such size is ever allocated.
Shape shape_of(hid_t file, hid_t dataset, const std::string& name) {
  const Handle space(H5Dget_space(dataset));
  Shape shape(static_cast<std::size_t>(check(H5Sget_simple_extent_ndims(space))));
  check(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  hsize_t file_bytes = 0;
  check(H5Fget_filesize(file, &file_bytes));
  double values = 1;
  for (const hsize_t length : shape) values *= static_cast<double>(length);
  require(values <= static_cast<double>(file_bytes), name, "is larger than the file");
  return shape;
}

bool is_number(hid_t type) {
  const H5T_class_t kind = H5Tget_class(type);
  return (kind == H5T_INTEGER || kind == H5T_FLOAT) && H5Tget_size(type) <= sizeof(double);
}

void read_number(hid_t object, const std::string& name, hid_t type, void* value) {
  require(H5Aexists(object, name.c_str()) > 0, name, "is missing or unreadable");
  const Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
  require(H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) == 1 &&
              is_number(Handle(H5Aget_type(attribute))),
          name, "is not a number");
  check(H5Aread(attribute, type, value));
}

}  // namespace

RowReader::RowReader(hid_t file, std::string name, Shape shape, hid_t wanted_type)
    : name_(std::move(name)),
      shape_(std::move(shape)),
      dataset_(open_dataset(file, name_)),
      stored_type_(H5Dget_type(dataset_)),
      wanted_type_(wanted_type) {
  require(shape_of(file, dataset_, name_) == shape_, name_, "has the wrong shape");
  require(is_number(stored_type_), name_, "does not hold numbers");
}

void RowReader::take(std::span<std::byte> bytes) {
  while (!bytes.empty()) {
    if (unread_.empty()) read_slab();
    const std::size_t count = std::min(bytes.size(), unread_.size());
    std::copy_n(unread_.begin(), count, bytes.begin());
    unread_ = unread_.subspan(count);
    bytes = bytes.subspan(count);
  }
}

void RowReader::read_slab() {
  const hsize_t rows = std::min<hsize_t>(rows_per_slab(shape_), shape_[0] - rows_read_);
  const std::size_t values = rows * row_size(shape_);
  require(values > 0, name_, "is too short");
  slab_.resize(values * sizeof(double));
  const Slab slab(shape_, rows_read_, rows);
  check(H5Dread(dataset_, stored_type_, slab.in_memory, slab.in_file, H5P_DEFAULT, slab_.data()));
  crc_ = crc_of(slab_.data(), values * H5Tget_size(stored_type_), crc_);
  check(H5Tconvert(stored_type_, wanted_type_, values, slab_.data(), nullptr, H5P_DEFAULT));
  unread_ = std::span(slab_).first(values * H5Tget_size(wanted_type_));
  rows_read_ += rows;
  if (rows_read_ < shape_[0]) return;
  std::int64_t written = 0;
  read_number(dataset_, crc_attribute, type_of<std::int64_t>(), &written);
  require(written == crc_, name_, "does not match its checksum");
}

InputFile::InputFile(const std::filesystem::path& path) {
  const Handle access = file_access();
  // Let the library read whatever it can, so that a newer file is known for what it is.
  check(H5Pset_libver_bounds(access, H5F_LIBVER_EARLIEST, H5F_LIBVER_LATEST));
  file_ = Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
}

bool InputFile::has_attribute(const std::string& name) const {
  return check(H5Aexists(file_, name.c_str())) > 0;
}

bool InputFile::has(const std::string& name) const {
  return check(H5Lexists(file_, name.c_str(), H5P_DEFAULT)) > 0;
}

void InputFile::read_attribute(const std::string& name, hid_t type, void* value) const {
  read_number(file_, name, type, value);
}

std::size_t InputFile::size(const std::string& dimension) const {
  const Shape shape = shape_of(file_, open_dataset(file_, dimension), dimension);
  require(shape.size() == 1, dimension, "has the wrong shape");
  return shape[0];
}

void InputFile::load_text() {
  const std::string path = fmt::format("{}/{}", text_group, text_dataset);
  const auto bytes = numbers<std::int8_t>(path, {size(path)});
  std::istringstream text(std::string(bytes.begin(), bytes.end()));
  std::string name, count, value;
  while (std::getline(text, name, '\0') && std::getline(text, count, '\0')) {
    std::vector<std::string>& values = text_[name];
    const std::size_t wanted = std::strtoull(count.c_str(), nullptr, 10);
    while (values.size() < wanted && std::getline(text, value, '\0')) values.push_back(value);
  }
}

const std::vector<std::string>& InputFile::strings(const std::string& name,
                                                   std::size_t count) const {
  const auto found = text_.find(name);
  require(found != text_.end() && found->second.size() == count, name, "is missing or unreadable");
  return found->second;
}

}  // namespace bassir::hdf5
