#include <algorithm>
#include <numeric>
#include <random>

#include "netfile/cases.hpp"

namespace bassir {
namespace {

// Writes one random graph in each format, with nodes and edges in a new order every time.
class Writer {
 public:
  explicit Writer(unsigned seed) : random_(seed) {
    graph_.M = 3 + below(25);
    graph_.directed = below(2) == 0;
    const bool weighted = below(2) == 0;
    for (std::uint32_t b = 1; b < graph_.M; ++b) {
      const std::uint32_t parent = below(b);  // so that an edge list names every node
      for (std::uint32_t a = 0; a < b; ++a) {
        if (a == parent || below(9) == 0) graph_.edges.push_back({a, b});
        if (graph_.directed && below(9) == 0) graph_.edges.push_back({b, a});
      }
    }
    for (std::size_t e = 0; weighted && e < graph_.edges.size(); ++e) {
      graph_.weights.push_back(static_cast<float>(1000 * e + 1 + below(999)) / 7.0F);
    }
    constexpr std::array patterns = {"{}", "9000000000000000000000{:04}", "Zoë, d'Arc; {}", "n{}"};
    const char* pattern = patterns[below(4)];
    for (std::uint32_t j = 0, id = below(2); j < graph_.M; ++j, id += 1 + below(40)) {
      labels_.push_back(fmt::format(fmt::runtime(pattern), id));
    }
  }

  const Graph& graph() const { return graph_; }

  std::string edge_list(char separator, bool header) {
    std::string text =
        header ? fmt::format("Source{0}Target{0}Weight\r\n", separator) : "# edges\n";
    for (const auto& [from, to, weight] : edges()) {
      text += fmt::format("{1}{0}{2}{0}{3}\n", separator, cell(from), cell(to), weight);
    }
    return text;
  }

  std::string matrix() {
    std::vector entries(graph_.M, std::vector<float>(graph_.M));
    for (const auto& [from, to, weight] : edges()) {
      entries[from][to] = weight;
      if (!graph_.directed) entries[to][from] = weight;
    }
    const auto columns = order(graph_.M);
    std::string text;
    for (const std::uint32_t j : columns) text += fmt::format(",{}", cell(j));
    for (const std::uint32_t i : order(graph_.M)) {
      text += fmt::format("\n{}", cell(i));
      for (const std::uint32_t j : columns) text += fmt::format(",{}", entries[i][j]);
    }
    return text;
  }

  std::string matrix_market() {
    std::string text =
        fmt::format("%%MatrixMarket matrix coordinate real {0}\n{1} {1} {2}\n",
                    graph_.directed ? "general" : "symmetric", graph_.M, graph_.edges.size());
    for (const auto& [from, to, weight] : edges())
      text += fmt::format("{} {} {}\n", from + 1, to + 1, weight);
    return text;
  }

  std::string pajek() {
    const auto ids = order(graph_.M);
    std::string text = fmt::format("*Vertices {}\n", graph_.M);
    for (const std::uint32_t j : order(graph_.M))
      text += fmt::format("{} {}\n", ids[j] + 1, cell(j));
    text += graph_.directed ? "*Arcs\n" : "*Edges\n";
    for (const auto& [from, to, weight] : edges())
      text += fmt::format("{} {} {}\n", ids[from] + 1, ids[to] + 1, weight);
    return text;
  }

  std::string gml() {
    const auto ids = order(graph_.M);
    std::string text = fmt::format("graph [ directed {:d}\n", graph_.directed);
    for (const std::uint32_t j : order(graph_.M))
      text += fmt::format("node [ id {} label {} ]\n", ids[j], cell(j));
    for (const auto& [from, to, weight] : edges()) {
      text += fmt::format("edge [ source {} target {} weight {} ]\n", ids[from], ids[to], weight);
    }
    return text + "]";
  }

  std::string graphml() {
    std::string text = fmt::format(
        "<graphml><key id='w' for='edge' attr.name='weight'/><graph edgedefault='{}directed'>",
        graph_.directed ? "" : "un");
    for (const std::uint32_t j : order(graph_.M))
      text += fmt::format("<node id=\"{}\"/>", labels_[j]);
    for (const auto& [from, to, weight] : edges()) {
      text += fmt::format(R"(<edge source="{}" target="{}"><data key="w">{}</data></edge>)",
                          labels_[from], labels_[to], weight);
    }
    return text + "</graph></graphml>";
  }

  std::string gexf() {
    const auto ids = order(graph_.M);
    std::string text = fmt::format("<gexf><graph defaultedgetype='{}directed'><nodes>",
                                   graph_.directed ? "" : "un");
    for (const std::uint32_t j : order(graph_.M))
      text += fmt::format(R"(<node id="{}" label="{}"/>)", ids[j], labels_[j]);
    text += "</nodes><edges>";
    for (const auto& [from, to, weight] : edges()) {
      text +=
          fmt::format("<edge source='{}' target='{}' weight='{}'/>", ids[from], ids[to], weight);
    }
    return text + "</edges></graph></gexf>";
  }

  std::string node_link() {
    std::string text = fmt::format(R"({{"directed": {}, "nodes": [)", graph_.directed);
    for (const std::uint32_t j : order(graph_.M))
      text += fmt::format(R"({{"id": "{}"}},)", labels_[j]);
    text.replace(text.size() - 1, 1, R"(], "links": [)");
    for (const auto& [from, to, weight] : edges()) {
      text += fmt::format(R"({{"source": "{}", "target": "{}", "weight": {}}},)", labels_[from],
                          labels_[to], weight);
    }
    return text.replace(text.size() - 1, 1, "]}");
  }

  // Gives node j the rate j.
  std::string rates() {
    std::string text = "node\tq\n";
    for (const std::uint32_t j : order(graph_.M)) text += fmt::format("{}\t{}\n", labels_[j], j);
    return text;
  }

 private:
  struct Listed {
    std::uint32_t from;
    std::uint32_t to;
    float weight;
  };

  std::uint32_t below(std::size_t end) { return random_() % end; }

  std::vector<std::uint32_t> order(std::size_t size) {
    std::vector<std::uint32_t> items(size);
    std::iota(items.begin(), items.end(), 0U);
    for (std::size_t i = size; i > 1; --i) std::swap(items[i - 1], items[below(i)]);
    return items;
  }

  std::vector<Listed> edges() {
    std::vector<Listed> listed;
    for (const std::uint32_t e : order(graph_.edges.size())) {
      auto [from, to] = graph_.edges[e];
      if (!graph_.directed && below(2) == 0) std::swap(from, to);
      listed.push_back({from, to, graph_.weights.empty() ? 1 : graph_.weights[e]});
    }
    return listed;
  }

  std::string cell(std::uint32_t j) const {
    return labels_[j].find(' ') == std::string::npos ? labels_[j]
                                                     : fmt::format("\"{}\"", labels_[j]);
  }

  std::mt19937 random_;
  Graph graph_;
  std::vector<std::string> labels_;  // ascending
};

TEST(RoundTrip, EveryFormatAndOrderGivesBackTheGraph) {
  for (unsigned seed = 1; seed <= 300; ++seed) {
    Writer writer(seed);
    const Graph& graph = writer.graph();
    const FileOptions options = {
        .directed = graph.directed, .weighted = !graph.weights.empty(), .decimal = Decimal::point};
    std::vector<float> q(graph.M);
    std::iota(q.begin(), q.end(), 0.0F);
    std::vector<std::string> texts = {writer.matrix()};
    for (const char separator : {' ', '\t', ',', ';'})
      texts.push_back(writer.edge_list(separator, true));
    texts.insert(texts.end(), {writer.pajek(), writer.gml(), writer.graphml(), writer.gexf(),
                               writer.node_link()});
    for (const std::string& text : texts) {
      SCOPED_TRACE(text);
      const auto network = parse(text, options, writer.rates()).network;
      ASSERT_EQ(drawn(network->graph), drawn(graph));
      ASSERT_EQ(network->rates.q, q);
    }
    ASSERT_EQ(drawn(parse(writer.matrix_market(), options).network->graph), drawn(graph));
  }
}

// Without a header a small file can have two readings, but it must never get the wrong one.
TEST(RoundTrip, ABareListIsReadRightOrNamesAnOption) {
  int refused = 0;
  constexpr unsigned trials = 2000;
  for (unsigned seed = 1; seed <= trials; ++seed) {
    Writer writer(seed);
    const Graph& graph = writer.graph();
    const std::string text = writer.edge_list(" \t,;"[seed % 4], false);
    try {
      const auto loaded = parse(text, {.directed = graph.directed,
                                       .weighted = !graph.weights.empty(),
                                       .decimal = Decimal::point});
      ASSERT_EQ(drawn(loaded.network->graph), drawn(graph)) << text;
    } catch (const InputError& error) {
      ASSERT_NE(std::string(error.what()).find("; set `"), std::string::npos)
          << error.what() << text;
      ++refused;
    }
  }
  EXPECT_LT(refused, trials / 100);
}

}  // namespace
}  // namespace bassir
