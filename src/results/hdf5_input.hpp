#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "results/hdf5.hpp"

/// Reads what hdf5_output.hpp wrote. Whatever is missing, misshapen or altered throws `Error`.
namespace bassir::hdf5 {

/// Reads a dataset of numbers from its first row to its last, and then tests its checksum.
class RowReader {
 public:
  RowReader(hid_t file, std::string name, Shape shape, hid_t wanted_type);

  /// The next row, in the wanted type.
  template <class T>
  std::vector<T> next() {
    std::vector<T> row(row_size(shape_));
    take(std::as_writable_bytes(std::span(row)));
    return row;
  }

  /// Fills `bytes` with the next values.
  void take(std::span<std::byte> bytes);

 private:
  void read_slab();

  std::string name_;
  Shape shape_;
  Handle dataset_, stored_type_;
  hid_t wanted_type_;
  std::vector<std::byte> slab_;
  std::span<const std::byte> unread_;
  hsize_t rows_read_ = 0;
  std::uint32_t crc_ = 0;
};

class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path);

  bool has_attribute(const std::string& name) const;
  bool has(const std::string& name) const;

  template <class T>
  T attribute(const std::string& name) const {
    T value{};
    read_attribute(name, type_of<T>(), &value);
    return value;
  }

  /// The length of an axis.
  std::size_t size(const std::string& dimension) const;

  template <class T>
  RowReader rows(const std::string& name, const Shape& shape) const {
    return {file_, name, shape, type_of<T>()};
  }

  template <class T>
  std::vector<T> numbers(const std::string& name, const Shape& shape) const {
    RowReader reader = rows<T>(name, shape);
    std::vector<T> values(shape[0] * row_size(shape));
    reader.take(std::as_writable_bytes(std::span(values)));
    return values;
  }

  /// Must come before the next two.
  void load_text();
  bool is_text(const std::string& name) const { return text_.contains(name); }
  /// A dataset of strings, or, with a count of one, an attribute.
  const std::vector<std::string>& strings(const std::string& name, std::size_t count) const;

  /// Sets `place(item)` for each item, from a dataset on one axis.
  template <class Item, class Place>
  void column(const std::string& name, std::vector<Item>& items, Place place) const {
    using T = std::decay_t<std::invoke_result_t<Place, Item&>>;
    const auto assign = [&](const auto& values) {
      for (std::size_t i = 0; i < items.size(); ++i) {
        std::invoke(place, items[i]) = static_cast<T>(values[i]);
      }
    };
    if constexpr (std::is_arithmetic_v<T>) {
      using Wide = std::conditional_t<std::is_integral_v<T>, std::uint64_t, double>;
      assign(numbers<Wide>(name, {items.size()}));
    } else {
      assign(strings(name, items.size()));
    }
  }

 private:
  void read_attribute(const std::string& name, hid_t type, void* value) const;

  Handle file_;
  std::map<std::string, std::vector<std::string>> text_;
};

}  // namespace bassir::hdf5
