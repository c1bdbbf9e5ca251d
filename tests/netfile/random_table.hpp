#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace bassir {

struct Strand {
  std::string name;
  std::vector<std::string> cells;
};

// Writes a random graph as a table, with times, groups and weights in any place.
class RandomTable {
 public:
  explicit RandomTable(unsigned seed) : random_(seed) {
    draw_graph();
    const std::size_t style = below(5);
    for (std::size_t j = 0, id = 1000; j < nodes_; ++j, id += 1 + below(90)) {
      labels_.push_back(style == 4 ? fmt::format("p{}", j)
                                   : std::to_string(std::array{j, j + 1, j + 101, id}[style]));
    }
  }

  std::string plain() const {
    std::string text = "source,target\n";
    for (const auto& [a, b] : edges_) text += fmt::format("{},{}\n", labels_[a], labels_[b]);
    for (std::size_t j = 0; j < nodes_ && lists_all_nodes_; ++j)
      text += fmt::format("{0},{0}\n", labels_[j]);
    return text;
  }

  std::string edge_list() {
    std::vector<std::vector<Strand>> blocks;
    for (std::size_t i = below(4); i > 0; --i) blocks.push_back(extra());
    const std::size_t naming = below(4);  // half have no header
    const Strand a =
        by_edge(naming == 0 ? "from" : "who", [&](auto edge) { return labels_[edge.first]; });
    const Strand b =
        by_edge(naming == 0 ? "to" : "whom", [&](auto edge) { return labels_[edge.second]; });
    const std::size_t first = below(blocks.size() + 1);
    const std::size_t second = below(5) == 0 ? first + below(blocks.size() + 1 - first) : first;
    blocks.insert(blocks.begin() + static_cast<std::ptrdiff_t>(second), {b});
    blocks.insert(blocks.begin() + static_cast<std::ptrdiff_t>(first), {a});
    std::vector<Strand> columns;
    for (const auto& block : blocks) columns.insert(columns.end(), block.begin(), block.end());
    const auto place = [&](const Strand& end) -> std::size_t {
      return std::ranges::find(columns, end.name, &Strand::name) - columns.begin();
    };
    ends = {place(a), place(b)};
    has_header = naming < 2;
    starts_with_ends = second == 0;
    starts_with_another_network =
        !starts_with_ends && naming != 0 && is_network(columns[0], columns[1]);
    return write(columns, has_header);
  }

  std::string survey() {
    lists_all_nodes_ = true;
    std::vector<Strand> columns = {{"id", labels_}};
    if (below(2) == 0) columns.push_back(by_node("x", [&](std::size_t) { return 10 + below(9); }));
    const std::size_t left = columns.size();
    const std::string nobody = std::array{"", "NA"}[below(2)];
    const char* const stem = std::array{"friend", "Q"}[below(2)];
    std::vector<std::size_t> named(nodes_);
    for (const auto& [a, b] : edges_) {
      if (left + named[a] == columns.size())
        columns.push_back({fmt::format("{}{}", stem, named[a] + 1), {nodes_, nobody}});
      columns[left + named[a]++].cells[a] = labels_[b];
    }
    return write(columns, true, ",;\t");
  }

  std::string all_pairs() {
    lists_all_nodes_ = true;
    const std::set tied(edges_.begin(), edges_.end());
    std::vector<Strand> columns = {{"who", {}}, {"whom", {}}, {"x", {}}};
    for (std::size_t a = 0; a < nodes_; ++a) {
      for (std::size_t b = 0; b < nodes_; ++b) {
        if (a == b) continue;
        columns[0].cells.push_back(labels_[a]);
        columns[1].cells.push_back(labels_[b]);
        columns[2].cells.emplace_back(tied.contains({a, b}) ? "1" : "0");
      }
    }
    std::rotate(columns.begin(), columns.begin() + (below(2) == 0 ? 0 : 2), columns.end());
    return write(columns, below(2) == 0);
  }

  std::string matrix() {
    lists_all_nodes_ = true;
    const std::set tied(edges_.begin(), edges_.end());
    std::vector<Strand> columns;
    for (std::size_t b = 0; b < nodes_; ++b) {
      columns.push_back(by_node(labels_[b], [&](std::size_t a) { return tied.count({a, b}); }));
    }
    const auto sent = [&](std::size_t a) {
      return std::count_if(tied.begin(), tied.end(), [&](auto edge) { return edge.first == a; });
    };
    if (below(2) == 0) columns.push_back(by_node(std::array{"Total", "n"}[below(2)], sent));
    if (below(3) == 0) columns.push_back(by_node("notes", [](std::size_t) { return "seen"; }));
    if (below(4) == 0)
      columns.insert(columns.begin(), by_node("age", [&](std::size_t) { return 20 + below(9); }));
    columns.insert(below(4) == 0 ? columns.end() : columns.begin(), {"name", labels_});
    return write(columns, true);
  }

  /// A row for each node, with what is known of it. Only two bare columns pass for edges, so they
  /// must show what they are: the ids, and a column with few values or none of those.
  std::string of_attributes() {
    const bool header = below(3) > 0;
    const std::size_t count = 1 + below(below(2) == 0 ? 2 : 14);
    std::vector<Strand> columns;
    if (count <= (header ? 1 : 2) || below(4) > 0)
      columns.push_back({std::array{"id", "person", "Code", "PupilId"}[below(4)], labels_});
    const bool is_bare = count == 1 && !header;
    const bool is_numbered = below(2) == 0;
    const std::size_t usual = below(6);
    for (std::size_t c = 0; c < count; ++c) {
      const std::size_t kind = below(2) == 0 ? usual : below(6);
      const std::string name =
          is_numbered ? fmt::format("item{}", c + 1) : std::string{'k', static_cast<char>('c' + c)};
      columns.push_back(by_node(name, [&](std::size_t j) {
        const std::size_t flag = j < 2 ? j : below(2);
        return std::array{std::to_string(flag),
                          std::to_string(1 + (is_bare ? flag : below(5))),
                          std::to_string(is_bare ? 5000 + j : below(nodes_)),
                          std::to_string(20'000 + below(20'000)),
                          fmt::format("{}.{}", j, 1 + below(9)),
                          std::string(flag == 0 ? "north" : "south")}[kind];
      }));
    }
    return write(columns, header);
  }

  // Of the last edge list.
  std::pair<std::size_t, std::size_t> ends;
  bool has_header = false;
  bool starts_with_ends = false;
  bool starts_with_another_network = false;

 private:
  using Link = std::pair<std::size_t, std::size_t>;

  std::size_t below(std::size_t end) { return random_() % end; }

  void draw_graph() {
    nodes_ = 6 + below(below(2) == 0 ? 10 : 50);
    const std::size_t kind = below(6);
    std::set<Link> links;
    for (std::size_t b = 1; b < nodes_; ++b) {
      links.emplace(kind == 0 ? b - 1 : below(b), b);  // a path, a tree, or more
      for (std::size_t i = kind < 2 ? 0 : below(kind); i > 0; --i) links.emplace(below(b), b);
    }
    edges_.assign(links.begin(), links.end());
    for (std::size_t i = below(4) == 0 ? edges_.size() : 0; i > 0; --i)
      edges_.push_back(edges_[below(links.size())]);
    const std::size_t disorder = below(3);
    for (std::size_t i = edges_.size(); i > 0 && disorder > 0; --i) {
      std::swap(edges_[i - 1], edges_[below(i)]);
      if (disorder == 2 && below(2) == 0) std::swap(edges_[i - 1].first, edges_[i - 1].second);
    }
  }

  template <typename Cell>
  Strand by_edge(const std::string& name, Cell cell) {
    Strand strand = {name, {}};
    for (const Link& edge : edges_) strand.cells.push_back(fmt::format("{}", cell(edge)));
    return strand;
  }

  template <typename Cell>
  Strand by_node(const std::string& name, Cell cell) {
    Strand strand = {name, {}};
    for (std::size_t j = 0; j < nodes_; ++j) strand.cells.push_back(fmt::format("{}", cell(j)));
    return strand;
  }

  // Their names give nothing away, and their small numbers are also the ids of nodes.
  std::vector<Strand> extra() {
    const std::string name = {'k', static_cast<char>('c' + extras_++)};
    std::size_t t = 0;
    const std::size_t most = std::array<std::size_t, 3>{3, 10, 100}[below(3)];
    switch (below(9)) {
      case 0:
        return {by_edge(name, [&](Link) { return 1'600'000'000 + (t += below(500)); })};
      case 1:
        return {by_edge(name, [&](Link) { return 30'000 + (t += 20 * below(2)); })};
      case 2:
        return {by_edge(name, [&](Link) { return 1 + (t += below(2)); })};
      case 3:
        return {by_edge(name, [&](Link) { return fmt::format("2020-03-{}", 10 + below(20)); })};
      case 4:
        return {by_edge(name, [&](Link) { return fmt::format("{}.{}", below(9), 1 + below(9)); })};
      case 5:
        return {by_edge(name, [&](Link) { return 1 + below(most); })};
      case 6:
        return {by_edge(name, [&](Link) { return std::array{"red", "blue", "green"}[below(3)]; })};
      case 7: {
        const char* const mark = below(2) == 0 ? "" : "g";
        const Strand group =
            by_node("", [&](std::size_t) { return fmt::format("{}{}", mark, 1 + below(3)); });
        return {by_edge(name, [&](Link edge) { return group.cells[edge.first]; }),
                by_edge(name + "k", [&](Link edge) { return group.cells[edge.second]; })};
      }
      default: {
        const Strand start = by_edge(name, [&](Link) { return t += below(3); });
        t = 0;
        return {start, by_edge(name + "k",
                               [&](Link) { return std::stoul(start.cells[t++]) + 1 + below(9); })};
      }
    }
  }

  // Whether these could be the first two columns of an ordinary `a b weight` file: they have labels
  // in common or number the nodes between them, and hardly a row is a loop.
  static bool is_network(const Strand& a, const Strand& b) {
    const std::set left(a.cells.begin(), a.cells.end());
    std::set all = left;
    all.insert(b.cells.begin(), b.cells.end());
    std::size_t loops = 0;
    for (std::size_t i = 0; i < a.cells.size(); ++i) loops += a.cells[i] == b.cells[i] ? 1 : 0;
    std::size_t numbered = 0;
    for (std::size_t j = 0; j <= all.size(); ++j) numbered += all.count(std::to_string(j));
    const bool shares = std::any_of(b.cells.begin(), b.cells.end(),
                                    [&](const std::string& cell) { return left.contains(cell); });
    return (shares || numbered == all.size()) && loops <= 1;
  }

  std::string write(const std::vector<Strand>& columns, bool header,
                    std::string_view separators = " ,;\t") {
    const std::string separator(1, separators[below(separators.size())]);
    std::string text;
    for (std::size_t i = header ? 0 : 1; i <= columns[0].cells.size(); ++i) {
      std::vector<std::string_view> row;
      row.reserve(columns.size());
      for (const Strand& column : columns)
        row.push_back(i == 0 ? column.name : column.cells[i - 1]);
      text += fmt::format("{}\n", fmt::join(row, separator));
    }
    return text;
  }

  std::mt19937 random_;
  std::size_t nodes_ = 0;
  std::vector<Link> edges_;
  std::vector<std::string> labels_;
  bool lists_all_nodes_ = false;
  int extras_ = 0;
};

}  // namespace bassir
