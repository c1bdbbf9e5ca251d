#pragma once

#include <atomic>
#include <deque>
#include <map>

#include "base/stop.hpp"
#include "findings/output.hpp"

namespace bassir {

/// Keeps the datasets of a result.
class MemoryStore : public output::Store {
 public:
  struct Numbers {
    output::NumberType type;
    std::vector<std::byte> bytes = {};
  };
  using Values = std::variant<Numbers, std::vector<std::string>>;

  explicit MemoryStore(const std::atomic<bool>* stop) : stop_(stop) {}

  void add_group(const std::string&, const std::string&) override {}

  output::Rows add_numbers(const output::Variable& variable, output::NumberType type) override {
    auto& bytes = std::get<Numbers>(datasets.emplace_back(variable, Numbers{type}).second).bytes;
    bytes.reserve(variable.axes[0].size * variable.row_size() * type.bytes);
    return {[&bytes, stop = stop_](std::span<const std::byte> rows) {
      throw_if_stopped(stop);
      bytes.insert(bytes.end(), rows.begin(), rows.end());
    }};
  }

  void add_strings(const output::Variable& variable,
                   const std::vector<std::string>& values) override {
    datasets.emplace_back(variable, values);
  }

  void add_attribute(const std::string& name, const output::Attribute& value) override {
    attributes[name] = value;
  }

  std::deque<std::pair<output::Variable, Values>> datasets;
  std::map<std::string, output::Attribute> attributes;

 private:
  const std::atomic<bool>* stop_;
};

}  // namespace bassir
