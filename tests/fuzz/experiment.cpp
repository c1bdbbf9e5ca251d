// Any text is either refused with an `InputError`, or loads to the same cells as its resolved form.
// A last line that starts with "#" is also applied as an override.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <optional>

#include "base/error.hpp"
#include "experiment/surroundings.hpp"

namespace bassir {
namespace {

// No path that the fuzzer makes up is opened.
LoadedNetwork small_network(const FileOptions& options) {
  std::optional<FileBytes> rates;
  if (!options.rates.empty()) rates = {"rates", "node,p\na,1\nb,2\nc,3\n"};
  return parse_network({"edges", "a b 1\nb c 2\n"}, rates, options);
}

Experiment parse(const std::string& text, const std::vector<std::string>& overrides) {
  return parse_experiment(decode_text("experiment", text), overrides,
                          {.read_network = small_network, .max_cells = 50});
}

void check(const std::string& text) {
  std::vector<std::string> overrides;
  if (const std::size_t last = text.rfind("\n#"); last != std::string::npos) {
    overrides.push_back(text.substr(last + 2));
  }
  Experiment given;
  try {
    given = parse(text, overrides);
  } catch (const InputError&) {
    return;
  }
  const Experiment resolved = parse(given.settings.as_resolved, {});
  const auto same = [](const Ensemble& a, const Ensemble& b) { return a.cell == b.cell; };
  if (given.ensembles.empty() ||
      !std::equal(given.ensembles.begin(), given.ensembles.end(), resolved.ensembles.begin(),
                  resolved.ensembles.end(), same)) {
    std::abort();
  }
}

}  // namespace
}  // namespace bassir

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  bassir::check(std::string(data, data + size));
  return 0;
}
