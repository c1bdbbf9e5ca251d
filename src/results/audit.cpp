#include "results/audit.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstring>

#include "findings/datasets.hpp"
#include "findings/quantities.hpp"
#include "results/upgrade.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

/// Takes the datasets that would be written now, and compares those by cell with the file's.
class ComparingStore : public output::Store {
 public:
  ComparingStore(const hdf5::InputFile& file, const Result& result)
      : file_(file), result_(result), writer_(release_of(file)) {}

  void add_group(const std::string&, const std::string&) override {}
  void add_attribute(const std::string&, const output::Attribute&) override {}

  output::Rows add_numbers(const output::Variable& variable, output::NumberType type) override {
    if (!is_compared(variable)) return {[](std::span<const std::byte>) {}};
    hdf5::Shape shape;
    for (const output::Dimension& axis : variable.axes) shape.push_back(axis.size);
    const auto stored = std::make_shared<hdf5::RowReader>(file_.rows<double>(variable.name, shape));
    const auto taken = std::make_shared<std::size_t>(0);
    return {[=, this](std::span<const std::byte> bytes) {
      std::vector<double> values(bytes.size() / type.bytes);
      stored->take(std::as_writable_bytes(std::span(values)));
      for (std::size_t n = 0; n < values.size(); ++n) {
        const double now = number_at(&bytes[n * type.bytes], type);
        if (now == values[n] || (std::isnan(now) && std::isnan(values[n]))) continue;
        if (is_bare_error(variable, *taken + n, values[n])) {
          found.outdated.insert(variable.name);
        } else {
          note(variable, *taken + n, values[n], now);
        }
      }
      *taken += values.size();
    }};
  }

  void add_strings(const output::Variable& variable,
                   const std::vector<std::string>& values) override {
    if (!is_compared(variable)) return;
    const std::vector<std::string>& stored = file_.strings(variable.name, values.size());
    for (std::size_t n = 0; n < values.size(); ++n) {
      if (stored[n] != values[n]) note(variable, n, in_quotes(stored[n]), in_quotes(values[n]));
    }
  }

  Audit found;

 private:
  static double number_at(const std::byte* bytes, output::NumberType type) {
    double number = 0;
    std::int64_t count = 0;  // little-endian, and narrow types hold nothing below 0
    std::memcpy(type.kind == 'f' ? static_cast<void*>(&number) : &count, bytes, type.bytes);
    return type.kind == 'f' ? number : static_cast<double>(count);
  }

  bool is_compared(const output::Variable& variable) const {
    // The last digits of an exact curve depend on the C library, and this one is not read back.
    if (variable.axes[0].path != all_cells.path || variable.name == "f_lower_proven") return false;
    const auto is_due = [&](const auto& table) {
      return std::any_of(table.begin(), table.end(), [&](const auto& row) {
        return row.name == variable.name && row.since <= writer_;
      });
    };
    return is_due(cell_quantities()) || is_due(curve_quantities()) || file_.has(variable.name);
  }

  /// Earlier releases stored the error of f as the batches showed it, however small.
  bool is_bare_error(const output::Variable& variable, std::size_t index, double stored) {
    if (writer_ >= Release::v1_2 || variable.name != "f_sem") return false;
    if (const std::size_t cell = index / variable.row_size(); cell != measured_.first)
      measured_ = {cell, measure_f(result_.cells[cell], result_.tallies[cell])};
    return stored == measured_.second.sem[index % variable.row_size()];
  }

  void note(const output::Variable& variable, std::size_t index, const auto& stored,
            const auto& now) {
    if (was_corrected_after(writer_, variable.name)) {
      found.outdated.insert(variable.name);
    } else if (const std::size_t cell = index / variable.row_size();
               !found.differences.contains(cell)) {
      found.differences[cell] = fmt::format(
          "{}{} is {} in the file, but the sums give {}", variable.name,
          variable.axes.size() > 1 ? fmt::format("[{}]", index % variable.row_size()) : "", stored,
          now);
    }
  }

  const hdf5::InputFile& file_;
  const Result& result_;
  Release writer_;
  std::pair<std::optional<std::size_t>, MeanCurve> measured_;  ///< the last cell that needed it
};

}  // namespace

Audit audit(const hdf5::InputFile& file, const Result& result) {
  ComparingStore store(file, result);
  write_datasets(store, result, judge_cells(result.evidence()));
  return std::move(store.found);
}

}  // namespace bassir
