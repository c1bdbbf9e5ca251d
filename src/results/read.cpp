#include "results/read.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <string_view>
#include <system_error>

#include "base/error.hpp"
#include "findings/releases.hpp"
#include "results/layout.hpp"
#include "results/upgrade.hpp"

namespace bassir {
namespace {

[[noreturn]] void refuse(const std::filesystem::path& path, const std::string& why) {
  throw InputError(fmt::format("{}: {}", path.string(), why));
}

void require_hdf5(const std::filesystem::path& path) {
  if (access(path.c_str(), R_OK) != 0) {
    refuse(path, "cannot read it: " + std::generic_category().message(errno));
  }
  if (!std::filesystem::is_regular_file(path)) refuse(path, "not a bassir result: not a file");
  constexpr std::string_view signature = "\x89HDF\r\n\x1a\n";
  std::string start(signature.size(), '\0');
  std::ifstream stream(path, std::ios::binary);
  stream.read(start.data(), static_cast<std::streamsize>(start.size()));
  if (stream.gcount() == 0) refuse(path, "not a bassir result: the file is empty");
  if (start != signature)
    refuse(path, "not a bassir result: expected the HDF5 file that run writes");
}

void require_our_format(const std::filesystem::path& path, const hdf5::InputFile& file) {
  if (!file.has_attribute("format_version") || !file.has_attribute("stream_version")) {
    refuse(path, "not a bassir result: some other program wrote this HDF5 file");
  }
  const auto version = file.attribute<std::int64_t>("format_version");
  if (version < 1) throw hdf5::Error("there is no such format");
  if (version > format_version) {
    refuse(path, fmt::format("has the newer format {}, and bassir {} reads up to format {}; use a "
                             "newer bassir",
                             version, program_version(), format_version));
  }
}

/// Opens a result file for `read`, and names the file in whatever goes wrong.
template <class Read>
auto with_result_file(const std::filesystem::path& path, Read read) {
  require_hdf5(path);
  try {
    hdf5::InputFile file(path);
    require_our_format(path, file);
    file.load_text();
    return read(file);
  } catch (const hdf5::Error& error) {
    const bool cut = std::string_view(error.what()).starts_with("truncated file");
    refuse(path, cut ? "the file is cut short; was it copied in full?"
                     : fmt::format("the file is damaged: {}", error.what()));
  }
}

Result progress_of(const hdf5::InputFile& file) {
  Result result;
  read_provenance(file, result);
  result.cells = read_cells_without_times(file);
  result.progress = read_cell_progress(file);
  result.recorded_blocks = read_owned_blocks(file);
  result.roster = read_roster(file);
  upgrade(file, result);
  return result;
}

Result result_of(const hdf5::InputFile& file) {
  Result result = progress_of(file);
  read_times(file, result.cells);
  result.bounds = read_bounds(file, result.cells);
  result.tallies = read_tallies(file, result.cells);
  result.nodes = read_node_tables(file, result.cells);
  return result;
}

}  // namespace

std::vector<std::string> caveats_of(const std::filesystem::path& path, const Result& result) {
  std::vector<std::string> caveats;
  if (!result.complete()) {
    caveats.push_back(path.string() + " is unfinished");
  } else if (result.shard.count > 1) {
    caveats.push_back(fmt::format("{} is only one shard of {}", path.string(), result.shard.count));
  }
  if (const std::string warning = rounding_warning(result); !warning.empty())
    caveats.push_back(warning);
  return caveats;
}

Result read_progress(const std::filesystem::path& path) {
  return with_result_file(path, progress_of);
}

Result read_result(const std::filesystem::path& path) { return with_result_file(path, result_of); }

std::pair<Result, Audit> read_and_audit(const std::filesystem::path& path) {
  return with_result_file(path, [](const hdf5::InputFile& file) {
    Result result = result_of(file);
    Audit found = audit(file, result);
    return std::pair(std::move(result), std::move(found));
  });
}

ResultTable read_result_table(const std::filesystem::path& path,
                              std::vector<ResultColumn> columns) {
  return with_result_file(path, [&](const hdf5::InputFile& file) {
    Result result = progress_of(file);
    read_times(file, result.cells);
    ResultTable table{file.size("cell"), file.size("sample"), {}, caveats_of(path, result)};
    for (ResultColumn& column : columns) {
      const std::string name(column.name);
      if (!has_dataset(file, name, column.since)) continue;
      if (file.is_text(name)) {
        column.values = file.strings(name, table.cells);
      } else {
        column.values =
            file.numbers<double>(name, column.by_sample ? hdf5::Shape{table.cells, table.samples}
                                                        : hdf5::Shape{table.cells});
      }
      table.columns.push_back(std::move(column));
    }
    return table;
  });
}

}  // namespace bassir
