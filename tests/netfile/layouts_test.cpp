#include <numeric>

#include "netfile/cases.hpp"
#include "netfile/graph/canonical.hpp"
#include "netfile/random_table.hpp"

namespace bassir {
namespace {

enum class Outcome : std::uint8_t { read, asked, warned, misread };

std::string drawn_or_error(const std::string& text, const FileOptions& options) {
  try {
    return drawn(parse(text, options).network->graph);
  } catch (const InputError& error) {
    return error.what();
  }
}

Outcome judge(const RandomTable& table, const std::string& text) {
  const FileOptions options = {.directed = true};
  const std::string right = drawn(parse(table.plain(), options).network->graph);
  const std::string outcome = drawn_or_error(text, options);
  if (outcome == right) return Outcome::read;
  if (answers_in(outcome, options).empty()) {
    const std::string warnings = fmt::format("{}", fmt::join(parse(text, options).warnings, ""));
    return warnings.find("guessed that") != std::string::npos ? Outcome::warned : Outcome::misread;
  }
  EXPECT_TRUE(std::ranges::any_of(answers_in(outcome, options), [&](const FileOptions& answer) {
    return drawn_or_error(text, answer) == right;
  })) << outcome;
  return Outcome::asked;
}

struct Score {
  std::array<int, 4> counts = {};

  void add(Outcome outcome) { ++counts[static_cast<std::size_t>(outcome)]; }
  double asked() const {
    return counts[1] / static_cast<double>(std::accumulate(counts.begin(), counts.end(), 0));
  }
  void print(std::string_view what) const {
    fmt::print("{}: read {}, asked {} ({:.1f}%), misread with a warning {}, misread {}\n", what,
               counts[0], counts[1], 100 * asked(), counts[2], counts[3]);
  }
};

// For a longer run by hand.
unsigned layout_trials(unsigned usual) {
  const char* const factor = std::getenv("BASSIR_TRIALS_FACTOR");
  return usual * (factor != nullptr ? std::stoul(factor) : 1);
}

TEST(RandomLayouts, OfEdgesGiveTheGraphOrAQuestion) {
  Score usual;
  Score other;
  Score two_faced;
  for (unsigned seed = 1; seed <= layout_trials(3000); ++seed) {
    RandomTable table(seed);
    const std::string text = table.edge_list();
    const Outcome outcome = judge(table, text);
    (table.starts_with_ends              ? usual
     : table.starts_with_another_network ? two_faced
                                         : other)
        .add(outcome);
    // The same bytes are then an ordinary file of another graph too, which must be read unasked.
    if (table.starts_with_another_network && outcome == Outcome::warned) continue;
    EXPECT_LE(outcome, Outcome::asked) << "seed " << seed << "\n" << text;
  }
  usual.print("ends first");
  other.print("ends elsewhere");
  two_faced.print("ends elsewhere, after two columns that are a network too");
  EXPECT_LT(usual.asked(), 0.01);
  EXPECT_LT(other.asked(), 0.15);
}

TEST(RandomLayouts, OfSurveysAndMatricesGiveTheGraphOrAQuestion) {
  for (const auto& [what, write] :
       {std::pair("surveys", &RandomTable::survey), std::pair("all pairs", &RandomTable::all_pairs),
        std::pair("matrices", &RandomTable::matrix)}) {
    Score score;
    for (unsigned seed = 1; seed <= layout_trials(300); ++seed) {
      RandomTable table(seed);
      const std::string text = (table.*write)();
      const Outcome outcome = judge(table, text);
      score.add(outcome);
      EXPECT_LE(outcome, Outcome::asked) << "seed " << seed << "\n" << text;
    }
    score.print(what);
  }
}

TEST(RandomTables, ThatAreNoEdgeListsAreNotReadInSilence) {
  int refused = 0, doubted = 0;
  for (unsigned seed = 1; seed <= layout_trials(2000); ++seed) {
    const std::string text = RandomTable(seed).of_attributes();
    try {
      const bool is_doubted = !guess_in(parse(text, {.directed = true})).empty();
      EXPECT_TRUE(is_doubted) << "seed " << seed << "\n" << text;
      doubted += is_doubted ? 1 : 0;
    } catch (const InputError&) {
      ++refused;
    }
  }
  fmt::print("asked about or refused {}, read with a warning {}\n", refused, doubted);
}

// Both go by the text of the message, as a user would.
TEST(RandomTables, OfferOnlyAnswersThatLoadAndConfirmGuessesWithoutAChange) {
  int answers = 0, guesses = 0;
  for (const auto write : {&RandomTable::edge_list, &RandomTable::survey, &RandomTable::all_pairs,
                           &RandomTable::matrix, &RandomTable::of_attributes}) {
    for (unsigned seed = 1; seed <= layout_trials(200); ++seed) {
      const std::string text = (RandomTable(seed).*write)();
      SCOPED_TRACE(text);
      const std::string outcome = drawn_or_error(text, {});
      for (const auto& [options, line] : offers_in(outcome, {})) {
        const std::string size = ": " + describe_size(parse(text, options).network->graph);
        EXPECT_NE(line.find(size), line.npos) << outcome;
        ++answers;
      }
      const std::string guess = outcome[0] == 'f' ? "" : guess_in(parse(text));
      if (guess.empty()) continue;
      const LoadedNetwork confirmed = parse(text, pasted(guess.substr(guess.rfind(" `")), {}));
      EXPECT_EQ(drawn(confirmed.network->graph), outcome) << guess;
      EXPECT_EQ(guess_in(confirmed), "");
      ++guesses;
    }
  }
  fmt::print("{} answers and {} guesses\n", answers, guesses);
  EXPECT_GT(std::min(answers, guesses), 100);
}

}  // namespace
}  // namespace bassir
