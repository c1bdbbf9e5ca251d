#include "netfile/cases.hpp"

namespace bassir {
namespace {

template <typename Line>
std::string rows_of(int count, Line line) {
  std::string text;
  for (int j = 1; j <= count; ++j) text += line(j) + "\n";
  return text;
}

void expect_warning(const std::string& text, const std::string& warning,
                    const FileOptions& options = {}) {
  expect_graph(text, drawn(parse(text, options).network->graph), options, warning);
}

void expect_silence(const std::string& text, const FileOptions& options = {}) {
  EXPECT_EQ(parse(text, options).warnings, std::vector<std::string>()) << text;
}

TEST(Ends, AreTakenInSilenceOnlyIfTheyAreNamedOrBare) {
  for (const char* text :
       {"1 2\n2 3\n", "a,b\nb,c\n", "x,to,from\nk,1,2\nk,2,3\n",
        "Vertex 1,Vertex 2,x\n1,2,k\n2,3,k\n", "# t i j\n1 1 2\n1 2 3\n2 3 1\n3 3 4\n",
        "% sym\n1 2 1\n2 3 1\n", "1 2 {}\n2 3 {}\n", ",0,1\n0,1,2\n1,2,3\n2,3,1\n",
        "V1 V2\n1 2\n2 3\n", "0 1 0\n1 0 1\n0 1 0\n", "id,friend1,friend2\n1,2,3\n2,3,\n3,,\n"})
    expect_silence(text);
  for (const char* text : {"1 2 1\n2 3 1\n", "buyer,seller\n1,2\n2,3\n"}) {
    EXPECT_NE(guess_in(parse(text)), "") << text;
    expect_silence(text, {.source = "1", .target = "2"});
  }
  EXPECT_EQ(guess_in(parse("40 5 6\n40 6 7\n60 5 7\n120 7 8\n")),
            "f: guessed that the ends are in columns 2 and 3, so the first edges are '5' to '6', "
            "'6' to '7', '5' to '7'. If that is right, add `source: 2, target: 3`");
  expect_warning("id,Q1,Q2\n1,2,3\n2,3,\n3,,\n", "guessed that column 1 names those in 2,3");
}

TEST(TableOfNodes, IsDoubtedUnderAnyHeader) {
  const std::string flags = rows_of(12, [](int j) { return fmt::format("{},{}", j, j % 2); });
  for (const std::string header : {"", "person,vaccinated\n", "source,target\n"})
    expect_warning(header + flags, "one column never repeats and the other has 2 values");
  const std::string counts = rows_of(40, [](int j) {
    return fmt::format("N,D{},{},{}", j, 20'000 + j * j * 613 % 9001, 20'000 + j * 7919 % 8999);
  });
  expect_warning("District,Code,Buyers,Others\n" + counts, "guessed that");
  expect_warning(rows_of(8, [](int j) { return fmt::format("{} {}", 100 * j, 77 * j); }),
                 "falls into 8 separate pairs");
  expect_warning(rows_of(8, [](int j) { return fmt::format("{} {}", 20 + j % 5, j % 2); }),
                 "a column has only 2 values");
  expect_silence(rows_of(12, [](int j) { return fmt::format("0 {}", j); }));
  expect_silence(rows_of(30, [](int j) { return fmt::format("{} {}", j / 2, j); }));
}

TEST(TwoSetsOfIds, AreNotMergedInSilence) {
  const std::string clubs =
      rows_of(18, [](int j) { return fmt::format("{},{}", 1 + j % 12, 1 + j % 5); });
  for (const std::string header : {"", "PupilId,ClubId\n", "from,to\n"}) {
    FileOptions options = {.directed = true, .source = "1", .target = "2"};
    expect_warning(header + clubs, "number 12 and 5 things from the start; set `bipartite`",
                   options);
    for (const bool bipartite : {true, false}) {
      options.bipartite = bipartite;
      expect_silence(header + clubs, options);
      EXPECT_EQ(parse(header + clubs, options).network->graph.M, bipartite ? 17U : 12U);
    }
  }
}

TEST(TwoSetsOfIds, OfOneSizeAreDoubtedByTheirHeader) {
  expect_warning("user,film\n1,2\n2,3\n3,1\n", "number one set of nodes (if not, see `bipartite`)");
}

TEST(IdsThatStartAgain, AreNotMergedInSilence) {
  const std::string survey = "id,school,friend1,friend2\n" + rows_of(12, [](int j) {
                               return fmt::format("{},{},{},{}", 1 + j % 6, 100 + (j - 1) / 6,
                                                  1 + (j + 1) % 6, 1 + (j + 2) % 6);
                             });
  expect_error(survey, "6 nodes, 12 edges, but respondents have several rows");
  expect_warning(
      survey, "f:8: respondents have several rows, as '2' here and on line 2",
      {.format = FileFormat::adjacency_list, .header = true, .source = "1", .target = "3,4"});
  expect_warning("village,from,to\nA,1,2\nA,2,3\nB,1,3\nB,3,4\n",
                 "several values of column 1 ('village')");
  expect_silence("village,from,to\nA,1,2\nA,2,3\nB,4,5\nB,5,6\n");
}

TEST(FirstEdge, WithAnotherSeparatorIsNoTitle) {
  expect_question("10  17\n10\t11\n11\t12\n12\t13\n", "may be a title, or an edge",
                  "5: 0-1 1-2 2-3 0-4");
  expect_error("a b\nb,c\nc,d\nd,a\n", "may be a title, or an edge");
  expect_graph("Ann network\nAnn,b\nb,c\nc,d\n", "4: 0-1 1-2 0-3", {}, "as a title");
  expect_graph("4 3\n1,2\n2,3\n3,4\n", "4: 0-1 1-2 2-3", {}, "as a title");
}

TEST(Question, FindsAHeaderBelowABand) {
  expect_question(
      ",,Looks,,Measures,\nVertex 1,Vertex 2,Colour,Width,Mutual?,ID\nu0,u1,,,No,3\nu0,u2,,,No,4\n"
      "u1,u2,,,No,5\nu2,u3,,,No,6\n",
      "`skip: 1` if line 2", "4: 0-1 0-2 1-2 2-3");
}

TEST(Question, GoesOnToTheNextAndOffersPairsWithAttributesOfEachEnd) {
  std::string text = "hh1,hh2,lends1,lends2,neighbors1,neighbors2\n";
  for (int a = 1; a <= 5; ++a) {
    for (int b = a + 1; b <= 5; ++b)
      text += fmt::format("{},{},{:d},{:d},{},{}\n", a, b, b == a + 1, b == 5, a % 2, b % 2);
  }
  expect_error(
      text,
      "`source: 1, target: 2, tie: 3` if each row is one edge, between 'hh1' and 'hh2', "
      "and if a row is no edge where column 3 ('lends1') is 0, no or empty: 5 nodes, 4 edges");
}

TEST(Question, DropsAnswersThatFail) {
  const std::string ragged = rows_of(8, [](int j) {
    return fmt::format("{} {} {}{}", j, 1 + j % 8, 1 + (j + 2) % 8,
                       j % 4 == 0 ? ""
                       : j == 5   ? " 1 2 3 4 7"
                                  : " 8");
  });
  try {
    parse(ragged);
    ADD_FAILURE();
  } catch (const InputError& error) {
    const std::vector<FileOptions> answers = answers_in(error.what(), {});
    EXPECT_EQ(answers.at(0).format, FileFormat::adjacency_list) << error.what();
    for (const FileOptions& answer : answers) EXPECT_NE(answer.format, FileFormat::matrix);
  }
  expect_error("y,z\na,b\nb,c\n", "With header: true, it fails: f: `weighted` is true",
               {.weighted = true});
}

TEST(Totals, WithAnEmptyEndAreLeftOut) {
  const std::string text = "source,target,weight\na,b,2\nb,c,1\nTotal,,3\n";
  expect_graph(text, "3: 0-1=2 1-2=1", {.weighted = true}, "f:4: skipped 'Total,,3' as totals");
  expect_graph(text, "4: 0-1=2 1-2=1", {.weighted = true, .missing = "NA", .margins = false});
}

TEST(Dialects, OfGexfAndJsonAreRead) {
  const auto gexf = [](const char* version, const char* usual, const char* first,
                       const char* second) {
    return fmt::format(
        "<gexf version='{}'><graph defaultedgetype='{}'><nodes><node id='a'/><node id='b'/><node "
        "id='c'/></nodes><edges><edge source='a' target='b' type='{}'/><edge source='b' target='c' "
        "type='{}'/></edges></graph></gexf>",
        version, usual, first, second);
  };
  expect_graph(gexf("1.0", "", "dir", "dir"), "3: 0>1 1>2");
  expect_graph(gexf("1.0", "dir", "sim", "dou"), "3: 0-1 1-2");
  expect_graph(gexf("1.2", "mixed", "directed", "undirected"), "3: 0>1 1>2 2>1");
  expect_graph(gexf("1.2", "directed", "friend", "double"), "3: 0>1 1>2", {},
               "'friend' is no direction");
  const std::string json =
      R"({"nodes": [{"id": 1, "t": Infinity}, {"id": 2, "t": -Infinity}, {"id": "an Infinity"}],
          "links": [{"w": Infinity, "n1": 1, "n2": 2}]})";
  expect_question(json, "set `source` and `target`", "3: 0-1");
  expect_error(json, "the weight is 'Infinity'",
               {.weighted = true, .source = "n1", .target = "n2"});
  expect_error(json, "this link has no `n3`", {.source = "n1", .target = "n3"});
}

TEST(InitialAdopters, MayBeMarkedInWordsOrListedAlone) {
  const std::string path = "p q\nq r\nr s\n";
  for (const char* table :
       {"node,initial\np,no\nq,Yes\nr,no\ns,yes\n", "id;initial\np;F\nq;T\nr;F\ns;T\n",
        "node,initial\np,\nq,1\nr,\ns,1\n", "node initial\ns 1\nq 1\n",
        "node,q,initial\np,1,\nq,1,TRUE\nr,1,\ns,1,1.0\n"})
    EXPECT_EQ(parse(path, {}, table).network->rates.initial, (std::vector<float>{0, 1, 0, 1}))
        << table;
  EXPECT_TRUE(parse(path, {}, "node,initial\nq,1\n")
                  .rates_file.value()
                  .summary.ends_with("1 of 4 nodes, 1 initial adopter"));
  expect_error(path, "r:2: initial: expected", {}, "node,initial\np,maybe\n");
  expect_error(path, "no row for the node 'q'", {}, "node,q,initial\np,1,1\n");
  expect_error(path, "no row for a node", {}, "node,initial\n");
}

TEST(Weight, ThatIsWrongIsNamedInItsError) {
  for (const char* text : {"from,to,calls\n1,2,3\n2,3,4\n", "1 2 3\n2 3 4\n", "1 2 {'calls': 3}\n",
                           "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]"}) {
    expect_error(text, "`weight` is 'cals'", {.weighted = true, .weight = "cals"});
  }
}

}  // namespace
}  // namespace bassir
