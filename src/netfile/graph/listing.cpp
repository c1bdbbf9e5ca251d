#include "netfile/graph/listing.hpp"

#include "netfile/graph/typos.hpp"
#include "netfile/input/limits.hpp"

namespace bassir {

void check_declared_nodes(const Input& input, std::uint64_t count, std::uint64_t line) {
  if (count > max_nodes) input.fail(line, "declares {} nodes; the limit is {}", count, max_nodes);
  if (count > input.file.text.size() + max_unlisted_nodes) {
    input.fail(line, "declares {} nodes; the limit is {} more than the file has bytes", count,
               max_unlisted_nodes);
  }
}

Listing::Listing(const Input& input)
    : labels(input.file.text.size() / 2 + max_unlisted_nodes), input_(input), amounts_(input) {}

std::uint32_t Listing::add_label(std::string_view label, std::uint64_t line) {
  const std::uint32_t j = labels.add(label, line);
  if (j == max_nodes) input_.fail(line, "more than {} nodes, the limit", max_nodes);
  return j;
}

std::uint32_t Listing::node(std::string_view id, std::uint64_t line, std::string_view side) {
  if (side.empty() && id.size() <= max_label_bytes && is_digits(id)) return add_label(id, line);
  check_calculated(input_, id, line);
  if (id.empty()) input_.fail(line, "a node's id is empty");
  if (id.size() > max_label_bytes) {
    input_.fail(line, "the id {} is longer than {} bytes, the limit", in_quotes(id),
                max_label_bytes);
  }
  const auto whole = as_whole_number(id);
  // Spreadsheets save a number of twelve digits or more with only its first six.
  if (!warned_of_rounding_ && id.size() <= 11 && id.find("E+1") != std::string_view::npos) {
    warned_of_rounding_ = true;
    input_.warn(line, "the id {} looks rounded by a spreadsheet, which may have merged nodes",
                in_quotes(id));
  }
  if (whole) id = *whole;
  return side.empty() ? add_label(id, line) : add_label(std::string(side).append(id), line);
}

void Listing::declare_nodes(std::uint64_t count, std::uint64_t line, std::string_view side) {
  check_declared_nodes(input_, count, line);
  for (std::uint64_t j = 1; j <= count; ++j) node(std::to_string(j), line, side);
}

void Listing::add_edge(Edge edge, std::uint64_t line, std::string_view weight) {
  if (edges.size() == max_edges) input_.fail(line, "more than {} edges, the limit", max_edges);
  edges.push_back(edge);
  if (!input_.options.weighted) {
    if (!weight.empty()) note_unused(weight, line);
  } else if (weight.empty()) {
    if (weightless_++ == 0) first_weightless_line_ = line;
    weights.push_back({1, line});
  } else {
    weights.push_back({amounts_.read(weight, line, "the weight"), line});
  }
}

void Listing::note_unused(std::string_view weight, std::uint64_t line) {
  if (!unused_differ_ && weight != first_unused_ && is_amount(weight)) {
    if (first_unused_.empty()) first_unused_ = weight;
    unused_differ_ = parse_amount(weight) != parse_amount(first_unused_);
  }
  if (first_unused_zero_line_ == 0 && (weight[0] == '0' || weight[0] == '-') &&
      parse_amount(weight).value_or(1) <= 0) {
    first_unused_zero_line_ = line;
  }
}

void Listing::finish() {
  amounts_.check_marks(semicolons);
  if (weightless_ > 0 && weightless_ < edges.size()) {
    input_.warn(first_weightless_line_, "this edge has no weight, so it weighs 1 ({} in all)",
                counted(weightless_, "such edge"));
  } else if (weightless_ > 0 && !input_.options.weight.empty()) {
    input_.fail(0, "`weight` is {}, but no edge has a value under that name",
                in_quotes(input_.options.weight));
  } else if (weightless_ > 0 && input_.options.repeats != Repeats::sum) {
    input_.fail(0,
                "`weighted` is true, but no edge has a weight; `weight` names the column or "
                "attribute, and `repeats: sum` weighs an edge by how often it is listed");
  }
  if (first_unused_zero_line_ != 0) {
    input_.warn(first_unused_zero_line_,
                "an edge with a value of zero or less counts like any other, since `weighted` is "
                "false");
  } else if (unused_differ_) {
    input_.warn(0,
                "the edges have values, which are not used; `weighted: true` makes them weights");
  }
  warn_of_typos(input_, labels);
}

}  // namespace bassir
