#include <sys/resource.h>

#include <cstdio>
#include <cstdlib>

#include "experiment/samples.hpp"
#include "temporary_folder.hpp"

namespace bassir {
namespace {

struct Case {
  const char* input;
  const char* message;
};

std::string refusal_of(const std::string& text, const Strings& overrides = {}) {
  return refusal([&] { parse(text, overrides); });
}

TEST(Refusals, NameTheLineTheKeyAndTheCause) {
  // Each continues the file from its line 8.
  const std::vector<Case> cases = {
      {"sed: 1", "x.yaml:8: unknown key 'sed': expected seed, replicas, time, grid"},
      {"Seed: 1", "did you mean 'seed'?"},
      {"  etta: 1", "x.yaml:8: grid: unknown key 'etta'"},
      {"  m: 1", "did you mean 'M'?"},
      {"unused: &a 1", "unknown key 'unused'"},
      {"eta: 0.5", "x.yaml:8: eta: this key belongs under grid"},
      {"  p: 0.02", "x.yaml:8: repeated key 'p', first on line 6"},
      {"  eta: 0\n  η: 1", "x.yaml:9: repeated key 'eta'"},
      {"\tr: 1", "x.yaml:8: a tab in the indent"},
      {"  r:\n\n\nseed: 1", "x.yaml:8: grid.r: expected a number from 0 to 1e+15, found an empty"},
      {"  r: []", "found an empty list"},
      {"  r: [1, , 2]", "found an empty value"},
      {"  r: [[1]]", "found a list"},
      {"  r: .NaN", "NaN is not a number"},
      {"  r: .inf", "not finite"},
      {"  r:\n  - 1\n  - -0.1",
       "x.yaml:10: grid.r: expected a number from 0 to 1e+15, found '-0.1'"},
      {"  r: 1e-16", "expected 0 or at least 1e-15"},
      {"  r: 1e-999", "found '1e-999'"},
      {"  r: 2e15", "from 0 to 1e+15"},
      {"  r: 0.1x", "trailing letters"},
      {"  r: 0,05", "decimal comma"},
      {"  r: [0,05]", "x.yaml:8: r: '0,05' has a decimal comma"},
      {"  r: [0, 0,25, 0,5]", "'0,25' has a decimal comma"},
      {"  r: {linspace: {from: 0,5, to: 1, count: 3}}", "'0,5' has a decimal comma"},
      {"# é\n  r: [é, 0,05]", "'0,05' has a decimal comma"},
      {"  eta: 1.5", "from 0 to 1 (the most for uniform)"},
      {"  r: {logspace: {from: -3, to: 0, count: 4}}", "values, not exponents"},
      {"  r: {linspace: {from: 0, to: 1}}", "grid.r.linspace: missing key 'count'"},
      {"  r: {linspace: {from: 0, to: 1, count: 1}}", "from 2 to"},
      {"  r: {linspace: {from: 0, to: 1e-15, count: 3}}", "below 1e-15"},
      {"  r: {linespace: {}}", "did you mean 'linspace'?"},
      {"  r: {linspace: 1, logspace: 1}", "not both"},
      {"seed: 2.5", "seed: expected a whole number"},
      {"seed: 1e19", "found '1e19'"},
      {"seed: 10.000", "thousands separator"},
      {"seed: 10^4", "as 1e4"},
      {"keep: 33", "from 0 to 32 (the number of replicas)"},
      {"precision: {f_sem: 0}", "precision.f_sem: expected a number from 1e-15 to 1"},
      {"precision: {f_sem: 0.1, max_replicas: 31}", "from 32 to"},
      {"precision: {f_sem:0.1}", "a colon needs a space"},
      {"heterogeneity: {distribution: gama}", "did you mean 'gamma'?"},
      {"heterogeneity: {rates: [r_nl]}", "expected p, q or r, found 'r_nl'"},
      {"heterogeneity:", "found an empty value"},
      {"resample: {network: maybe}", "expected true or false"},
      {"---\nseed: 2", "x.yaml:8: a second document"},
      {"---\n---\nseed: 2", "a second document"},
      {"seed: [1\nkeep: 1", "'[' is not closed"},
      {"seed: '1\n", "a quote is not closed"},
      {" r: 1", "x.yaml:8: not valid YAML at 'r: 1': check the indent"},
      {"seed: *nowhere", "anchor"},
      {"seed: &a [*a]", "an alias inside its own anchor"},
      {"<<: 1", "expected an alias of a map"},
      {"seed: !include other.yaml", "unknown tag '!include'"},
      {"[a]: 1", "expected a key"},
      {"seed: 1\x04", "control character"},
  };
  for (const Case& bad : cases) EXPECT_TRUE(says(refusal_of(one_cell + bad.input), bad.message));
  EXPECT_TRUE(says(refusal_of("# nothing\n"), "the file is empty"));
  EXPECT_TRUE(says(refusal_of("- a"), "expected a map with seed"));
  EXPECT_TRUE(says(refusal_of("seed: 1"), "missing key 'replicas'"));
  EXPECT_TRUE(says(refusal_of("replicas: 1\ngrid: {network: ring, M: 5, q: 1}"),
                   "x.yaml:2: grid: missing key 'p'"));
  EXPECT_TRUE(says(refusal_of(one_cell, {"p=0", "time.end=auto"}), "no default end"));
  EXPECT_TRUE(says(refusal_of(one_cell, {"p=1e-15", "q=0", "time.end=auto"}), "no default end"));
}

TEST(Refusals, NameTheOverride) {
  const std::vector<Case> cases = {
      {"M=1", "--set 'M=1': grid.M: ring cannot have M = 1"},
      {"replica=5", "--set 'replica=5': unknown key 'replica'"},
      {"replicas=0", "from 1 to 4000000000"},
      {"M=10,20", "a list as [1, 2]"},
      {"M=", "found an empty value"},
      {"M", "expected KEY=VALUE"},
      {"time..end=1", "expected a key"},
      {"seed=\xFF", "UTF-8"},
      {"seed.x.y=1", "found a map"},
      {"network.m=2", "'ring' is not a map"},
      {"time=50", "expected a map such as {end: 200"},
      {"time=[0]", "at least one time above 0"},
      {"time=[-1]", "which is negative"},
      {"time.end=0", "expected a time above 0"},
      {"network=latice-2d", "did you mean 'lattice-2d'?"},
      {"network=lattice", "missing key 'dim'"},
      {"network=file", "missing key 'path'"},
      {"network={m: 2}", "missing key 'type'"},
      {"network={type: ring, m: 2}", "unknown key 'm'"},
      {"network={type: lattice-2d, dim: 3}", "unknown key 'dim'"},
      {"network={type: file, path: [a, b]}", "list the network once for each"},
      {"network={type: scale-free, m: 100}", "x.yaml:5: grid.M: scale-free(m=100) cannot have"},
      {"network={type: small-world, base: star}", "lattice-2d or lattice-3d, found 'star'"},
      {"network=[ring, {type: star, name: ring}]", "two different networks have the label 'ring'"},
      {R"(network={type: ring, name: "a\nb"})", "control character"},
      {R"(network={type: ring, name: "a\_"})", "not UTF-8"},
  };
  for (const Case& bad : cases) EXPECT_TRUE(says(refusal_of(one_cell, {bad.input}), bad.message));
  EXPECT_TRUE(says(refusal_of(one_cell, {"time=[1]", "time.end=2"}), "'time' is a list"));
}

// A sanitizer reserves terabytes of addresses, so under one only the time is capped.
void cap_memory_and_time() {
  const rlimit seconds = {60, 60};
  setrlimit(RLIMIT_CPU, &seconds);
#ifndef BASSIR_SANITIZE
  const rlimit bytes = {rlim_t{768} << 20, rlim_t{768} << 20};
  setrlimit(RLIMIT_DATA, &bytes);
#endif
}

[[noreturn]] void load_under_caps(const std::string& text, const Strings& overrides) {
  const TemporaryFolder folder;
  const auto path = folder.write("x.yaml", text);
  cap_memory_and_time();
  std::fputs(refusal([&] { load_experiment(path, overrides); }).c_str(), stderr);
  std::filesystem::remove_all(folder.path());
  std::_Exit(0);
}

void expect_limit(const std::string& text, const Strings& overrides, const char* message) {
  EXPECT_EXIT(load_under_caps(text, overrides), testing::ExitedWithCode(0), message);
}

std::string repeated(const std::string& text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

TEST(LimitsDeathTest, OfTheText) {
  expect_limit(std::string(limits::file_bytes + 1, '\n'), {}, "4194304 bytes, the limit");
  expect_limit(std::string(limits::line_bytes + 1, '#'), {}, "line is longer than 1048576 bytes");
  expect_limit(repeated(std::string(999, '[') + "\n", 4000), {}, "nest more than 32 deep");
  expect_limit(repeated("- ", 100000), {}, "nest more than 32 deep");
  std::string laughs = "a0: &a0 [1, 1]\n";
  std::string tower = laughs;
  for (int i = 1; i < 60; ++i) {
    const std::string name = "a" + std::to_string(i);
    const std::string alias = "*a" + std::to_string(i - 1) + ", ";
    laughs.append(name).append(": &").append(name).append(" [" + repeated(alias, 9) + "]\n");
    tower.append(name).append(": &").append(name).append(" [" + alias + "]\n");
  }
  expect_limit(laughs, {}, "aliases expand the file to more than 16777216 bytes");
  expect_limit(tower, {}, "nest more than 32 deep");
  expect_limit(one_cell, {"network={type: ring, name: " + std::string(1001, 'n') + "}"},
               "longer than 1000 bytes");
}

TEST(LimitsDeathTest, OfTheGrid) {
  const std::string many = "{linspace: {from: 2, to: 9, count: 1e5}}";
  expect_limit(one_cell, {"M=" + many, "p=" + many, "q=" + many, "r=" + many, "r_nl=" + many},
               "cells are more than 1000000, the limit");
  expect_limit(one_cell, {"r=[&a " + many + repeated(", *a", 10000) + "]"},
               "more than 100000 values");
  expect_limit(one_cell, {"time.points=1e12"}, "to 100000 .the limit");
  expect_limit(one_cell, {"time.points=501", "r=" + many}, "more than 50000000 samples");
  expect_limit(one_cell, {"replicas=1e5", "keep=10001"}, "to 10000 .the limit");
  expect_limit(one_cell, {"replicas=1e5", "keep=1e4", "time.points=5001"}, "kept trajectories");
  expect_limit(one_cell, {"M=1e10"}, "to 1000000000 .the limit");
  expect_limit(one_cell, {"M=1e9", "network={type: scale-free, m: 3}"}, "edges, the limit");
}

}  // namespace
}  // namespace bassir
