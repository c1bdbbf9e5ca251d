#include "netfile/table/readers.hpp"

#include <utility>

#include "netfile/table/column_names.hpp"
#include "netfile/table/table.hpp"

namespace bassir {
namespace {

std::vector<std::size_t> columns_of_ids(const Row& header) {
  std::vector<std::size_t> columns;
  for (const std::string_view name : {"index", "id", "nodeid", "node", "name", "label"}) {
    if (const auto column = find_column(header.fields, {name})) columns.push_back(*column);
  }
  return columns;
}

bool names_ids(const Row& row) { return !columns_of_ids(row).empty(); }

Labels read_column(const Input& input, const Table& table, const Row& header, std::size_t column,
                   bool& distinct) {
  Labels labels;
  distinct = true;
  Rows rows(input, table.dialect);
  for (Row row; rows.next(row);) {
    if (row.line <= header.line) continue;
    check_quotes(input, row);
    const std::uint32_t known = labels.size();
    distinct =
        labels.add(label_of(row[column]), row.line) == known && !row[column].empty() && distinct;
  }
  return labels;
}

}  // namespace

void read_node_table(const Input& input, Listing& listing) {
  const Table table = sample_table(input, names_ids);
  const Row& header = !table.comments.empty() && names_ids(table.comments.back())
                          ? table.comments.back()
                          : table.rows[0];
  for (const std::size_t column : columns_of_ids(header)) {
    bool distinct = false;
    const Labels ids = read_column(input, table, header, column, distinct);
    bool has_all = distinct;
    for (std::uint32_t j = 0; has_all && j < listing.labels.size(); ++j)
      has_all = ids.find(listing.labels[j]).has_value();
    if (!has_all) continue;
    for (std::uint32_t j = 0; j < ids.size(); ++j) listing.node(ids[j], ids.line(j));
    listing.details.push_back(fmt::format(
        "nodes from {}", in_quotes(input.file.name.substr(input.file.name.rfind('/') + 1))));
    const auto label_column = find_column(header.fields, {"label", "name"});
    Labels names =
        label_column ? read_column(input, table, header, *label_column, distinct) : Labels();
    if (input.options.node_names != NodeNames::label) {
      listing.other_names = std::move(names);
      return;
    }
    if (!label_column || !distinct) {
      input.fail(header.line,
                 "expected a column `label` or `name` that tells all nodes apart, as `node_names` "
                 "is label");
    }
    Labels renamed;
    for (std::uint32_t j = 0; j < ids.size(); ++j) {
      renamed.add(names[ids.find(listing.labels[j]).value_or(0)], listing.labels.line(j));
    }
    listing.other_names = std::exchange(listing.labels, std::move(renamed));
    return;
  }
  input.fail(header.line,
             "expected a column `id`, `index` or `name` that has each node of the edges once; to "
             "read the edges "
             "alone, name their file as `member`");
}

}  // namespace bassir
