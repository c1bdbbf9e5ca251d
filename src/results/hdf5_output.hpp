#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "results/hdf5.hpp"

/// Writes HDF5 that is also netCDF-4: every axis of every dataset has a dimension scale.
namespace bassir::hdf5 {

struct Dimension {
  Handle scale;
  hsize_t size = 0;
};

struct Variable {
  std::string name;
  std::string long_name;
  std::vector<const Dimension*> axes;

  Shape shape() const;
};

/// The size of the narrowest unsigned type that holds `largest`.
std::size_t narrowest_bytes(std::uint64_t largest);

/// Fills a dataset of numbers from its first row to its last, a slab at a time.
class RowWriter {
 public:
  RowWriter(Handle dataset, Shape shape, hid_t type);

  /// Adds whole rows of that type. After the last one the dataset is closed.
  template <class T>
  void add(const std::vector<T>& rows) {
    add_bytes(std::as_bytes(std::span(rows)));
  }

 private:
  void add_bytes(std::span<const std::byte> bytes);
  void write_slab();
  void finish();

  Handle dataset_;
  Shape shape_;
  hid_t type_;
  std::size_t row_bytes_;
  std::vector<std::byte> slab_;
  hsize_t rows_written_ = 0;
  std::uint32_t crc_ = 0;
};

class OutputGroup {
 public:
  /// `path` is empty or ends with a slash. Strings are also appended to `text_copy`.
  OutputGroup(Handle group, std::string path, std::vector<std::int8_t>& text_copy);

  OutputGroup group(const std::string& name, const std::string& long_name);

  /// Makes an axis, whose coordinates count from 0.
  Dimension dimension(const std::string& name, const std::string& long_name, std::size_t size);
  /// Makes an axis with these coordinates.
  template <class T>
  Dimension dimension(const std::string& name, const std::string& long_name,
                      const std::vector<T>& values) {
    RowWriter(create(name, long_name, {values.size()}, type_of<T>()), {values.size()}, type_of<T>())
        .add(values);
    return as_scale(name, values.size());
  }
  /// Makes an axis without coordinates.
  Dimension bare_dimension(const std::string& name, const std::string& long_name, std::size_t size);

  template <class T>
  RowWriter rows(const Variable& variable) {
    return {create(variable, type_of<T>()), variable.shape(), type_of<T>()};
  }

  template <class T>
  void write(const Variable& variable, const std::vector<T>& values) {
    rows<T>(variable).add(values);
  }
  void write(const Variable& variable, const std::vector<std::string>& values);

  /// A dataset on one axis, with `get(item)` for each item.
  template <class Items, class Get>
  void column(const std::string& name, const std::string& long_name, const Dimension& axis,
              const Items& items, Get get) {
    using Got = std::decay_t<std::invoke_result_t<Get, const typename Items::value_type&>>;
    std::vector<Stored<Got>> values;
    values.reserve(items.size());
    for (const auto& item : items) values.emplace_back(std::invoke(get, item));
    write({name, long_name, {&axis}}, values);
  }

  template <class T>
  requires std::is_arithmetic_v<T>
  void attribute(const std::string& name, T value) { write_attribute(name, type_of<T>(), &value); }
  void attribute(const std::string& name, const std::string& value);

  /// Later datasets name these as their coordinates; the second only if they have a second axis.
  void set_coordinates(const std::string& of_rows, const std::string& of_values) {
    coordinates_ = {of_rows, of_rows + ' ' + of_values};
  }

 private:
  /// Flags are bytes and counts are signed, which every reader handles.
  template <class T>
  using Stored = std::conditional_t<
      std::is_same_v<T, bool>, std::int8_t,
      std::conditional_t<std::is_integral_v<T>, std::int64_t,
                         std::conditional_t<std::is_floating_point_v<T>, double, std::string>>>;

  Dimension as_scale(const std::string& name, std::size_t size);
  Handle create(const Variable& variable, hid_t type);
  Handle create(const std::string& name, const std::string& long_name, const Shape& shape,
                hid_t type);
  void write_attribute(const std::string& name, hid_t type, const void* value);
  void copy_text(const std::string& name, std::span<const std::string> values);

  Handle group_;
  std::string path_;
  std::vector<std::int8_t>& text_copy_;
  std::vector<std::string> coordinates_;  ///< by number of axes, from one
};

/// Makes a file, lets `fill` write its root group, and closes it. Throws `Error`.
void write_file(const std::filesystem::path& path, const std::function<void(OutputGroup&)>& fill);

}  // namespace bassir::hdf5
