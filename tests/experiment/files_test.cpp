#include <cstdlib>

#include "experiment/samples.hpp"
#include "temporary_folder.hpp"

namespace bassir {
namespace {

class FileNetworks : public testing::Test {
 protected:
  FileNetworks() {
    folder.write("edges.txt", "a b\nb c\n");
    folder.write("rates.csv", "node,p\na,0.25\nb,0.5\nc,0.75\n");
  }

  Experiment load(const std::string& grid) const {
    return load_experiment(folder.write("x.yaml", "replicas: 1\ngrid: " + grid));
  }

  TemporaryFolder folder;
};

TEST_F(FileNetworks, TakeTheirSizeAndRatesFromTheirFiles) {
  const Experiment experiment =
      load("{network: {type: file, path: edges.txt, rates: rates.csv}, q: [0, 1]}");
  const auto cells = cells_of(experiment);
  ASSERT_EQ(cells.size(), 2U);
  EXPECT_EQ(describe(cells[0]),
            "file(path=edges.txt,rates=rates.csv), M = 3, p = 0.5, q = 0, r = 0");
  EXPECT_EQ(cells[0].times.back(), 9.22);
  EXPECT_TRUE(cells[0].own_rates);
  ASSERT_EQ(experiment.settings.inputs.size(), 2U);
  EXPECT_EQ(experiment.settings.inputs[1].path, "rates.csv");
  EXPECT_TRUE(says(notes_of(experiment), "edges.txt: " + experiment.settings.inputs[0].summary));
  EXPECT_EQ(cells_of(load_experiment(folder.write("y.yaml", experiment.settings.as_resolved))),
            cells);
}

TEST_F(FileNetworks, SayWhichGridKeysTheyIgnore) {
  const std::string file = "{type: file, path: edges.txt, rates: rates.csv, name: mine}";
  const Experiment mixed = load("{network: [ring, " + file + "], M: [4, 5], p: [1, 2], q: 1}");
  EXPECT_EQ(mixed.ensembles.size(), 5U);
  EXPECT_TRUE(says(notes_of(mixed), "grid.M: does not apply to 'mine'"));
  EXPECT_TRUE(says(notes_of(mixed), "grid.p: does not apply to 'mine'"));
  EXPECT_TRUE(says(refusal([&] { load("{network: " + file + ", p: [1, 2], q: 1}"); }),
                   "grid.p: these values would change nothing"));
  EXPECT_TRUE(says(refusal([&] { load("{network: " + file + "}"); }), "missing key 'q'"));
}

TEST_F(FileNetworks, KeepTheirWarningsApartFromTheirSummary) {
  folder.write("odd.txt", "from to weight\na b 1\nb c 2\n");
  const Experiment experiment = load("{network: {type: file, path: odd.txt}, p: 1, q: 1}");
  ASSERT_EQ(experiment.notes.size(), 2U);
  EXPECT_EQ(experiment.notes[0].kind, "note");
  EXPECT_TRUE(says(experiment.notes[0].text, "3 nodes, 2 edges"));
  EXPECT_EQ(experiment.notes[1].kind, "warning");
  EXPECT_TRUE(says(experiment.notes[1].text, "values, which are not used"));
}

TEST_F(FileNetworks, AreFoundUnderHome) {
  setenv("HOME", folder.path().c_str(), 1);
  const Experiment experiment = parse(one_cell, {"network={type: file, path: ~/edges.txt}"});
  EXPECT_EQ(cells_of(experiment).at(0).M, 3U);
  const std::string message = refusal([&] { load("{network: {type: file, path: no.txt}}"); });
  EXPECT_TRUE(says(message, "x.yaml:2: grid.network: "));
  EXPECT_TRUE(says(message, "no.txt: cannot read"));
}

TEST_F(FileNetworks, AreReadOnceWithAllTheirOptions) {
  const std::string text =
      "replicas: 1\ngrid:\n- &first\n  p: 1\n  q: 1\n"
      "  network: {type: file, path: e, format: matrix, directed: yes, reverse: yes, weighted: "
      "yes,\n"
      "    component: largest, rates: /t, header: no, skip: 2, separator: tab, source: 1,\n"
      "    target: to, weight: w, bipartite: no, repeats: max, node_names: label, decimal: comma,\n"
      "    encoding: latin2, tie: 3, no_tie: 2, missing: -9, margins: yes, transpose: no,\n"
      "    relation: likes, sheet: Wave 2, member: a/b.csv}\n"
      "- {<<: *first, q: 2}\n";
  const FileOptions expected = {"d/e",
                                FileFormat::matrix,
                                true,
                                true,
                                true,
                                Component::largest,
                                "/t",
                                false,
                                2,
                                Separator::tab,
                                "1",
                                "to",
                                "w",
                                false,
                                Repeats::max,
                                NodeNames::label,
                                Decimal::comma,
                                "latin2",
                                "3",
                                "2",
                                "-9",
                                true,
                                false,
                                "likes",
                                "Wave 2",
                                "a/b.csv"};
  std::vector<FileOptions> asked;
  const Surroundings watched = {.folder = "d", .read_network = [&](const FileOptions& options) {
                                  asked.push_back(options);
                                  return parse_network({"e", "a b\n"}, {}, {});
                                }};
  const Experiment experiment = parse_experiment(decode_text("x", text), {}, watched);
  EXPECT_TRUE(asked == std::vector{expected});
  parse_experiment(decode_text("x", experiment.settings.as_resolved), {}, watched);
  EXPECT_TRUE(asked == std::vector(2, expected));
}

}  // namespace
}  // namespace bassir
