#include "netfile/load.hpp"

#include <bit>
#include <limits>

#include "base/checksum.hpp"
#include "netfile/canonical.hpp"
#include "netfile/column_names.hpp"
#include "netfile/detect.hpp"
#include "netfile/limits.hpp"
#include "netfile/matrix_shape.hpp"
#include "netfile/rates_table.hpp"
#include "netfile/readers.hpp"

namespace bassir {
namespace {

FileFormat read_table(const Input& input, std::optional<FileFormat> known, Listing& listing) {
  check_line_lengths(input.file, max_table_line_bytes);
  const Table table = sample_table(input, names_ends);
  const FileFormat format = known                     ? *known
                            : is_matrix(input, table) ? FileFormat::matrix
                                                      : FileFormat::edge_list;
  check_options_apply(input, format);
  listing.semicolons = table.dialect.separator == Separator::semicolon;
  if (format == FileFormat::edge_list) read_edge_list(input, table, listing);
  if (format == FileFormat::adjacency_list) read_adjacency_list(input, table, listing);
  if (format == FileFormat::matrix) read_matrix(input, table, listing);
  return format;
}

FileFormat read_listing(const Input& input, Listing& listing) {
  const auto format = input.options.format ? input.options.format : announced_format(input);
  if (!format || format == FileFormat::edge_list || format == FileFormat::adjacency_list ||
      format == FileFormat::matrix) {
    return read_table(input, format, listing);
  }
  check_options_apply(input, *format);
  if (format == FileFormat::graphml) read_graphml(input, listing);
  if (format == FileFormat::gml) read_gml(input, listing);
  if (format == FileFormat::pajek) read_pajek(input, listing);
  if (format == FileFormat::matrix_market) read_matrix_market(input, listing);
  return *format;
}

std::string describe_format(FileFormat format, const TextFile& file,
                            std::vector<std::string> details) {
  if (!file.packaging.empty()) details.insert(details.begin(), file.packaging);
  std::string text(file_format_names[static_cast<std::size_t>(format)]);
  for (std::size_t i = 0; i < details.size(); ++i) text += (i == 0 ? " (" : ", ") + details[i];
  return details.empty() ? text : text + ")";
}

template <typename Item>
std::string_view bytes_of(const std::vector<Item>& items) {
  static_assert(std::endian::native == std::endian::little,
                "fingerprints are of little-endian bytes");
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

// Result files know a network by this, so it must never change.
std::string fingerprint_of(const Graph& graph, const NodeRates& rates) {
  const std::vector<std::uint64_t> sizes = {
      graph.M,        graph.directed ? 1U : 0U, graph.edges.size(), graph.weights.size(),
      rates.p.size(), rates.q.size(),           rates.r.size()};
  return sha256({bytes_of(sizes), bytes_of(graph.edges), bytes_of(graph.weights), bytes_of(rates.p),
                 bytes_of(rates.q), bytes_of(rates.r)})
      .substr(0, 32);
}

}  // namespace

LoadedNetwork parse_network(TextFile file, const std::optional<TextFile>& rates,
                            const FileOptions& options) {
  LoadedNetwork loaded;
  loaded.warnings = file.warnings;
  const Input input{file, options, loaded.warnings};
  Listing listing(input);
  loaded.format = read_listing(input, listing);
  listing.finish();
  std::string().swap(file.text);  // sorting needs the room
  Canonical canonical = make_canonical(input, listing);
  loaded.network_file = {file.checksum, describe_format(loaded.format, file, listing.details) +
                                            ": " + canonical.summary};

  auto network = std::make_shared<GivenNetwork>();
  network->graph = std::move(canonical.graph);
  if (rates) {
    FileOptions table_options;
    table_options.decimal = options.decimal;
    loaded.warnings.insert(loaded.warnings.end(), rates->warnings.begin(), rates->warnings.end());
    RatesTable table = read_rates_table({*rates, table_options, loaded.warnings}, listing,
                                        canonical.labels, file.name);
    network->rates = std::move(table.rates);
    loaded.rates_file = {rates->checksum, std::move(table.summary)};
  }
  network->fingerprint = fingerprint_of(network->graph, network->rates);
  loaded.network = std::move(network);
  return loaded;
}

LoadedNetwork load_network(const FileOptions& options) {
  TextOptions text;
  text.encoding = options.encoding;
  text.max_line_bytes = max_table_line_bytes;
  std::optional<TextFile> rates;
  if (!options.rates.empty()) rates = read_text_file(options.rates, text);
  text.max_line_bytes = std::numeric_limits<std::uint64_t>::max();  // GraphML may be one line
  return parse_network(read_text_file(options.path, text), rates, options);
}

}  // namespace bassir
