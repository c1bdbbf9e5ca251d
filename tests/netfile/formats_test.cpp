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

TEST(OtherFormats, AreRefusedByNameWithAWayToConvertThem) {
  using namespace std::string_literals;
  for (const auto& [bytes, advice] : std::vector<std::pair<std::string, const char*>>{
           {"digraph G {\na -> b\n}\n", "DOT, which is not read; convert it with gv2gml"},
           {"// ties\ngraph { a -- b }\n", "DOT"},
           {"DL n=3\nformat = edgelist1\ndata:\n1 2\n",
            "UCINET DL, which is not read; open it in Gephi"},
           {"dl\nnr 2 nc 2\ndata:\n0 1\n1 0\n", "UCINET DL"},
           {"nodedef>name VARCHAR\na\n", "GDF"},
           {"*Node data\nID\na\n", "VNA"},
           {"1 Ann\n2 Ben\n3 Cy\n#\n1 2 x\n", "Trivial Graph Format"},
           {"x X\ny Y\n#\nx y\n", "Trivial Graph Format"},
           {"7 2\n8 {'weight': 2}\n9 {}\n8 0\n", "multiline adjacency list"},
           {"c x\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"},
           {"IGRAPH 1a2b3c4 U--- 3 2 -- \n+ edges:\n[1] 1--2 2--3\n", "as igraph prints"},
           {" [1] a->b b->c\n[3] c->d d->a\n", "as igraph prints"},
           {"      3 a,b\n     12 b,c\n      1 c,a\n", "uniq -c"},
           {"      3 a\tb\n      2 b\tc\n      1 c\ta\n", "uniq -c"},
           {"4 4\n2 3\n1 3\n1 2 4\n3\n", "METIS"},
           {"<?xml version='1.0'?>\n<graph label='x'/>", "XGMML"},
           {"[[1, 2], [2, 3]]", "JSON, but not node-link"},
           {"<!DOCTYPE html>\n<html lang=en>\n", "web page"},
           {"MATLAB 5.0 MAT-file\0"s, "writematrix"},
           {"\x73\x02\x01\0\x03\0"s, "Stata"},
           {"<stata_dta><header>", "export delimited"},
           {"\x93NUMPY\x01\0"s, "numpy.savetxt"},
           {"RDX3\nX\n\0\0"s, "write.csv"},
           {"X\n\0\0\0\x03"s, "R data"},
           {"$FL2@(#)", "SPSS"},
           {"PAR1\x15\0"s, "Parquet"},
           {"\x80\x04\x95", "pickle"}}) {
    expect_error(bytes, advice);
  }
  expect_all({"PAR1 PAR2\nPAR2 PAR3\n", "1 2\n#\n2 3\n", "<a> <b>\n<b> <c>\n",
              "graph group {}\ngroup groups {}\n", "      1 ,      2\n      2 ,      3\n",
              "      1 2\n      2 3\n", "igraph networkx\nnetworkx networkx-3\n"},
             "3: 0-1 1-2");
}

TEST(Pajek, LetsTheUserChooseARelationOrANetwork) {
  const std::string relations =
      "*Vertices 3\n*Arcs :1 \"asks for\"\n1 2\n2: 3 1\n*Arcs :2 \"avoids\"\n2 3\n";
  expect_graph(
      relations, "3: 0>1 2>0 1>2", {},
      "merged 2 relations into one network; to use one alone, add one of `relation: \"asks for\"`");
  expect_graph(relations, "3: 0>1", {.relation = "asks for"});
  expect_graph(relations, "3: 2>0 1>2", {.relation = "2"});
  expect_error(relations, "`relation` is 'likes', but the file has", {.relation = "likes"});
  const std::string first = "*Vector v\n*Vertices 2\n7\n8\n*Network x\n*Vertices 2\n*Edges\n1 2\n";
  expect_graph(first, "2: 0-1", {}, "f:1: the section '*Vector' is not used");
  const std::string project = first + "*Network y z\n*Vertices 3\n*Edges\n1 3\n";
  expect_question(project, "2 networks; set `relation`", "2: 0-1");
  expect_question(project, "`relation: \"y z\"`", "3: 0-2", {}, 1);
}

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
  expect_error("*Vertices 2\n*Edges\n1 2\n*Vertices 3\n", "f:4: a second network");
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

TEST(Graphml, ReadsWhatCytoscapeBoostAndYedWrite) {
  expect_graph(
      "\n<x:graphml xmlns:x='u'><x:graph edgedefault='directed'><x:edge source='b' target='a'/>"
      "<x:node id='a'/><x:node id='b'><x:data "
      "key='d'><y:graph><y:node/></y:graph></x:data></x:node>"
      "</x:graph></x:graphml>",
      "2: 1>0");
  expect_graph(
      graphml(
          "<key id='k' for='node' attr.name='weight'/><key id='k' for='edge' attr.name='weight'>"
          "<default>5</default></key>",
          "<node id='a'><data key='k'>9</data></node><node id='b'/><node id='c'/>"
          "<edge source='a' target='b'><data key='k'>\n0x1.4p+1\n</data></edge><edge source='b' "
          "target='c'/>"),
      "3: 0-1=2.5 1-2=5", {.weighted = true});
  expect_graph(
      graphml("", "<node id='b '/><node id='b'/><node id='a'/><edge source='a' target='b '/>"),
      "3: 0-2", {}, "'b ' differs from 'b'");
  expect_error(graphml("", "<node id='a'/><node id='b'/><edge source='a' target='b '/>"),
               "no node has the id 'b '");
}

TEST(Graphml, RefusesWhatItWouldPassOver) {
  expect_error(graphml("", "<node id='a'><graph><node id='b'/></graph></node>"),
               "f:4: a second or nested graph");
  expect_error(graphml("", "<hyperedge/>"), "f:4: a hyperedge");
  expect_error(graphml("", "<edges><edge source='a' target='b'/></edges>"),
               "f:4: this <edge> is not directly");
  expect_error(graphml("", "<edge source='a'/>"), "f:4: this <edge> has no `target`");
  expect_error(graphml("", "<node id='a'/>").substr(0, 140), "cut short");
  expect_error(graphml("", "<node id='a'></edge>"), "f:4: the XML is not valid");
}

TEST(Xml, NeitherFetchesNorExpandsEntities) {
  const std::string graph =
      "<graphml><graph><node id='a'/><node id='b'>{}</node><edge source='a' "
      "target='b'/></graph></graphml>";
  const auto with = [&](const char* text) { return fmt::format(fmt::runtime(graph), text); };
  expect_graph("<!DOCTYPE graphml SYSTEM 'no-such.dtd'>" + with(""), "2: 0-1");
  expect_error("<!DOCTYPE graphml SYSTEM 'no-such.dtd'>" + with("&e;"),
               "the entity 'e' is not defined");
  expect_error("<!DOCTYPE graphml [<!ENTITY e SYSTEM 'no-such.txt'>]>" + with("&e;"),
               "defines entities");
}

std::string gexf(const std::string& graph, const std::string& edges) {
  return fmt::format(
      "<gexf xmlns:viz='v'>\n<graph {}<nodes><node id='0' label='c'><viz:size value='2'/></node>"
      "<node id='1' label='b'/><node id='2' label='a'/></nodes>\n<edges>{}</edges></graph></gexf>",
      graph, edges);
}

TEST(Gexf, HasLabelsDirectionsAndWeights) {
  const std::string edges =
      "<edge source='0' target='1' weight='2.5'/><edge source='1' target='2' type='mutual'/>";
  expect_graph(gexf("defaultedgetype='directed'>", edges), "3: 0>1=1 1>0=1 2>1=2.5",
               {.weighted = true});
  expect_graph(gexf(">", edges), "3: 0-1=2.5 1-2=1",
               {.weighted = true, .node_names = NodeNames::id});
  expect_graph(gexf("mode='dynamic'><attributes class='edge'><attribute id='7' "
                    "title='Calls'><default>4</default>"
                    "</attribute></attributes>",
                    "<edge source='0' target='1' weight='9'><attvalues><attvalue for='7' "
                    "value='3'/></attvalues></edge>"
                    "<edge source='1' target='2'/>"),
               "3: 0-1=4 1-2=3", {.weighted = true, .weight = "calls"},
               "f:2: the graph changes in time");
  expect_error(gexf(">", "<edge source='0' target='9'/>"), "f:3: no node has the id '9'");
  expect_error(gexf("defaultedgetype='up'>", ""), "f:2: `defaultedgetype` is 'up'");
  expect_error(gexf("><nodes><node id='x'><nodes><node id='y'/></nodes></node></nodes>", ""),
               "is nested");
  expect_error(gexf(">",
                    "<edge source='0' target='1'><attvalues><attvalue for='weight' value='1'/>"
                    "<attvalue for='weight' value='2'/></attvalues></edge>"),
               "changes in time", {.weighted = true});
}

TEST(NodeLink, IsReadAsNetworkxAndD3WriteIt) {
  expect_graph(
      R"({"edges": [{"source": 7, "target": "x", "weight": 5e-1}, {"source": 10, "target": 7, "weight": 2}],
                   "directed": true, "nodes": [{"id": 10, "age": NaN}, {"id": 7, "at": {"id": [1]}}, {"id": "x"}]})",
      "3: 0>1=0.5 2>0=2", {.weighted = true});
  expect_all(
      {R"({"nodes": [{"name": "c"}, {"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]})",
       R"({"nodes": [{"id": "c"}, {"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]})",
       R"({"nodes": [{"name": "c"}, {"name": "a"}, {"name": "b"}], "links": [{"source": "c", "target": "a"}]})",
       R"({"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": {"id": 0}, "target": 2}]})",
       R"({"nodes": [{"id": [1, 0]}, {"id": [0, 0]}, {"id": [0, 1]}], "links": [{"source": [0, 0], "target": [1, 0]}]})"},
      "3: 0-2");
}

TEST(NodeLink, NamesTheLineAtFault) {
  const std::string nodes = "{\"nodes\": [{\"id\": 1}, {\"id\": 2}],\n\"links\": [\n";
  expect_error(nodes + R"({"source": 0, "target": 1}]})", "f:3: no node has the id '0'");
  expect_error(nodes + R"({"source": 1}]})", "f:3: this link has no `target`");
  expect_error(nodes + R"({"source": 1, "source": 2, "target": 1}]})",
               "f:3: this object has `source` twice");
  expect_error(nodes + R"({"source": 1, "target": 2},]})", "f:3: the JSON is not valid");
  expect_error(nodes + R"(], "edges": []})", "f:3: this is JSON, but not node-link");
  expect_error(nodes, "cut short");
}

}  // namespace
}  // namespace bassir
