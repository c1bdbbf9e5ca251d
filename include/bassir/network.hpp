#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace bassir {

/// `from` influences `to`.
struct Link {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  double weight = 1;
};

/// As the options of a `file` network in an experiment.
struct LoadOptions {
  std::optional<bool> directed = {};  ///< if unset, what the file declares, else false
  bool reverse = false;
  bool weighted = false;
  bool largest_component = false;
  std::optional<bool> header = {};   ///< detected if unset
  std::filesystem::path rates = {};  ///< a table that gives each node's p, q, r or initial
};

/// A network of M nodes, or the recipe for a random one. Cheap to copy.
class Network {
 public:
  static Network ring_one_sided(std::uint64_t M);
  static Network ring(std::uint64_t M);
  /// M moves to the nearest L^dim.
  static Network lattice(std::uint64_t M, std::uint32_t dim, bool periodic = true);
  static Network complete(std::uint64_t M);
  /// A one-sided ring with round(shortcuts M) more links.
  static Network small_world(std::uint64_t M, double shortcuts = 0.05);
  static Network scale_free(std::uint64_t M, std::uint32_t m = 1);
  static Network erdos_renyi(std::uint64_t M, double mean_degree);
  static Network random_regular(std::uint64_t M, std::uint32_t degree);
  static Network comb(std::uint64_t M);
  static Network star(std::uint64_t M);
  /// One hub with paths of `leg` nodes. M moves to the nearest 1 + n leg.
  static Network spider(std::uint64_t M, std::uint32_t leg = 3);
  static Network watts_strogatz(std::uint64_t M, std::uint32_t degree = 4, double rewiring = 0.05);
  /// The configuration model, less its loops and repeats. A `max_degree` of 0 is the root of M.
  static Network power_law(std::uint64_t M, double exponent, std::uint32_t min_degree = 2,
                           std::uint32_t max_degree = 0);
  /// Points on the unit torus, joined within a radius.
  static Network random_geometric(std::uint64_t M, double mean_degree);

  /// On nodes 0 to M - 1. Loops and repeated links are errors.
  static Network from_links(std::uint64_t M, const std::vector<Link>& links, bool directed);

  /// From a file in any format that an experiment can read.
  static Network load(const std::filesystem::path& path, const LoadOptions& options = {});

  /// The same with further options of a `file` network, as an experiment spells them:
  /// {{"source", "2"}, {"target", "3"}}. They answer the questions that an `InputError` asks.
  static Network load(const std::filesystem::path& path, const LoadOptions& options,
                      const std::map<std::string, std::string>& more);

  /// The same given network, with these nodes as its initial adopters.
  Network with_initial(const std::vector<std::uint32_t>& nodes) const;

  std::uint32_t size() const;
  /// For a loaded network, the label of each node; else empty.
  std::vector<std::string> labels() const;

  /// For a loaded network: what was read, then any warnings.
  const std::vector<std::string>& notes() const;

  struct Definition;
  const Definition& definition() const { return *definition_; }

 private:
  explicit Network(const Definition& definition);

  std::shared_ptr<const Definition> definition_;
};

}  // namespace bassir
