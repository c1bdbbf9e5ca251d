#include "results/hdf5_output.hpp"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <map>
#include <memory>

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

/// Fills a dataset a slab at a time, and closes it after its last row.
class SlabWriter {
 public:
  SlabWriter(Handle dataset, Shape shape, hid_t type)
      : dataset_(std::move(dataset)),
        shape_(std::move(shape)),
        type_(type),
        row_bytes_(row_size(shape_) * H5Tget_size(type)) {
    if (shape_[0] == 0 || row_bytes_ == 0) finish();
  }

  void add(std::span<const std::byte> bytes) {
    if (bytes.empty()) return;
    const std::size_t rows = (slab_.size() + bytes.size()) / row_bytes_;
    const bool last = rows_written_ + rows == shape_[0];
    const bool is_due = last || rows >= rows_per_slab(shape_);
    if (!is_due || !slab_.empty()) slab_.insert(slab_.end(), bytes.begin(), bytes.end());
    if (is_due) write_slab(slab_.empty() ? bytes : slab_);
    if (last) finish();
  }

 private:
  void write_slab(std::span<const std::byte> bytes) {
    if (bytes.size() % row_bytes_ != 0) throw std::logic_error("a row has the wrong length");
    const std::size_t rows = bytes.size() / row_bytes_;
    crc_ = crc_of(bytes.data(), bytes.size(), crc_);
    const Slab slab(shape_, rows_written_, rows);
    check(H5Dwrite(dataset_, type_, slab.in_memory, slab.in_file, H5P_DEFAULT, bytes.data()));
    rows_written_ += rows;
    slab_.clear();
  }

  void finish() {
    const std::int64_t crc = crc_;
    set_attribute(dataset_, crc_attribute, type_of<std::int64_t>(), &crc);
    dataset_.close();
  }

  Handle dataset_;
  Shape shape_;
  hid_t type_;
  std::size_t row_bytes_;
  std::vector<std::byte> slab_;
  hsize_t rows_written_ = 0;
  std::uint32_t crc_ = 0;
};

Shape shape_of(const output::Variable& variable) {
  Shape shape;
  for (const output::Dimension& axis : variable.axes) shape.push_back(axis.size);
  return shape;
}

class FileStore : public output::Store {
 public:
  explicit FileStore(hid_t file) : root_(H5Gopen2(file, "/", H5P_DEFAULT)) {}

  void add_group(const std::string& path, const std::string& long_name) override {
    const Handle properties = creation_properties(H5P_GROUP_CREATE);
    const Handle group(H5Gcreate2(root_, path.c_str(), H5P_DEFAULT, properties, H5P_DEFAULT));
    set_attribute(group, "long_name", long_name);
  }

  output::Rows add_numbers(const output::Variable& variable, output::NumberType type) override {
    const auto writer = std::make_shared<SlabWriter>(create(variable, type_of(type)),
                                                     shape_of(variable), type_of(type));
    return {[writer](std::span<const std::byte> bytes) { writer->add(bytes); }};
  }

  void add_strings(const output::Variable& variable,
                   const std::vector<std::string>& values) override {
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

  void add_attribute(const std::string& name, const output::Attribute& value) override {
    std::visit([&](const auto& one) { set_own(name, one); }, value);
  }

  /// Comes last.
  void add_text_copy() {
    add_group(text_group, "for bassir's own use");
    const output::Dimension byte = {fmt::format("{}/byte", text_group), text_copy_.size()};
    const auto type = output::NumberType::of<std::int8_t>();
    create({byte.path, "position in the text", {byte}}, type_of(type),
           fmt::format("This is a netCDF dimension but not a netCDF variable.{:10}", byte.size));
    add_numbers({fmt::format("{}/{}", text_group, text_dataset),
                 "the file's strings, under a checksum",
                 {byte}},
                type)
        .add(text_copy_);
  }

 private:
  template <class Number>
  void set_own(const std::string& name, Number value) {
    set_attribute(root_, name.c_str(), type_of<Number>(), &value);
  }
  void set_own(const std::string& name, const std::string& value) {
    set_attribute(root_, name.c_str(), value);
    copy_text(name, {&value, 1});
  }

  Handle create(const output::Variable& variable, hid_t type) {
    return create(variable, type, variable.name.substr(variable.name.rfind('/') + 1));
  }

  Handle create(const output::Variable& variable, hid_t type, const std::string& name_as_axis) {
    const char* path = variable.name.c_str();
    const Shape shape = shape_of(variable);
    const Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
    const Handle properties = creation_properties(H5P_DATASET_CREATE);
    Handle dataset(H5Dcreate2(root_, path, type, space, H5P_DEFAULT, properties, H5P_DEFAULT));
    set_attribute(dataset, "long_name", variable.long_name);
    if (variable.is_axis()) {
      check(H5DSset_scale(dataset, name_as_axis.c_str()));
      scales_[variable.name] = Handle(H5Dopen2(root_, path, H5P_DEFAULT));
      return dataset;
    }
    for (unsigned axis = 0; axis < variable.axes.size(); ++axis) {
      check(H5DSattach_scale(dataset, scales_.at(variable.axes[axis].path), axis));
    }
    if (!variable.coordinates.empty()) set_attribute(dataset, "coordinates", variable.coordinates);
    return dataset;
  }

  void copy_text(const std::string& path, std::span<const std::string> values) {
    const auto append = [&](const std::string& text) {
      text_copy_.insert(text_copy_.end(), text.begin(), std::find(text.begin(), text.end(), '\0'));
      text_copy_.push_back(0);
    };
    append(path);
    append(std::to_string(values.size()));
    std::for_each(values.begin(), values.end(), append);
  }

  Handle root_;
  std::map<std::string, Handle> scales_;  ///< by path
  std::vector<std::int8_t> text_copy_;
};

}  // namespace

void write_file(const std::filesystem::path& path,
                const std::function<void(output::Store&)>& fill) {
  const Handle access = file_access();
  // After a failed write the file stays open: closing it then aborts in some builds of HDF5.
  const hid_t file =
      check(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation_properties(H5P_FILE_CREATE), access));
  {
    FileStore store(file);
    fill(store);
    store.add_text_copy();
  }
  check(H5Fflush(file, H5F_SCOPE_LOCAL));
  check(H5Fclose(file));
}

}  // namespace bassir::hdf5
