// Times the loading of an edge list against igraph's own reader, and measures the peak memory.
// Usage: bench_load_edges [LINES]
#include <fmt/format.h>
#include <igraph.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <random>
#include <stdexcept>

#include "netfile/load.hpp"
#include "seconds.hpp"
#include "text/number.hpp"

namespace {

namespace fs = std::filesystem;

constexpr int rounds = 3;

auto open(const fs::path& path, const char* mode) {
  const auto close = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
  std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), mode), close);
  if (!file) throw std::runtime_error("cannot open " + path.string());
  return file;
}

// Random ends in random order, so that neither reader gains from the cache.
void write_edges(const fs::path& path, std::uint64_t lines) {
  const auto file = open(path, "w");
  const std::uint64_t nodes = lines / 10 + 2;
  std::mt19937_64 random(1);
  for (std::uint64_t line = 0; line < lines; ++line) {
    const std::uint64_t from = random() % nodes;
    fmt::print(file.get(), "{} {}\n", from, random() % nodes);
  }
}

void load_with_bassir(const fs::path& path) { bassir::load_network({.path = path}); }

void load_with_igraph(const fs::path& path) {
  igraph_t graph;
  igraph_read_graph_edgelist(&graph, open(path, "r").get(), 0, false);
  igraph_destroy(&graph);
}

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

// The peak only grows, so the sizes ascend and igraph comes afterwards.
void report_memory(const fs::path& path, std::uint64_t most_lines) {
  const double idle = peak_bytes();
  for (const std::uint64_t lines : {most_lines / 10, most_lines}) {
    write_edges(path, lines);
    load_with_bassir(path);
    const double bytes = peak_bytes() - idle;
    fmt::print("{} lines: peak memory {:.0f} MB, {:.1f} bytes a line\n", lines, bytes / 1e6,
               bytes / static_cast<double>(lines));
  }
}

void report_times(const fs::path& path, std::uint64_t lines) {
  double ours = 1e300;
  double theirs = 1e300;
  for (int round = 0; round < rounds; ++round) {
    ours = std::min(ours, seconds([&] { load_with_bassir(path); }));
    theirs = std::min(theirs, seconds([&] { load_with_igraph(path); }));
  }
  fmt::print("{} lines, best of {}: bassir {:.2f} s, igraph {:.2f} s, ratio {:.2f}\n", lines,
             rounds, ours, theirs, ours / theirs);
}

}  // namespace

int main(int count, char** words) {
  const auto lines = bassir::parse_unsigned(count > 1 ? words[1] : "10000000");
  if (!lines || *lines < 1000 || count > 2) {
    static_cast<void>(std::fputs("Usage: bench_load_edges [LINES, at least 1000]\n", stderr));
    return 2;
  }
  fs::path path;
  int status = 0;
  try {
    path = fs::temp_directory_path() / fmt::format("bassir-edges-{}.txt", getpid());
    report_memory(path, *lines);
    report_times(path, *lines);
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
    status = 1;
  }
  std::error_code ignored;
  fs::remove(path, ignored);
  return status;
}
