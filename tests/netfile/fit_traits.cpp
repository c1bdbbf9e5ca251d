// Fits the worths of the traits in netfile/table/pairs.cpp to random tables whose ends are known,
// by logistic regression, and prints them beside those in use.
#include <cmath>
#include <numeric>

#include "netfile/random_table.hpp"
#include "netfile/table/pairs.hpp"

namespace bassir {
namespace {

using Numbers = std::vector<double>;

/// The degrees of the traits of each pair of columns. The ends come first.
using Case = std::vector<Numbers>;

Case case_of(unsigned seed, std::vector<Trait>& traits) {
  RandomTable random(seed);
  TextFile file;
  file.text = random.edge_list();
  std::vector<std::string> warnings;
  const FileOptions options;
  const Input input = {file, options, warnings};
  const Table table = sample_table(input, [](const Row&) { return false; });
  const Sample sample(input, table, random.has_header ? 2 : 1, table.width);
  Case pairs;
  for (std::size_t b = 1; b < table.width; ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      traits = traits_of_pair(sample, a, b, 0);
      Numbers& degrees =
          *pairs.emplace(random.ends == std::pair(a, b) ? pairs.begin() : pairs.end());
      for (const Trait& trait : traits) degrees.push_back(trait.degree);
    }
  }
  return pairs;
}

double evidence(const Numbers& degrees, const Numbers& worths) {
  return std::inner_product(degrees.begin(), degrees.end(), worths.begin(), 0.0);
}

/// Each step is Newton's for one worth. A normal prior keeps those of rare traits finite.
Numbers fit(const std::vector<Case>& cases, std::size_t count) {
  constexpr double prior_variance = 9;
  Numbers worths(count), evidences;
  for (const Case& pairs : cases) evidences.resize(evidences.size() + pairs.size());
  const auto each_pair = [&](auto visit) {
    std::size_t n = 0;
    for (const Case& pairs : cases) {
      for (std::size_t i = 0; i < pairs.size(); ++i) visit(pairs[i], i == 0, evidences[n++]);
    }
  };
  for (std::size_t step = 0; step < 300 * count; ++step) {
    const std::size_t k = step % count;
    double slope = -worths[k] / prior_variance, bend = 1 / prior_variance;
    each_pair([&](const Numbers& degrees, bool is_right, double odds) {
      if (degrees[k] == 0) return;
      const double chance = 1 / (1 + std::exp(-odds));
      slope += ((is_right ? 1 : 0) - chance) * degrees[k];
      bend += chance * (1 - chance) * degrees[k] * degrees[k];
    });
    const double change = std::clamp(slope / bend, -1.0, 1.0);
    worths[k] += change;
    each_pair([&](const Numbers& degrees, bool, double& odds) { odds += change * degrees[k]; });
  }
  return worths;
}

auto count_misses(const std::vector<Case>& cases, const Numbers& worths) {
  return std::ranges::count_if(cases, [&](const Case& pairs) {
    return std::ranges::any_of(pairs, [&](const Numbers& degrees) {
      return evidence(degrees, worths) > evidence(pairs[0], worths);
    });
  });
}

void report() {
  std::vector<Trait> traits;
  std::vector<Case> fitted, unseen;
  for (unsigned seed = 1; seed <= 20'000; ++seed)
    (seed % 2 == 0 ? fitted : unseen).push_back(case_of(seed, traits));
  const Numbers worths = fit(fitted, traits.size());
  Numbers in_use;
  fmt::print("{:<26} {:>7} {:>7}\n", "trait", "in use", "fitted");
  for (std::size_t k = 0; k < traits.size(); ++k) {
    in_use.push_back(traits[k].worth);
    fmt::print("{:<26} {:7.1f} {:7.1f}\n", traits[k].name, in_use[k], worths[k]);
  }
  fmt::print("Another pair leads in {} and {} of {} other tables.\n", count_misses(unseen, in_use),
             count_misses(unseen, worths), unseen.size());
}

}  // namespace
}  // namespace bassir

int main() { bassir::report(); }
