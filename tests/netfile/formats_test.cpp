#include "netfile/cases.hpp"

namespace bassir {
namespace {

std::string market(const std::string& rest) { return "%%MatrixMarket matrix " + rest; }

TEST(MatrixMarket, KeepsDeclaredNodesAndSymmetry) {
  const std::string triangle = market("coordinate pattern symmetric\n% x\n4 4 2\n2 1\n3 2\n");
  expect_graph(triangle, "4: 0-1 1-2");
  expect_graph(triangle, "4: 0>1 1>0 1>2 2>1", {.directed = true});
  expect_graph(market("COORDINATE Real General\n3 3 3\n1 2 .5\n3 2 2\n1 3 0\n"), "3: 0>1=0.5 2>1=2",
               {.weighted = true});
  expect_graph(market("array integer general\n2 2\n0\n1\n0\n0\n"), "2: 1>0");
  expect_graph(market("array real symmetric\n3 3\n0\n2\n0\n0\n3\n0\n"), "3: 0-1=2 1-2=3",
               {.weighted = true});
  expect_graph(market("coordinate pattern general\n1 2 1\n1 2\n"), "3: 0-2", {.bipartite = true});
}

TEST(MatrixMarket, RefusesWhatDoesNotMatchItsSize) {
  const std::string banner = market("coordinate pattern general\n");
  expect_error(banner + "3 3 2\n1 2\n", "cut short");
  expect_error(banner + "3 3 1\n1 2\n2 3\n", "f:4: more entries");
  expect_error(banner + "3 3 1\n0 2\n", "f:3: the index is '0'; expected 1 to 3");
  expect_error(banner + "3 4 1\n1 2\n", "`bipartite`");
  expect_error(market("coordinate complex hermitian\n2 2 0\n"), "'complex hermitian'");
  expect_error(banner + "2 2 1\n1 2\n", "`header` does not apply", {.header = true});
}

TEST(OtherFormats, AreNotTakenForEdgeLists) {
  expect_error("<?xml version='1.0'?>\n<gexf>\n<graph a='b'>\n", "GEXF");
  expect_error("{\"nodes\": [1, 2],\n\"links\": []}\n", "JSON");
  expect_error("digraph G {\na -> b\n}\n", "DOT");
  expect_error("DL n=3\nformat = edgelist1\ndata:\n1 2\n", "UCINET");
  expect_error("<!DOCTYPE html>\n<html lang=en>\n", "web page");
}

#if HAS_IGRAPH

TEST(Pajek, ReadsEveryKindOfSection) {
  const std::string vertices =
      "*Network x\r\n*Vertices 4\r\n1 \"b b\" 0.1 0.2 box\r\n2 \"a a\"\r\n3 ccc\r\n4 ddd\r\n";
  expect_graph(vertices + "*Edgeslist\n2 1 3\n", "4: 0-1 0-2");
  expect_graph(vertices + "*Edgeslist\n2 1 3\n", "4: 0-1 1-2", {.node_names = NodeNames::id});
  expect_graph(vertices + "*Arcs\n*Edges\n1 3\n", "4: 1-2");
  expect_graph(vertices + "*arcs :1 \"likes\"\n3 1\n*edges\n", "4: 2>1");
  expect_graph(vertices + "*Arcs\n3 1 2 c Blue\n*Edges\n3 4\n", "4: 2>1=2 2>3=1 3>2=1",
               {.weighted = true}, "f:10: this edge has no weight");
  expect_graph("*Vertices 3\n*Matrix\n0 0 2\n0 0 0\n0 .5 0\n", "3: 0>2=2 2>1=0.5",
               {.weighted = true});
  expect_graph("*Vertices 3 1\n*Matrix\n0 1\n", "3: 0-2");
  expect_graph("*Vertices 2\n1 a\n2 a\n*Edges\n1 2\n", "2: 0-1", {},
               "f:3: the label 'a' is used twice");
}

TEST(Pajek, NamesTheLineAtFault) {
  expect_error("*Vertices 2\n*Edges\n1 3\n", "f:3: expected a vertex from 1 to 2");
  expect_error("*Vertices 2\n*Edges\n1 2 -1\n", "f:3: the weight is negative", {.weighted = true});
  expect_error("*Vertices 2\n*Matrix\n0 1\n1\n", "3 entries; expected 2 by 2");
  expect_error("*Vertices 2\n*Edges\n1 2\n*Network y\n", "f:4: a second network");
}

TEST(Gml, KnowsNodesByLabelIfItCan) {
  const std::string text =
      "Creator \"x\"\ngraph\n[\n directed 1\n node [ id 5 label \"c\" source \"y\" graphics [ id 1 "
      "] ]\n"
      " node [ id 12345678901234 label \"b\" ]\n Node [ id \"far away\" label \"Zo&#235; &amp;\" "
      "]\n"
      " edge [ source 5 target 12345678901234 value 1 ]\n]\n";
  expect_graph(text, "3: 1>0");
  expect_graph(text, "3: 0>2", {.node_names = NodeNames::id});
  EXPECT_EQ(parse(text, {}, "node,p\nZoë &,3\nb,1\nc,2\n").network->rates.p,
            (std::vector{1.0F, 2.0F, 3.0F}));
  expect_error(text, "set `node_names`", {}, "node,p\n5,1\n");
  expect_graph(
      "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 2 target 1 directed 1 "
      "weight 2 ]"
      " edge [ source 2 target 3 weight 3 ] ]",
      "3: 1>0=2 1>2=3 2>1=3", {.weighted = true});
}

TEST(Gml, NamesTheLineAtFault) {
  expect_error("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]",
               "f:3: no node has the id '2'");
  expect_error("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "f:3: the id '1' is used twice");
  expect_error("graph [\nnode [ id 1 ]\nnode [ id", "cut short");
  expect_error("graph [ ]\ngraph [ ]", "f:2: a second graph");
}

std::string graphml(const std::string& keys, const std::string& graph) {
  return fmt::format(
      "<?xml version='1.0' encoding='UTF-16'?>\n<graphml "
      "xmlns='http://graphml.graphdrawing.org/xmlns'>{}\n"
      "<graph edgedefault='undirected'>\n{}</graph></graphml>\n",
      keys, graph);
}

TEST(Graphml, ReadsWhatGephiIgraphAndNetworkxWrite) {
  const std::string nodes =
      "<node id='c c'/><node id='b&amp;b'/><node id='a a'/><!-- <edge/> -->\n";
  expect_graph(graphml("", nodes + "<edge source='c c' target='b&amp;b'/>"), "3: 1-2");
  expect_graph(graphml("", nodes + "<edge source='a a' target='b&amp;b'/><edge source='c c' "
                                   "target='a a' directed='true'/>"),
               "3: 0>1 1>0 2>0");
  expect_graph(
      graphml("<key id='i' for='edge' attr.name='weight' attr.type='long'/>"
              "<key id='d' for='edge' attr.name='weight' attr.type='double'/>",
              nodes + "<edge source='a a' target='c c'><data key='i'>2</data></edge>"
                      "<edge source='c c' target='b&amp;b'><data key='d'>0.5</data></edge>"),
      "3: 0-2=2 1-2=0.5", {.weighted = true});
  expect_graph(
      graphml("<key id='n' for='node' attr.name='name' attr.type='string'/><key id='i' for='node' "
              "attr.name='id' attr.type='int'/>",
              "<node id='n0'><data key='n'>z</data><data key='i'>1.0</data></node><node "
              "id='n1'><data key='n'>y</data></node>"
              "<node id='n2'><data key='n'>x</data></node><edge source='n0' target='n1'/>"),
      "3: 1-2");
  expect_graph(graphml("", "<node id='a'/>\n<edge source='a' target='b'/>"), "2: 0-1", {},
               "f:5: no <node> has the id 'b'");
}

TEST(Graphml, RefusesWhatIgraphWouldPassOver) {
  expect_error(graphml("", "<node id='a'><graph><node id='b'/></graph></node>"),
               "f:4: a second or nested graph");
  expect_error(graphml("", "<hyperedge/>"), "f:4: a hyperedge");
  expect_error(graphml("", "<node id='a'/>").substr(0, 140), "cut short");
  testing::internal::CaptureStderr();
  expect_error(graphml("", "<node id='a'></edge>"), "Line 4");
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

#else

TEST(WithoutIgraph, ItsFormatsSayWhatIsMissing) {
  expect_error("*Vertices 2\n*Edges\n1 2\n", "built without it");
}

#endif

}  // namespace
}  // namespace bassir
