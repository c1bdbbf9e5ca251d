#include "netfile/load.hpp"

#include <bit>

#include "base/checksum.hpp"
#include "netfile/formats/archive.hpp"
#include "netfile/formats/readers.hpp"
#include "netfile/graph/canonical.hpp"
#include "netfile/input/limits.hpp"
#include "netfile/table/rates_table.hpp"
#include "netfile/table/readers.hpp"
#include "text/zip.hpp"

namespace bassir {
namespace {

FileFormat read_listing(const Input& input, bool is_sheet, Listing& listing) {
  const auto format =
      input.options.format || is_sheet ? input.options.format : announced_format(input);
  const FileFormat known = format.value_or(FileFormat::edge_list);
  const auto read_with = [&](void (*read)(const Input&, Listing&)) {
    check_options_apply(input, known);
    read(input, listing);
    return known;
  };
  switch (known) {
    case FileFormat::matrix_market:
      return read_with(read_matrix_market);
    case FileFormat::graphml:
      return read_with(read_graphml);
    case FileFormat::gml:
      return read_with(read_gml);
    case FileFormat::pajek:
      return read_with(read_pajek);
    case FileFormat::gexf:
      return read_with(read_gexf);
    case FileFormat::node_link:
      return read_with(read_node_link);
    case FileFormat::edge_list:
    case FileFormat::adjacency_list:
    case FileFormat::matrix:
      break;
  }
  return read_table(input, format, listing);
}

// A sheet of one column may hold rows of text that were pasted into it.
std::optional<Separator> separator_of(const Unpacked& unpacked, std::optional<Separator> given) {
  const bool has_columns = unpacked.is_sheet && unpacked.file.text.find('\t') != std::string::npos;
  return has_columns && !given ? Separator::tab : given;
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
                 bytes_of(rates.q), bytes_of(rates.r), bytes_of(rates.initial)})
      .substr(0, 32);
}

void pass_on_warnings(const TextFile& file, LoadedNetwork& loaded) {
  loaded.warnings.insert(loaded.warnings.end(), file.warnings.begin(), file.warnings.end());
}

// It uses up the text, unless it has a question.
LoadedNetwork read_network(Unpacked& unpacked, std::optional<FileBytes> rates_file,
                           const FileOptions& options, const GraphArrays* arrays = nullptr,
                           const std::atomic<bool>* stop = nullptr) {
  LoadedNetwork loaded;
  TextFile& file = unpacked.file;
  pass_on_warnings(file, loaded);
  FileOptions own = options;
  own.separator = separator_of(unpacked, options.separator);
  if (unpacked.nodes) own.node_names.reset();
  const Input input{file, own, loaded.warnings, stop};
  Listing listing(input);
  if (arrays != nullptr) read_arrays(input, *arrays, listing);
  loaded.format =
      arrays != nullptr ? FileFormat::pajek : read_listing(input, unpacked.is_sheet, listing);
  if (unpacked.nodes) {
    pass_on_warnings(*unpacked.nodes, loaded);
    read_node_table({*unpacked.nodes, {.node_names = options.node_names}, loaded.warnings},
                    listing);
  }
  listing.finish();
  std::string().swap(file.text);  // sorting needs the room
  Canonical canonical = make_canonical(input, listing);
  loaded.network_file = {file.checksum, describe_format(loaded.format, file, listing.details) +
                                            ": " + canonical.summary};
  loaded.suspicion = listing.suspicion;
  loaded.is_partly_mirrored = canonical.is_partly_mirrored;

  auto network = std::make_shared<GivenNetwork>(
      make_given_network(std::move(canonical.graph), {}, canonical.weight));
  for (const std::uint32_t label : canonical.labels) {
    network->labels.append(listing.labels[label]).push_back('\0');
  }
  if (rates_file) {
    FileOptions table_options = {.decimal = options.decimal, .encoding = options.encoding};
    const Unpacked rates =
        unpack_rates(std::move(rates_file->name), std::move(rates_file->bytes), table_options);
    check_line_lengths(rates.file, max_table_line_bytes);
    pass_on_warnings(rates.file, loaded);
    table_options.separator = separator_of(rates, {});
    RatesTable table = read_rates_table({rates.file, table_options, loaded.warnings}, listing,
                                        canonical.labels, file.name);
    network->rates = std::move(table.rates);
    loaded.rates_file = {rates.file.checksum, std::move(table.summary)};
  }
  network->fingerprint = fingerprint_of(network->graph, network->rates);
  loaded.network = std::move(network);
  return loaded;
}

}  // namespace

LoadedNetwork parse_network(FileBytes network_file, std::optional<FileBytes> rates_file,
                            const FileOptions& options) {
  // Each answer is tried on the same text, or on another part of the same archive.
  const std::string archive = is_zip(network_file.bytes) ? network_file.bytes : "";
  Unpacked unpacked;
  try {
    unpacked = unpack(network_file.name, std::move(network_file.bytes), options);
    return read_network(unpacked, std::move(rates_file), options);
  } catch (const Question& question) {
    const auto trial = [&](const FileOptions& answer) {
      Unpacked again = archive.empty() ? unpacked : unpack(network_file.name, archive, answer);
      const LoadedNetwork loaded = read_network(again, {}, answer);
      const Graph& graph = loaded.network->graph;
      if (graph.edges.empty()) throw InputError("the network has no edges");
      return Reading{describe_size(graph), loaded.suspicion};
    };
    const std::uint64_t bytes = std::max(unpacked.file.text.size(), 10 * archive.size());
    throw InputError(with_answers(question, options, trial,
                                  std::min(max_trials, max_trial_bytes / (bytes + 1))));
  }
}

LoadedNetwork load_arrays(const GraphArrays& graph, TextFile file,
                          std::optional<FileBytes> rates_file, const FileOptions& options,
                          const std::atomic<bool>* stop) {
  // Any other option bears on how a text is read, so the text must answer it.
  const FileOptions plain = {.path = options.path,
                             .directed = options.directed,
                             .reverse = options.reverse,
                             .weighted = options.weighted,
                             .component = options.component,
                             .rates = options.rates,
                             .repeats = options.repeats,
                             .node_names = NodeNames::label};
  if (options != plain)
    return parse_network({file.name, as_pajek(graph, stop)}, std::move(rates_file), options);
  Unpacked unpacked;
  unpacked.file = std::move(file);
  return read_network(unpacked, std::move(rates_file), options, &graph, stop);
}

std::optional<FileBytes> bytes_at(const std::filesystem::path& path) {
  if (path.empty()) return std::nullopt;
  return FileBytes{path.string(), read_bytes(path, TextOptions().max_bytes)};
}

LoadedNetwork load_network(const FileOptions& options) {
  std::optional<FileBytes> rates = bytes_at(options.rates);
  return parse_network({options.path.string(), read_bytes(options.path, TextOptions().max_bytes)},
                       std::move(rates), options);
}

}  // namespace bassir
