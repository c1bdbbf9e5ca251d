#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

/// Named arrays on named axes, as netCDF and xarray know them.
namespace bassir::output {

struct Dimension {
  std::string path;
  std::size_t size = 0;
};

struct Variable {
  std::string name;  ///< a `Store` gets the whole path
  std::string long_name;
  std::vector<Dimension> axes;
  std::string coordinates = {};  ///< the names of the datasets that label it

  bool is_axis() const { return axes[0].path == name; }
  /// The number of values under one index of the first axis.
  std::size_t row_size() const;
};

struct NumberType {
  char kind;  ///< 'f', 'i' or 'u'
  std::size_t bytes;

  template <class T>
  static constexpr NumberType of() {
    return {std::is_floating_point_v<T> ? 'f' : std::is_signed_v<T> ? 'i' : 'u', sizeof(T)};
  }
};

/// The size of the narrowest unsigned type that holds `largest`.
std::size_t narrowest_bytes(std::uint64_t largest);

using Attribute = std::variant<std::int32_t, std::int64_t, std::uint64_t, double, std::string>;

/// Fills a dataset of numbers from its first row to its last.
struct Rows {
  std::function<void(std::span<const std::byte>)> add_bytes;

  /// Adds whole rows of the dataset's type.
  template <class T>
  void add(const std::vector<T>& rows) const {
    add_bytes(std::as_bytes(std::span(rows)));
  }
};

/// Where datasets go: a file, or memory.
class Store {
 public:
  virtual ~Store() = default;

  virtual void add_group(const std::string& path, const std::string& long_name) = 0;
  virtual Rows add_numbers(const Variable& variable, NumberType type) = 0;
  virtual void add_strings(const Variable& variable, const std::vector<std::string>& values) = 0;
  /// Of the root.
  virtual void add_attribute(const std::string& name, const Attribute& value) = 0;
};

class Group {
 public:
  /// `path` is empty or ends with a slash.
  explicit Group(Store& store, std::string path = "") : store_(store), path_(std::move(path)) {}

  Group group(const std::string& name, const std::string& long_name);

  /// Makes an axis, whose coordinates count from 0.
  Dimension dimension(const std::string& name, const std::string& long_name, std::size_t size);
  /// Makes an axis with these coordinates.
  template <class T>
  Dimension dimension(const std::string& name, const std::string& long_name,
                      const std::vector<T>& values) {
    Dimension axis = {path_ + name, values.size()};
    write({name, long_name, {axis}}, values);
    return axis;
  }

  template <class T>
  Rows rows(const Variable& variable) {
    return store_.add_numbers(placed(variable), NumberType::of<T>());
  }

  template <class T>
  void write(const Variable& variable, const std::vector<T>& values) {
    rows<T>(variable).add(values);
  }
  void write(const Variable& variable, const std::vector<std::string>& values) {
    store_.add_strings(placed(variable), values);
  }

  /// A dataset on one axis, with `get(item)` for each item.
  template <class Items, class Get>
  void column(const std::string& name, const std::string& long_name, const Dimension& axis,
              const Items& items, Get get) {
    using Got = std::decay_t<std::invoke_result_t<Get, const typename Items::value_type&>>;
    std::vector<Stored<Got>> values;
    values.reserve(items.size());
    for (const auto& item : items) values.emplace_back(std::invoke(get, item));
    write({name, long_name, {axis}}, values);
  }

  /// Later datasets of the root name these as their coordinates; the second only if they have a
  /// second axis.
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

  Variable placed(Variable variable) const;

  Store& store_;
  std::string path_;
  std::vector<std::string> coordinates_;  ///< by number of axes, from one
};

}  // namespace bassir::output
