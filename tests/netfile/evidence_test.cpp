#include <fmt/format.h>

#include <array>
#include <random>

#include "netfile/cases.hpp"

namespace bassir {
namespace {

// A triangle with a tail, and a path, in the order of their labels.
constexpr const char* kite = "4: 0-1 0-2 1-2 2-3";
constexpr const char* chain = "4: 0-1 1-2 2-3";

TEST(Question, ShowsTheRowsAndTheOptionsToPaste) {
  expect_error("# remark\ny,z\na,b\n\nb,\x1B\n",
               "f:2: 'y,z' may be a header or an edge; set `header` to true or false\n"
               "  The first rows:\n     2 | y,z\n     3 | a,b\n     5 | b,\\x1b\n"
               "  Add one of these to the network's options:\n"
               "    `header: true` if it names the columns: 3 nodes, 2 edges\n"
               "    `header: false` if it names nodes: 5 nodes, 3 edges\n"
               "  Or describe the table yourself, with `skip`, `header`, `source` and `target`.");
}

TEST(Ends, OfATreeListedByParentsComeFirst) {
  std::string tree = "40:";
  std::array<std::string, 3> files;
  for (int node = 1; node < 40; ++node) {
    tree += fmt::format(" {}-{}", node / 3, node);
    files[0] += fmt::format("{} {} 1\n", node / 3, node);
    files[1] += fmt::format("{} {} 0.5 {}\n", node, node / 3, node);
    files[2] +=
        fmt::format("{} {} {} {}\n", node / 3, node, 1 + node % 4, 1200000000 + node * 7919 % 1000);
  }
  expect_graph(files[0], tree);
  expect_graph(files[1], tree);
  expect_graph(files[2], tree, {}, "values, which are not used");
}

TEST(Ends, AreFoundOnEvidence) {
  expect_all({"1500000000 5 6\n1500000020 6 7\n1500000020 7 5\n1500000060 7 8\n",
              "40\t5\t6\tA\tA\n40\t6\t7\tA\tB\n60\t5\t7\tA\tB\n120\t7\t8\tB\tB\n",
              "onset,terminus,tail,head\n0,3,1,2\n1,3,2,3\n3,4,3,1\n3,5,3,4\n",
              "# t i j\n1 1 2\n1 2 3\n2 3 1\n3 3 4\n", "0,a,b\n1,b,c\n2,c,a\n3,c,d\n",
              "0,5,6\n1,6,7\n2,7,5\n3,7,8\n", "year,x,y\n2001,5,6\n2001,6,7\n2002,7,5\n2002,7,8\n",
              "id,node1,node2\n9,1,2\n5,2,3\n7,3,1\n8,3,4\n",
              "0.5 2020-01-01 a b\n1.5 2020-01-01 b c\n2.5 2020-01-02 c a\n3.5 2020-01-05 c d\n"},
             kite);
  expect_graph("x,y,z,name1,name2\n1,2,5,d,c\n2,3,5,c,b\n3,1,5,b,d\n3,4,5,b,a\n", kite);
  expect_graph("a -> b\nb -> c\nc -> a\n", "3: 0>1 2>0 1>2");
}

TEST(Ends, ComeFirstInAnOrdinaryList) {
  const FileOptions weighted = {.weighted = true};
  expect_graph("1 2 2\n1 3 3\n2 3 1\n3 4 4\n", "4: 0-1=2 0-2=3 1-2=1 2-3=4", weighted);
  expect_graph("1 2 3\n2 3 4\n3 4 5\n4 5 6\n", "5: 0-1 1-2 2-3 3-4", {}, "which fit too");
  expect_graph("0 1 3 100\n0 2 1 101\n0 3 2 102\n", "4: 0-1=3 0-2=1 0-3=2", weighted);
  expect_graph("a b 46 100\na c 59 101\na d 35 102\n", "4: 0-1=46 0-2=59 0-3=35", weighted);
  expect_graph("u1 m1 5\nu2 m1 3\nu2 m2 4\n", "4: 0-2=5 0-3=3 1-3=4", weighted);
  expect_graph("10 20 1\n10 30 2\n60 70 3\n70 80 1\n", "6: 0-1=1 0-2=2 3-4=3 4-5=1", weighted);
  expect_graph("0 1 1\n1 2 2\n2 3 3\n3 4 4\n4 0 5\n", "5: 0-1 1-2 2-3 0-4 3-4", {}, "not used");
  expect_graph("1.1 1.2 3\n1.2 2.1 4\n", "3: 0-1=3 1-2=4", weighted, "looks like a weight");
}

TEST(Ends, AreAskedForWithoutEvidence) {
  const std::string ends = "set `source` and `target`";
  expect_question("1,1,2\n1,2,3\n2,3,1\n3,3,4\n", ends, kite);
  expect_question("1,1,2,9\n1,2,3,17\n2,1,3,12\n2,3,4,30\n3,3,4,11\n4,1,2,15\n4,2,3,8\n", ends,
                  kite, {}, 1);
  expect_error("start,end,a,b\n0,5,1,2\n1,7,2,3\n2,4,3,4\n2,9,1,4\n", ends);
  expect_error("from,to,x,y\n1/1/20,2/1/20,a,b\n1/1/20,3/1/20,b,c\n", ends);
  expect_error("from,to,x,y\n3,9,a,b\n4,12,b,c\n7,8,c,a\n9,15,c,d\n11,13,a,d\n", ends);
  expect_error("ann bob cy\nbob cy di\nann di bob\n", ends);
  expect_error("id;x;friend1\n1;4;2\n2;6;3\n3;5;4\n4;6;5\n5;3;6\n6;4;\n", ends);
  expect_error("id,name,x\n1,Ann,30\n2,Bob,31\n3,Cy,29\n", ends);
  expect_question("0.5 a b 2\n1.5 b c 3\n", "set `weight`", "3: 0-1=2 1-2=3", {.weighted = true},
                  1);
}

TEST(Ends, FollowTheClockInAShortListOfContacts) {
  expect_graph("140 15 31 MED ADM\n160 15 22 MED MED\n500 15 16 MED MED\n560 16 22 MED MED\n",
               "4: 0-1 0-2 1-2 0-3");
  expect_graph("20 5 6 2\n40 6 7 300\n60 5 7 200\n", "3: 0-1=2 0-2=200 1-2=300",
               {.weighted = true, .weight = "4"});
}

// The ends of these share no label, while a start and an end share many.
TEST(Ends, AreNotTheStartAndEndOfASpell) {
  for (const int unit : {1, 20}) {
    std::mt19937 random(unit);
    std::array<std::string, 2> plain;
    std::array<std::string, 2> timed;
    for (int i = 1, start = 0; i <= 200; ++i) {
      start += static_cast<int>(random() % 3);
      const std::string spell =
          fmt::format("{} {} ", unit * start, unit * (start + 1 + random() % 9));
      // In steps, since compilers evaluate arguments in different orders.
      const auto film = random() % 70;
      const std::array edges = {fmt::format("0 {}\n", i),
                                fmt::format("u{} m{}\n", random() % 50, film)};
      for (std::size_t k = 0; k < edges.size(); ++k) {
        plain[k] += edges[k];
        timed[k] += spell + edges[k];
      }
    }
    for (std::size_t k = 0; k < plain.size(); ++k) {
      try {
        EXPECT_EQ(drawn(parse(timed[k]).network->graph), drawn(parse(plain[k]).network->graph));
      } catch (const InputError& question) {
        EXPECT_NE(std::string(question.what()).find("`source: 3, target: 4`"), std::string::npos);
      }
    }
  }
}

// Only a thin sample of such a file is looked at.
TEST(Ends, AreFoundInALargeFile) {
  std::mt19937 random(1);
  std::string plain;
  std::string usual;
  std::string timed;
  for (int i = 0; i < 200'000; ++i) {
    const std::string edge = fmt::format("{} {}", i / 2, (i / 2 + 1 + random() % 99'999) % 100'000);
    plain += edge + "\n";
    usual += fmt::format("{} {} {}\n", edge, 1 + random() % 100, i);
    timed += fmt::format("{} {}\n", 20 * (i / 100), edge);
  }
  const std::string right = parse(plain).network->fingerprint;
  EXPECT_EQ(parse(usual).network->fingerprint, right);
  EXPECT_EQ(parse(timed).network->fingerprint, right);
}

TEST(FirstRow, IsAHeaderOrCountsOnlyOnEvidence) {
  const std::string words = "y,z\na,b\nb,c\nc,a\nc,d\n";
  expect_question(words, "set `header`", kite);
  expect_question(words, "set `header`", "6: 0-1 0-2 1-2 2-3 4-5", {}, 1);
  expect_graph("0,1\n1,2\n2,3\n3,1\n3,4\n", "5: 0-1 1-2 1-3 2-3 3-4", {}, "set `header: true`");
  expect_all({"4 4\n0 1\n1 2\n2 0\n2 3\n", "4.0 4.0\n0.0 1.0\n1.0 2.0\n2.0 0.0\n2.0 3.0\n",
              "4 4 4\n2 1\n3 1\n3 2\n4 3\n", "4,4\na,b\nb,c\nc,a\nc,d\n",
              "4 4\n5 6\n6 5\n6 7\n7 6\n5 7\n7 5\n7 8\n8 7\n"},
             kite);
  expect_graph("6 6 3\n2 1 0.5\n4 2 3\n4 3 1\n", "6: 0-1=0.5 1-3=3 2-3=1", {.weighted = true});
  const std::string either = "4 3\n0 1\n1 2\n2 3\n";
  expect_question(either, "may count the nodes and edges", chain);
  expect_question(either, "may count the nodes and edges", "5: 0-1 1-2 2-3 3-4", {}, 1);
  expect_question("2 3 3\n1 1\n2 2\n2 3\n", "may count", "5: 0-2 1-3 1-4");
  expect_error("id,friend1,friend2\n", "a header but no edges");
  expect_error("4 9\n11 12\n12 13\n13 11\n13 14\n", "may count");
}

TEST(Rules, AreNoEdges) {
  expect_all(
      {"| from | to |\n|:---|---:|\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 4 |\n",
       "from to\n---- ----\n1 2\n2 3\n3 4\n", " from | to\n------+---\n1 | 2\n2 | 3\n3 | 4\n"},
      chain);
}

TEST(RowsOfTotalsOrTypes, AreAskedAbout) {
  expect_question("from,to,calls\na,b,1\nb,c,2\nc,d,3\nTotal,Total,6\n", "f:5: the row of 'Total'",
                  chain);
  const std::string sum = "from,to\na,b\nb,c\nc,d\nSum,3\n";
  expect_question(sum, "may hold totals", chain);
  expect_question(sum, "may hold totals", "6: 1-2 2-3 3-4 0-5", {}, 1);
  expect_question("from,to\nint,int\n1,2\n2,3\n3,4\n", "f:2: the row of 'int'", chain);
  expect_graph("from,to\nBP,Total\nEni,Shell\nTotal,Eni\n", "4: 1-2 0-3 1-3");
}

TEST(SecondTable, IsNotReadAsMoreEdges) {
  std::string nodes = "id,town\n";
  for (int j = 1; j <= 30; ++j) nodes += fmt::format("{0},n{0}\n", j);
  for (const char* header : {"source,target", "\nfrom,to"})
    expect_question(nodes + header + "\n1,2\n2,3\n3,4\n", "a second table", chain);
}

TEST(TableOfNodes, IsNoNetwork) {
  for (const char* text :
       {"Id,Label\n1,Ann\n2,Bob\n", "id,group\n1,1\n2,1\n3,2\n", "id,x,y\n1,0.5,0.1\n2,0.2,0.7\n"})
    expect_error(text, "a table of nodes");
}

TEST(Matrix, MayFollowItsSize) {
  for (const std::string size : {"5", "5 5"}) {
    expect_graph(size + "\n0 1 0 0 0\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1\n0 0 0 1 0\n",
                 "5: 0-1 1-2 2-3 3-4", {}, "as a title");
  }
}

TEST(Surveys, AreReadFromTheirNumberedColumns) {
  expect_all({"id,pal1,pal2,pal3\n1,2,3,\n2,3,,\n3,4,,\n4,,,\n",
              "ego alter1 alter2\n1 2 3\n2 3 NA\n3 4 NA\n4 NA NA\n",
              "Name;Age;Q 1;Q 2\nA a;2;B b;C c\nB b;3;C c;\nC c;1;D d;\nD d;2;;\n",
              ",id,n1,n2\n0,1,2.0,3.0\n1,2,3.0,\n2,3,4.0,\n3,4,,\n", "1: 2 3\n2: 3\n3: 4\n",
              "# GMT Mon Mar  2 09:30:00 2020\n1 2 3\n2 3\n3 4\n4\n"},
             kite);
  expect_graph("(0, 0) (0, 1) (1, 0)\n(0, 1) (1, 0)\n(1, 0) (1, 1)\n(1, 1)\n", kite,
               {.format = FileFormat::adjacency_list});
  expect_graph("who,best,next\n1,2,3\n2,3,NA\n3,4,\n", kite, {.format = FileFormat::adjacency_list},
               "f:4: '4' is named but has no row");
  expect_graph("x,a,b,c,d\n9,1,2,7,3\n9,2,3,7,\n9,3,4,7,\n9,4,,7,\n", kite,
               {.format = FileFormat::adjacency_list, .source = "a", .target = "b,5-5"});
  expect_graph("NA US\nUS NA CA\n", "3: 0-2 1-2",
               {.format = FileFormat::adjacency_list, .directed = false},
               "looks like a missing value");
}

TEST(Surveys, AreAskedAboutInDoubt) {
  expect_question("1 2 3\n2 3\n3 4\n4\n", "adjacency-list", kite);
  expect_question("1,2,3\n2,3,\n3,4,\n4,3,\n", "adjacency-list", kite);
  expect_question("who,best,next\na,b,c\nb,c,a\nc,d,a\nd,c,\n", "adjacency-list", kite,
                  {.header = true});
  expect_question("who,whom\n1,2;3\n2,3\n3,4\n4,3\n", "seem to list several nodes", kite);
  expect_question("id,pal1,pal2,pal3\n1,2,3,0\n2,3,0,0\n3,4,0,0\n4,0,0,0\n",
                  "f:2: '0' may be a node", kite);
  expect_question("id,pal1,pal2\n1,2,3\n2,3,none\n3,4,none\n4,3,none\n", "stand for nobody", kite);
  expect_error("id,pal1,pal2,pal3\n1,2,3,\n2,3,,\n3,1,2,\nSum,6,5,\n",
               "f:5: 'Sum' stands among respondents");
  const std::string two = "id,advice1,advice2,friend1,friend2\n1,2,3,2,\n2,3,,3,\n3,4,,4,\n4,,,,\n";
  expect_question(two, "who names whom", kite);
  expect_question(two, "who names whom", chain, {}, 1);
}

TEST(Nobody, AtOneEndLeavesALoneNode) {
  expect_graph("ego,alter\n1,2\n2,3\n4,NA\n", "4: 0-1 1-2", {}, "f:4: an end of '4,NA' is missing");
  expect_question("ego,alter\na,b\nb,c\nd,NA\n", "f:4: 'NA' may be a node", "4: 0-1 1-2");
  expect_question("ego,alter\na,b\nb,c\nd,NA\n", "f:4: 'NA' may be a node", "5: 0-1 1-2 3-4", {},
                  1);
  expect_question("ego,alter\n1,2\n2,3\n4,\n", "f:4: expected two nodes", "4: 0-1 1-2", {}, 1);
  expect_graph("US CA\nCA NA\n", "3: 0-1 0-2", {}, "looks like a missing value");
}

TEST(Nobody, MayHaveACodeInAListOfEdges) {
  for (const char* code : {"0", "99", "-9", "none"}) {
    expect_question(
        fmt::format("ego,alter\n1,2\n1,3\n2,3\n2,{0}\n2,{0}\n3,4\n4,{0}\n4,{0}\n", code),
        "stand for nobody", kite);
  }
  expect_question("1 2\n1 -1\n2 3\n3 4\n4 -2\n", "stand for nobody", chain);
  expect_question("1 2\n2 3\n3 4\n-1 -1\n", "stand for nobody", chain);
  expect_graph("1 0\n2 0\n2 1\n3 2\n", kite);
  expect_graph("-1 -2\n-2 -3\n-3 -4\n", chain);
}

TEST(Surveys, MayListThoseNamedByRank) {
  std::string rows;
  for (int i = 0; i < 6; ++i)
    rows +=
        fmt::format("{0},1,{1}\n{0},2,{2}\n{0},3,99\n", 1 + i, 1 + (i + 1) % 6, 1 + (i + 5) % 6);
  for (const std::string header : {"", "who,rank,whom\n"}) {
    expect_error(header + rows, "set `");
    expect_graph(header + rows, "6: 0-1 1-2 2-3 3-4 0-5 4-5",
                 {.source = "1", .target = "3", .missing = "99"});
  }
}

TEST(Surveys, MayHaveTheirQuestionsInASecondHeader) {
  expect_graph("id,Q1_1,Q1_2\nYou,Friend - 1,Friend - 2\na,b,c\nb,c,\nc,d,\nd,,\n", kite, {},
               "as a title");
}

TEST(Surveys, AreNotListsThatNumberTheirEdges) {
  expect_graph("n,user1,user2\n1,0,2\n2,1,3\n3,2,4\n4,3,1\n5,0,4\n", "5: 0-2 1-3 0-4 2-4",
               {.directed = false});
}

TEST(Surveys, MayRepeatTheNameOfAnEnd) {
  for (const std::string header :
       {"from,to,to\n", "ego,alter,alter.1\n", "ego,alter,alter2\n", "id,friend_a,friend_b\n"})
    expect_graph(header + "1,2,3\n2,3,\n3,4,\n4,,\n", kite);
}

TEST(AllPairs, AreNotTakenForTheCompleteGraph) {
  for (const char* text : {"i,j,x\n1,2,1\n1,3,0\n1,4,0\n2,3,1\n2,4,0\n3,4,1\n",
                           "1 2 3\n1 3 0\n1 4 0\n2 3 9\n2 4 0\n3 4 7\n",
                           "from,to,x\na,b,yes\na,c,no\na,d,\nb,c,yes\nb,d,NA\nc,d,yes\n",
                           "from,to,is_friend\n1,2,1\n2,3,1\n3,4,1\n1,4,0\n"}) {
    expect_question(text, "set `tie`", chain);
  }
  const std::string triangle = "a b 1\na c 0\nb c 1\n";
  expect_graph(triangle, "3: 0-1 1-2", {.weighted = true});
  expect_question(triangle, "set `tie`", "3: 0-1 0-2 1-2", {}, 1);
  expect_error(triangle + "d e 0\nd f 0\ne f 1\n", "set `tie`");
}

TEST(AllPairs, MayHaveCodesOfTheirOwn) {
  const auto table = [](const char* tied, const char* untied) {
    std::string text = "from,to,answer\n";
    for (int a = 1; a <= 5; ++a) {
      for (int b = a + 1; b <= 5; ++b)
        text += fmt::format("{},{},{}\n", a, b, b == a + 1 ? tied : untied);
    }
    return text;
  };
  const std::string path = "5: 0-1 1-2 2-3 3-4";
  expect_question(table("1", "2"), "set `tie`", path, {}, 1);
  expect_question(table("friend", "stranger"), "set `tie`", path, {}, 1);
  EXPECT_EQ(parse(table("1", "2"), {.weighted = true}).network->graph.edges.size(), 10U);
  expect_question("0 1 2 2 2\n1 0 1 2 2\n2 1 0 1 2\n2 2 1 0 1\n2 2 2 1 0\n", "set `missing`", path,
                  {}, 1);
  const std::string no_header = table("1", "2").substr(sizeof "from,to,answer");
  EXPECT_EQ(parse(no_header).network->graph.edges.size(), 10U);
  expect_error(table("1", "2"), "`no_tie` needs", {.no_tie = "2"});
  expect_error(table("1", "2"), "no row has '3'", {.tie = "3", .no_tie = "3"});
}

TEST(Margins, OfAMatrixAreNoNodes) {
  const char* const star = "3: 0-1 0-2";
  expect_all({",a,b,c,Total\na,0,1,1,2\nb,1,0,0,1\nc,1,0,0,1\nTotal,2,1,1,\n",
              ",a,b,c,n\na,0,1,1,2\nb,1,0,0,1\nc,1,0,0,1\nn,2,1,1,4\n",
              "id,1,2,3\n1,0,1,1\n2,1,0,0\n3,1,0,0\nSum,2,1,1\n",
              "0,1,1,2\n1,0,0,1\n1,0,0,1\n2,1,1,4\n", "a,b,c,Total\n0,1,1,2\n1,0,0,1\n1,0,0,1\n"},
             star, {}, "as totals");
  expect_graph("who,a,b,c,notes\na,0,1,1,\nb,1,0,0,moved\nc,1,0,0,\n", star, {},
               "skipped column 5 ('notes') as remarks");
  expect_graph("Who,A,B,C,Notes\na,0,1,1,x\nb,1,0,0,x\nc,1,0,0,x\n", star, {}, "as remarks");
  expect_graph("a,0,2,3,4\nb,2,0,5,0\nc,3,5,0,0\nd,4,0,0,0\n", "4: 0-1=2 0-2=3 1-2=5 0-3=4",
               {.weighted = true});
  expect_graph("a,c,b,who\n0,1,1,a\n1,0,0,b\n1,0,0,c\n", star);
  expect_graph("0,1,0,0,a\n1,0,1,0,b\n0,1,0,1,c\n0,0,1,0,d\n", chain);
  expect_question("who,age,a,b,c\na,30,0,1,1\nb,31,1,0,0\nc,29,1,0,0\n",
                  "the column 'age' has no row", star, {}, 1);
  expect_question(",a,b,Total\na,0,1,1\nb,1,0,0\nTotal,1,0,0\n", "does not hold the sums", star, {},
                  1);
}

TEST(Matrix, KeepsThoseWhoDidNotAnswer) {
  const FileOptions directed = {.directed = true};
  const char* const arcs = "3: 0>1 2>0 2>1";
  expect_graph(",a,b,c\na,0,1,0\nc,1,1,0\n", arcs, directed,
               "the column 'b' has no row of its own");
  expect_graph(",a,b,c\na,0,1,0\nb,NA,NA,NA\nc,1,1,0\n", arcs, directed,
               "f:3: a row or column that is NA throughout");
  expect_question(",a,c,b\na,0,0,1\nc,1,0,1\n", "set `bipartite` or `margins`", arcs, directed);
  expect_question(",a,b,c\na,0,1,NA\nb,0,0,0\nc,1,1,0\n", "f:2: column 4 is 'NA'", arcs, directed);
  expect_question(",a,b,c\na,0,1,0\nb,9,9,9\nc,1,1,0\n", "f:3: this row is 9 throughout", arcs,
                  directed);
}

TEST(EdgeList, MayLieOnItsSide) {
  expect_graph("source,1,2,3,3\ntarget,2,3,1,4\n", kite);
  expect_question("a b c c\nb c a d\n", "set `transpose`", kite);
  expect_question("1,2,3,3,4\n2,3,1,4,4\n.5,1,1,1,1\n", "set `transpose`",
                  "4: 0-1=0.5 0-2=1 1-2=1 2-3=1", {.weighted = true});
}

TEST(Direction, IsTakenFromPlainStatementsOnly) {
  expect_all({"# Directed, weighted\n1 2\n2 3\n", "% This is a directed network\n1 2\n2 3\n",
              "# directed=True\n1 2\n2 3\n", "Source;Target;Typ\na;b;Gerichtet\nb;c;Gerichtet\n",
              "from,to,directed\na,b,TRUE\nb,c,1\n", "# directed\n0 1 0\n0 0 1\n0 0 0\n"},
             "3: 0>1 1>2");
  expect_all({"# directed: false\n1 2\n2 3\n", "# Films directed by one person\n1 2\n2 3\n",
              "Source,Target,Type\na,b,Non orienté\nb,c,Non orienté\n",
              "Source,Target,Type\na,b,kin\nb,c,kin\n"},
             "3: 0-1 1-2");
  for (const char* text : {"# The calls, which we keep directed here\n1 2\n2 3\n",
                           "Source,Target,Type\na,b,Yönlü\nb,c,Yönlü\n"}) {
    expect_question(text, "speaks of direction", "3: 0>1 1>2");
  }
}

}  // namespace
}  // namespace bassir
