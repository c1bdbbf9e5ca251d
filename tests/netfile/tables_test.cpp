#include "netfile/cases.hpp"

namespace bassir {
namespace {

// A triangle with a tail: a-b, b-c, c-a, c-d. Its weights are 0.5, 2, 3 and 4.
constexpr const char* paw = "4: 0-1 0-2 1-2 2-3";
constexpr const char* directed_paw = "4: 0>1 2>0 1>2 2>3";
constexpr const char* weighted_paw = "4: 0-1=0.5 0-2=3 1-2=2 2-3=4";

TEST(EdgeList, TakesAnySeparatorAndIds) {
  expect_all(
      {"1 2\n2 3\n3 1\n3 4", "0\t1\n1\t2\n2 0\n2\t3\n", " 9 , 10\n10 , 11\n\n11 , 9\n11 , 12\n",
       "a;b;\nb;c;\n;;\nc;a;\nc;d;\n", "a|b\nb|c\nc|a\nc|d\n", "n9 n10\nn10 n11\nn11 n9\nn11 n12\n",
       "1 2.0\n2 1e+05\n100000 1.000e+00\n100000 100001\n", "A a,B b\nB b,C c\nC c,A a\nC c,D d\n",
       "A, a\tB, b\nB, b\tC, c\nC, c\tA, a\nC, c\tD, d\n",
       "a,'b'\nb,\"c\"\nc,a\nc,\"d, \"\"Jr\"\"\"\n",
       "\"a, a\" \"b, b\"\n\"b, b\" \"c, c\"\n\"c, c\" \"a, a\"\n\"c, c\" \"d \\\"D\\\"\"\n",
       "(0, 0) (0, 1) {}\n(0, 1) (1, 0) {}\n(1, 0) (0, 0) {}\n(1, 0) (1, 1) {}\n",
       "#a,#b\n#b,#c\n# a comment\n#c,#a\n#c,#d\n", "% x\n1 2 # one\n// y\n2 3\n3 1\n#4 5\n3 4\n",
       "1,2 # one\n2,3\n3,1\n3,4\n", ",,1,2\n,,2,3\n,,3,1\n,,3,4\n", "a,,b\nb,,c\nc,,a\nc,,d\n"},
      paw);
  expect_graph(fmt::format("7 80\n80 {0}0\n{0}0 7\n{0}0 {0}1\n", "9876543210987654321"), paw);
}

TEST(EdgeList, NeverTakesAHeaderForAnEdge) {
  expect_all(
      {"Source,Target\na,b\nb,c\nc,a\nc,d\n", "TO;FROM\nb;a\nc;b\na;c\nd;c\n",
       "u v\n1 2\n2 3\n3 1\n3 4\n", "# target, source\n2,1\n3,2\n1,3\n4,3\n",
       "node1,node2\na,b\nb,c\nc,a\nc,d\n", "who,whom,year\na,b,1\nb,c,2\nc,a,3\nc,d,4\n",
       "0,1\na,b\nb,c\nc,a\nc,d\n", ",0,1\n0,1,2\n1,2,3\n2,3,1\n3,3,4\n",
       ",x,y\n0,a,b\n1,b,c\n5,c,a\n9,c,d\n",
       "\"V1\" \"V2\"\n\"1\" 1 2\n\"2\" 2 3\n\"3\" 3 1\n\"4\" 3 4\n",
       "from to\n1 1 2\n2 2 3\n3 3 1\n4 3 4\n",
       "Id,Note,source_id,target_id\n1,\"two\nlines\",a,b\n2,,b,c\n3,,c,a\n4,x,c,d\n",
       "sep=;\nfrom;to\n1;2\n2;3\nfrom;to\n3;1\n3;4\n", "a,b\nb,c\nsource,target\nc,a\nc,d\n",
       "node1 node2\nnode2 node3\nnode3 node1\nnode3 node4\n"},
      directed_paw, {.directed = true});
}

TEST(EdgeList, SaysWhichTitleItSkipped) {
  expect_all(
      {"Our survey, 2020\n\nsource,target\na,b\nb,c\nc,a\nc,d\n",
       "Friends,,\n,,\na,b,\nb,c,\nc,a,\nc,d,\n", "Calls from Ann to Ben\n1 2\n2 3\n3 1\n3 4\n",
       "Wave 2\nu v\n1 2\n2 3\n3 1\n3 4\n", "4\n1 2\n2 3\n3 1\n3 4\n"},
      paw, {}, "f:1: skipped");
  expect_graph("9 9 9\n1 2\n2 3\n3 1\n3 4\n", paw, {.skip = 1});
}

TEST(EdgeList, RefusesRowsThatItWouldMisread) {
  expect_error("a b\nb c\nMary Ann c\nc d\n", "f:3: 'Mary Ann c' has 3 columns");
  expect_error("from,to\na,b\nLee, Ann,b\nb,c\n",
               "f:3: 'Lee, Ann,b' has 3 columns, but the header has 2");
  expect_error("from,to,weight\n1,2,0,5\n2,3,1,5\n", "f:2:", {.weighted = true});
  expect_error("A a B b {}\nB b C c {}\n", "more than two names");
  expect_error("1,2\n2,3\n3,\n3,4\n", "f:3: expected two nodes");
  expect_error(",2\n2,3\n3,1\n3,4\n", "f:1: expected two nodes");
  expect_error("a,b\nb,c\nc,a\n\"c,d\nd,a\n", "f:4: a quote is not closed");
  expect_error("from,to\na,b\n\"b,c\nc\",a\n", "f:3: the id 'b,c\\x0ac' runs over a line end");
  expect_error("(1, 2)\n(2, 3)\n", "without brackets");
  expect_error("# nothing\n", "empty but for comments");
  expect_error("source,target\n", "no edges");
  expect_error("1 1\n", "expected at least 2");
  expect_error("from,to\n1,2\n", "did you mean 'from'", {.source = "form", .target = "to"});
}

TEST(EdgeList, WarnsOfTypos) {
  std::string ring;
  for (int j = 0; j < 2000; ++j) ring += fmt::format("{} {}\n", j, (j + 1) % 2000);
  EXPECT_TRUE(parse(ring).warnings.empty());
  for (const char* typo : {"1O5", "-5", "1234567", "007", "#N/A"}) {
    const auto warnings = parse(fmt::format("{}{} 3\n1 5\n", ring, typo)).warnings;
    ASSERT_EQ(warnings.size(), 1) << typo;
    EXPECT_TRUE(warnings[0].starts_with("f:2001: ") && warnings[0].find(typo) != std::string::npos);
  }
  expect_graph("Zoë b\nb zoe\u0308\n", "3: 0-1 0-2", {}, "differs from 'Zoë' of line 1");
  expect_graph("a b\nNA b\n", "3: 0-1 1-2", {}, "f:2: the id 'NA' looks like a missing value");
  expect_graph("1,2\n2,1.23457E+11\n", "3: 0-1 1-2", {}, "rounded by a spreadsheet");
}

TEST(Direction, ComesFromTheOptionThenTheFile) {
  const std::string edges = "1 2\n2 3\n3 1\n3 4\n";
  expect_graph("# Directed graph: x\n" + edges, directed_paw);
  expect_graph("% asym unweighted\n" + edges, directed_paw);
  expect_graph("% asym unweighted\n" + edges, "4: 1>0 0>2 2>1 3>2", {.reverse = true});
  expect_graph("% asym unweighted\n" + edges, paw, {.directed = false});
  expect_graph("# Directed graph: x\n" + edges + "2 1\n3 2\n1 3\n4 3\n", paw);
  expect_graph(edges + "2 1\n", paw, {}, "set `directed`");
  expect_graph(edges, paw, {.reverse = true}, "no effect");
  expect_graph("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "3: 0>1 1>2 2>1");
}

TEST(Konect, DeclaresNodesAndTwoSets) {
  expect_graph("% sym unweighted\n% 2 5 5\n1 2\n2 4\n", "5: 0-1 1-3");
  expect_graph("% bip unweighted\n% 2 2 2\n1 1\n2 1\n", "4: 0-2 1-2");
  expect_graph("% sym unweighted\n% 3 3 3\n1 2\n2 3\n", "3: 0-1 1-2", {}, "is it complete?");
}

TEST(Weights, AreFoundInAnyColumnAndSpelling) {
  expect_all(
      {"1 2 .5\n2 3 2\n3 1 3\n3 4 4\n", "% sym posweighted\n1 2 .5 9\n2 3 2 9\n3 1 3 9\n3 4 4 9\n",
       "a;b;0,5\nb;c;2\nc;a;3\nc;d;4,0\n", "a b 0,5\nb c 2,0\nc a 3,0\nc d 4,0\n",
       "Source,Target,Id,Weight\na,b,7,50%\nb,c,8,2\nc,a,9,3\nc,d,6,4\n",
       "from,to\n1,2,0.5\n2,3,2\n3,1,3\n4,3,4\n",
       "1 2 .5\n2 1 .5\n2 3 2\n3 2 2\n3 1 3\n1 3 3\n3 4 4\n4 3 4\n1 4 0\n"},
      weighted_paw, {.weighted = true});
  expect_graph(
      "a b {'x': 1, 'weight': 0.5}\nb c {'weight': 2}\nc a {'weight': np.int64(3)}\nc d "
      "{'weight': 4}\n",
      weighted_paw, {.weighted = true});
  expect_graph("a b {'weight': 2}\nb c {}\n", "3: 0-1=2 1-2=1", {.weighted = true},
               "f:2: this edge has no weight");
  expect_graph("from,to,km,h\na,b,1,2\nb,c,3,4\n", "3: 0-1=2 1-2=4",
               {.weighted = true, .weight = "H"});
  expect_graph("a b 2\nb c 2\n", "3: 0-1 1-2", {.weighted = true});
  expect_graph("a b 2\nb c 3\n", "3: 0-1 1-2", {}, "`weighted: true`");
  expect_graph("a b 1\nb c 0\n", "3: 0-1 1-2", {}, "f:2: an edge with a value of zero");
}

TEST(Weights, OfRepeatsFollowTheRule) {
  const std::string repeats = "a b 1\nb c 1\na b 2\n";
  expect_error(repeats, "weighs 2 here and 1 on line 1; set `repeats`", {.weighted = true});
  expect_error("a b 1\nb a 2\n", "`directed: true`", {.weighted = true});
  const FileOptions sum = {.weighted = true, .repeats = Repeats::sum};
  expect_graph(repeats, "3: 0-1=3 1-2=1", sum);
  expect_graph(repeats, "3: 0-1=2 1-2=1", {.weighted = true, .repeats = Repeats::max});
  expect_graph(repeats + "b a 3\nc b 1\n", "3: 0-1=3 1-2=1", sum);
  expect_graph("a b\nb c\na b\n", "3: 0-1=2 1-2=1", sum);
}

TEST(Weights, ThatAreWrongAreRefusedWithTheirLine) {
  for (const char* weight : {"-1", "nan", "2x", "", "1e-16", "1e16"}) {
    expect_error(fmt::format("from,to,weight\na,b,1\nb,c,{}\n", weight), "f:3: the weight",
                 {.weighted = true});
  }
  expect_error("a b\nb c\n", "no edge has a weight", {.weighted = true});
  expect_error("a b 1\nb c 2\n", "needs `weighted: true`", {.weight = "3"});
  expect_error("a;b;0,5\nb;c;1.5\n", "one decimal mark", {.weighted = true});
  const std::string thousand = "a;b;1,250\nb;c;2\n";
  expect_error(thousand, "set `decimal`", {.weighted = true});
  expect_graph(thousand, "3: 0-1=1.25 1-2=2", {.weighted = true, .decimal = Decimal::comma});
  expect_graph(thousand, "3: 0-1=1250 1-2=2", {.weighted = true, .decimal = Decimal::point});
}

TEST(Matrix, IsReadWithOrWithoutLabels) {
  expect_all({"0,1,0,0\n0,0,1,0\n1,0,0,1\n0,0,0,0\n", "0 1 0 0\n0 1 1 0\n1 0 0 1.0e+00\n0 0 0 0\n",
              ",a,b,c,d\na,0,1,0,0\nb,0,0,1,0\nc,1,0,0,1\nd,0,0,0,0\n",
              "id;d;c;b;a\na;;;1;\nb;;1;;\nc;1;;;1\nd;;;;\n",
              "V1 V2 V3 V4\n1 NA 1 0 0\n2 0 NA 1 0\n3 1 0 NA 1\n4 0 0 0 NA\n",
              "0,1,2,3\n0,1,0,0\n0,0,1,0\n1,0,0,1\n0,0,0,0\n",
              "8,0,0,1,0\n7,1,0,0,0\n9,0,1,0,1\n10,0,0,0,0\n"},
             directed_paw, {.directed = true});
  expect_graph(
      "b,a,c,d\nFALSE,FALSE,TRUE,FALSE\nTRUE,FALSE,FALSE,FALSE\nFALSE,TRUE,FALSE,"
      "TRUE\nFALSE,FALSE,FALSE,FALSE\n",
      directed_paw, {.directed = true});
  expect_graph("Ties\n\n0 .5 3 0\n.5 0 2 0\n3 2 0 4\n0 0 4 0\n", weighted_paw, {.weighted = true},
               "f:1: skipped");
  expect_graph("0,1,0\n0,0,0\n0,0,0\n", "3: 0-1", {}, "set `directed`");
}

TEST(Matrix, ThatIsNotSquareOrInDoubtIsRefused) {
  const std::string wide = "0,1,0,1\n1,0,1,0\n0,1,0,0\n";
  expect_error(wide, "3 rows and 4 columns");
  expect_graph(wide, "7: 1-3 0-4 2-4 1-5 0-6", {.bipartite = true});
  expect_error("0,1,0,1\n1,0,1\n0,1,0,0\n1,0,0,0\n", "f:2: this row of the matrix has 3 columns");
  expect_error("0,1,0,1\n1,0,l,0\n0,1,0,0\n1,0,0,0\n", "f:2: column 3 is 'l'");
  expect_error(",x,y,z\na,0,1,0\nb,1,0,1\nc,0,1,1\n", "set `bipartite`");
  expect_error("1 2 3\n2 3 1\n3 1 2\n", "set `format`");
  expect_graph("0 1 2\n1 2 3\n2 3 4\n3 4 5\n", "5: 0-1=2 1-2=3 2-3=4 3-4=5", {.weighted = true},
               "which fit too");
}

TEST(Summary, SaysWhatWasRead) {
  const std::string text = "from to\n1 2\n2 1\n1 2\n2 2\n3 2\n7 8\n9 9\n";
  EXPECT_EQ(
      parse(text, {.directed = true}).network_file.summary,
      "edge-list (space-separated, header on line 1, ends in columns 1 ('from') and 2 ('to') "
      "of 2): 6 nodes, 4 edges, directed (as `directed` says), unweighted; dropped 2 loops and "
      "1 repeat; 3 components; 3 nodes that nobody influences");
  expect_graph(text, "3: 0>1 1>0 2>1", {.directed = true, .component = Component::largest});
}

TEST(Rates, AreMatchedToNodesByLabel) {
  for (const char* table :
       {"node,p,r\nc,0.3,0\na,0.1,1\nb,0.2,2\n",
        "Rates of p\n\nR;Node;P\n1;a;0,1\n2;b;20%\n-0;c;0,3\n", ",p,r\nb,.2,2\na,.1,1\nc,.3,0\n",
        "node p r\n1 a .1 1\n2 b .2 2\n3 c .3 0\n", "# node p r\na .1 1\nb .2 2\nc .3 0\n",
        ",node,p,r,age\n0,a,.1,1,9\n1,b,.2,2,9\n2,c,.3,0,9\n"}) {
    const auto network = parse("b c\na b\n", {}, table).network;
    EXPECT_EQ(network->rates.p, (std::vector{0.1F, 0.2F, 0.3F})) << table;
    EXPECT_TRUE(network->rates.q.empty());
    EXPECT_EQ(network->rates.r, (std::vector{1.0F, 2.0F, 0.0F}));
  }
  const auto largest =
      parse("3 4\n4 5\n1 2\n", {.component = Component::largest}, "node q\n1 1\n5 5\n4 4\n3.0 3\n");
  EXPECT_EQ(largest.network->rates.q, (std::vector{3.0F, 4.0F, 5.0F}));
}

TEST(Rates, ThatAreWrongAreRefusedWithTheirLine) {
  const std::string edges = "Ann Ben\nBen Cleo\n";
  expect_error(edges, "r:3: the node 'Celo' is not in f; did you mean 'Cleo'?", {},
               "node p\nAnn 1\nCelo 1\n");
  expect_error(edges, "no row for the node 'Cleo' of f:2", {}, "node p\nAnn 1\nBen 1\n");
  expect_error(edges, "r:2: q is negative", {}, "node q\nAnn -1\n");
  expect_error(edges, "r:3: the node 'Ann' already has rates on line 2", {},
               "node q\nAnn 1\nAnn 1\n");
  expect_error(edges, "r:2: r is missing", {}, "node,p,r\nAnn,1,\n");
  expect_error(edges, "r:2: 'Ann,0,1' has 3 columns", {}, "node,p\nAnn,0,1\nBen,0,2\nCleo,0,3\n");
  expect_error(edges, "r:1: expected a header", {}, "Ann 1\nBen 1\nCleo 1\n");
  expect_error(edges, "two columns are named `r`", {}, "node r R\nAnn 1 1\n");
}

TEST(Fingerprint, TellsNetworksApart) {
  const std::string edges = "1 2 1\n2 3 2\n";
  const std::vector<LoadedNetwork> networks = {parse(edges),
                                               parse(edges + "4 4 1\n"),
                                               parse("1 2\n1 3\n"),
                                               parse(edges, {.directed = true}),
                                               parse(edges, {.weighted = true}),
                                               parse("1 2 1\n2 3 3\n", {.weighted = true}),
                                               parse(edges, {}, "node p\n1 1\n2 1\n3 1\n"),
                                               parse(edges, {}, "node q\n1 1\n2 1\n3 1\n"),
                                               parse(edges, {}, "node q\n1 1\n2 1\n3 2\n")};
  for (std::size_t i = 0; i < networks.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      EXPECT_NE(networks[i].network->fingerprint, networks[j].network->fingerprint);
  }
  // Result files hold it. The digits are those of Python's hashlib on struct.pack("<7Q4I", 3, 0, 2,
  // 0, 0, 0, 0, 0, 1, 1, 2).
  EXPECT_EQ(networks[0].network->fingerprint, "9e004a042e6d870846c15496482cb139");
}

}  // namespace
}  // namespace bassir
