#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "base/error.hpp"
#include "experiment/surroundings.hpp"

namespace bassir {

using Strings = std::vector<std::string>;
using Numbers = std::vector<double>;

inline const std::string one_cell =
    "replicas: 32\n"
    "time: {end: 10, points: 3}\n"
    "grid:\n"
    "  network: ring\n"
    "  M: 100\n"
    "  p: 0.01\n"
    "  q: 0.1\n";

inline Experiment parse(const std::string& text, const Strings& overrides = {}) {
  return parse_experiment(decode_text("x.yaml", text), overrides, {});
}

inline std::vector<Cell> cells_of(const Experiment& experiment) {
  std::vector<Cell> cells;
  cells.reserve(experiment.ensembles.size());
  for (const Ensemble& ensemble : experiment.ensembles) cells.push_back(ensemble.cell);
  return cells;
}

/// The message of the `InputError` that `load` throws.
template <typename Load>
std::string refusal(const Load& load) {
  try {
    load();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline testing::AssertionResult says(const std::string& message, const std::string& part) {
  if (message.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "no \"" << part << "\" in \"" << message << '"';
}

inline std::string notes_of(const Experiment& experiment) {
  std::string all;
  for (const Note& note : experiment.notes) all += note.text + "\n";
  return all;
}

}  // namespace bassir
