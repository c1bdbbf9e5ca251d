#include "model/adopters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/spelling.hpp"
#include "text/words.hpp"

namespace bassir {

Named<Adopters> named(Adopters adopters, std::string label) {
  std::vector<std::string>& labels = adopters.labels;
  if (labels.empty()) return {};
  std::sort(labels.begin(), labels.end(), [](const std::string& a, const std::string& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  if (const auto twice = std::adjacent_find(labels.begin(), labels.end()); twice != labels.end())
    throw InputError(fmt::format("{} is repeated; expected each node once", in_quotes(*twice)));
  std::vector<std::string> quoted(labels.size());
  std::transform(labels.begin(), labels.end(), quoted.begin(), as_json);
  return {NamedValue::of("adopters", std::move(label),
                         fmt::format(R"({{"nodes": [{}]}})", fmt::join(quoted, ", ")), adopters)};
}

}  // namespace bassir
