#pragma once

#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "network/spec.hpp"
#include "random/random_integers.hpp"

namespace bassir {

/// A whole number is from 1, and any other from 0. The default is that of the member.
struct NetworkOption {
  std::string_view name;
  std::variant<std::uint32_t NetworkSpec::*, double NetworkSpec::*, bool NetworkSpec::*,
               NetworkType NetworkSpec::*>
      member;
  bool required = false;
  std::uint32_t most = max_nodes;
};

/// Another word for a network, which may also settle `dim`.
struct NetworkAlias {
  std::string_view word;
  std::uint32_t dim = 0;
};

/// What becomes of the size that was asked for.
struct NetworkSize {
  std::uint64_t M = 0;
  std::string expected = {};  ///< if there is no such network, what there is
  std::string form = {};      ///< of a size that may move, as in "22^3"
};

/// All that is known of one kind of network. The functions are references, so none can be left out.
struct NetworkEntry {
  using Spec = const NetworkSpec&;

  NetworkType type;
  std::string_view word;
  std::vector<NetworkAlias> aliases = {};
  std::vector<NetworkOption> options = {};     ///< their order is part of `canonical_name`
  bool can_be_base = false;                    ///< of a small world
  NetworkSize (&size)(Spec, std::uint64_t M);  ///< M is from 2 to `max_nodes`
  std::uint64_t (&edges)(Spec, std::uint32_t M);
  bool (&is_directed)(Spec);
  bool (&is_random)(Spec);
  bool (&is_always_connected)(Spec);
  bool (&influences_all)(Spec);  ///< whether no draw has a node with k_j = 0
  /// The larger end of its edges never decreases. The sweeps are quicker if neighbours have close
  /// numbers.
  Graph (&generate)(Spec, std::uint32_t M, RandomIntegers& random);
};

/// In the order in which a message lists them.
std::span<const NetworkEntry> network_catalog();

const NetworkEntry& entry_of(const NetworkSpec& spec);

/// False for a whole number that is left at 0, so that it follows from M.
bool has_value(const NetworkSpec& spec, const NetworkOption& option);

/// As `canonical_name` spells it.
std::string option_text(const NetworkSpec& spec, const NetworkOption& option);

}  // namespace bassir
