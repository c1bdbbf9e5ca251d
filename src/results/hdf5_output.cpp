#include "results/hdf5_output.hpp"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <numeric>

#include "base/checksum.hpp"

namespace bassir::hdf5 {
namespace {

Handle string_type() {
  Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, H5T_VARIABLE));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

void set_attribute(hid_t object, const char* name, hid_t type, const void* value) {
  const Handle scalar(H5Screate(H5S_SCALAR));
  Handle attribute(H5Acreate2(object, name, type, scalar, H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, value));
  attribute.close();
}

void set_attribute(hid_t object, const char* name, const std::string& value) {
  const char* text = value.c_str();
  set_attribute(object, name, string_type(), static_cast<const void*>(&text));
}

/// netCDF asks that the order of creation be kept.
Handle creation_properties(hid_t kind) {
  constexpr unsigned order = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;
  Handle properties(H5Pcreate(kind));
  check(H5Pset_obj_track_times(properties, false));
  check(H5Pset_attr_creation_order(properties, order));
  if (kind != H5P_DATASET_CREATE) check(H5Pset_link_creation_order(properties, order));
  return properties;
}

}  // namespace

std::size_t narrowest_bytes(std::uint64_t largest) {
  // netCDF takes a type's very largest value for a missing one.
  if (largest < UINT8_MAX) return 1;
  if (largest < UINT16_MAX) return 2;
  return largest < UINT32_MAX ? 4 : 8;
}

RowWriter::RowWriter(Handle dataset, Shape shape, hid_t type)
    : dataset_(std::move(dataset)),
      shape_(std::move(shape)),
      type_(type),
      row_bytes_(row_size(shape_) * H5Tget_size(type)) {
  if (shape_[0] == 0 || row_bytes_ == 0) finish();
}

void RowWriter::add_bytes(std::span<const std::byte> bytes) {
  if (bytes.empty()) return;
  slab_.insert(slab_.end(), bytes.begin(), bytes.end());
  const std::size_t rows = slab_.size() / row_bytes_;
  const bool last = rows_written_ + rows == shape_[0];
  if (last || rows >= rows_per_slab(shape_)) write_slab();
  if (last) finish();
}

void RowWriter::write_slab() {
  if (slab_.size() % row_bytes_ != 0) throw std::logic_error("a row has the wrong length");
  const std::size_t rows = slab_.size() / row_bytes_;
  crc_ = crc_of(slab_.data(), slab_.size(), crc_);
  const Slab slab(shape_, rows_written_, rows);
  check(H5Dwrite(dataset_, type_, slab.in_memory, slab.in_file, H5P_DEFAULT, slab_.data()));
  rows_written_ += rows;
  slab_.clear();
}

void RowWriter::finish() {
  const std::int64_t crc = crc_;
  set_attribute(dataset_, crc_attribute, type_of<std::int64_t>(), &crc);
  dataset_.close();
}

OutputGroup::OutputGroup(Handle group, std::string path, std::vector<std::int8_t>& text_copy)
    : group_(std::move(group)), path_(std::move(path)), text_copy_(text_copy) {}

OutputGroup OutputGroup::group(const std::string& name, const std::string& long_name) {
  const Handle properties = creation_properties(H5P_GROUP_CREATE);
  Handle child(H5Gcreate2(group_, name.c_str(), H5P_DEFAULT, properties, H5P_DEFAULT));
  set_attribute(child, "long_name", long_name);
  return {std::move(child), path_ + name + '/', text_copy_};
}

Dimension OutputGroup::dimension(const std::string& name, const std::string& long_name,
                                 std::size_t size) {
  std::vector<std::int64_t> indices(size);
  std::iota(indices.begin(), indices.end(), 0);
  return dimension(name, long_name, indices);
}

Dimension OutputGroup::as_scale(const std::string& name, std::size_t size) {
  Handle scale(H5Dopen2(group_, name.c_str(), H5P_DEFAULT));
  check(H5DSset_scale(scale, name.c_str()));
  return {std::move(scale), size};
}

Dimension OutputGroup::bare_dimension(const std::string& name, const std::string& long_name,
                                      std::size_t size) {
  Handle scale = create(name, long_name, {size}, type_of<std::int8_t>());
  const std::string netcdf_mark =
      fmt::format("This is a netCDF dimension but not a netCDF variable.{:10}", size);
  check(H5DSset_scale(scale, netcdf_mark.c_str()));
  return {std::move(scale), size};
}

void OutputGroup::write(const Variable& variable, const std::vector<std::string>& values) {
  std::vector<const char*> texts(values.size());
  std::transform(values.begin(), values.end(), texts.begin(),
                 [](const std::string& value) { return value.c_str(); });
  const Handle type = string_type();
  Handle dataset = create(variable, type);
  // Clearing the default buffers of 1 MB would take most of a small checkpoint's time.
  const Handle transfer(H5Pcreate(H5P_DATASET_XFER));
  check(H5Pset_buffer(transfer, 1 << 14, nullptr, nullptr));
  if (!texts.empty()) check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, transfer, texts.data()));
  dataset.close();
  copy_text(variable.name, values);
}

void OutputGroup::attribute(const std::string& name, const std::string& value) {
  set_attribute(group_, name.c_str(), value);
  copy_text(name, {&value, 1});
}

Shape Variable::shape() const {
  Shape shape;
  for (const Dimension* axis : axes) shape.push_back(axis->size);
  return shape;
}

Handle OutputGroup::create(const Variable& variable, hid_t type) {
  Handle dataset = create(variable.name, variable.long_name, variable.shape(), type);
  for (unsigned axis = 0; axis < variable.axes.size(); ++axis) {
    check(H5DSattach_scale(dataset, variable.axes[axis]->scale, axis));
  }
  if (variable.axes.size() <= coordinates_.size()) {
    set_attribute(dataset, "coordinates", coordinates_[variable.axes.size() - 1]);
  }
  return dataset;
}

Handle OutputGroup::create(const std::string& name, const std::string& long_name,
                           const Shape& shape, hid_t type) {
  const Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
  const Handle properties = creation_properties(H5P_DATASET_CREATE);
  Handle dataset(
      H5Dcreate2(group_, name.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT));
  set_attribute(dataset, "long_name", long_name);
  return dataset;
}

void OutputGroup::write_attribute(const std::string& name, hid_t type, const void* value) {
  set_attribute(group_, name.c_str(), type, value);
}

void OutputGroup::copy_text(const std::string& name, std::span<const std::string> values) {
  const auto append = [&](const std::string& text) {
    text_copy_.insert(text_copy_.end(), text.begin(), std::find(text.begin(), text.end(), '\0'));
    text_copy_.push_back(0);
  };
  append(path_ + name);
  append(std::to_string(values.size()));
  std::for_each(values.begin(), values.end(), append);
}

void write_file(const std::filesystem::path& path, const std::function<void(OutputGroup&)>& fill) {
  const Handle access = file_access();
  // After a failed write the file stays open: closing it then aborts in some builds of HDF5.
  const hid_t file =
      check(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation_properties(H5P_FILE_CREATE), access));
  {
    std::vector<std::int8_t> text_copy;
    OutputGroup root(Handle(H5Gopen2(file, "/", H5P_DEFAULT)), "", text_copy);
    fill(root);
    OutputGroup text = root.group(text_group, "for bassir's own use");
    const Dimension byte = text.bare_dimension("byte", "position in the text", text_copy.size());
    text.write({text_dataset, "the file's strings, under a checksum", {&byte}}, text_copy);
  }
  check(H5Fflush(file, H5F_SCOPE_LOCAL));
  check(H5Fclose(file));
}

}  // namespace bassir::hdf5
