#include "experiment/networks.hpp"

#include <fmt/format.h>

#include <array>
#include <vector>

#include "experiment/limits.hpp"
#include "network/lattice.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

using Type = NetworkType;

struct TypeWord {
  std::string_view word;
  Type type;
  std::uint32_t dim = 0;  // where the word says it
};

// Those that can be the base of a small world come first.
constexpr std::size_t base_count = 5;
constexpr std::array<TypeWord, 13> type_words = {{
    {"ring-one-sided", Type::ring_one_sided},
    {"ring", Type::ring},
    {"lattice", Type::lattice},
    {"lattice-2d", Type::lattice, 2},
    {"lattice-3d", Type::lattice, 3},
    {"complete", Type::complete},
    {"small-world", Type::small_world},
    {"scale-free", Type::scale_free},
    {"erdos-renyi", Type::erdos_renyi},
    {"random-regular", Type::random_regular},
    {"comb", Type::comb},
    {"star", Type::star},
    {"file", Type::given},
}};

const TypeWord& read_type(const Field& field, std::size_t choices) {
  std::vector<std::string_view> words(choices);
  for (std::size_t i = 0; i < choices; ++i) words[i] = type_words.at(i).word;
  const Field word = field.is_map() ? field.need("type", either(words)) : field;
  return type_words.at(word.choice(words));
}

std::vector<std::string_view> option_keys(const TypeWord& type) {
  switch (type.type) {
    case Type::lattice:
      if (type.dim != 0) return {"periodic"};
      return {"dim", "periodic"};
    case Type::small_world:
      return {"shortcuts", "base"};
    case Type::scale_free:
      return {"m"};
    case Type::erdos_renyi:
      return {"mean_degree"};
    case Type::random_regular:
      return {"degree"};
    case Type::given:
      return file_option_keys();
    default:
      return {};
  }
}

void check_keys(const Field& field, const TypeWord& type, std::vector<std::string_view> keys) {
  if (!field.is_map()) return;
  for (const std::string_view key : option_keys(type)) {
    keys.push_back(key);
    if (const auto option = field.find(key); option && option->is_list()) {
      option->expected("one value", "; list the network once for each");
    }
  }
  field.allow_keys(keys);
}

// The word, and any options as they are typed: "scale-free(m=2)".
std::string default_label(const Field& field) {
  const TypeWord& type = read_type(field, type_words.size());
  std::string options;
  for (const std::string_view key : option_keys(type)) {
    const auto option = field.find(key);
    if (!option) continue;
    options += fmt::format("{}{}={}", options.empty() ? "" : ",", key,
                           key == "base" ? default_label(*option) : option->text("a value"));
  }
  return options.empty() ? std::string(type.word) : fmt::format("{}({})", type.word, options);
}

Field need_option(const Field& field, const TypeWord& type, std::string_view key) {
  return field.need(key, fmt::format("a map such as {{type: {}, {}: 4}}", type.word, key));
}

std::uint32_t small_count(const Field& field, std::uint32_t most) {
  return static_cast<std::uint32_t>(field.count(1, most));
}

std::string read_generated(const Field& field, const TypeWord& type, NetworkSpec& spec);

std::string read_lattice(const Field& field, const TypeWord& type, NetworkSpec& spec) {
  spec.dim = type.dim != 0 ? type.dim : small_count(need_option(field, type, "dim"), max_dim);
  if (const auto periodic = field.find("periodic")) spec.periodic = periodic->flag();
  return fmt::format("type: lattice, dim: {}, periodic: {}", spec.dim, spec.periodic);
}

std::string read_small_world(const Field& field, NetworkSpec& spec) {
  if (const auto shortcuts = field.find("shortcuts")) {
    spec.shortcuts = shortcuts->number({.least = 0, .most = max_nodes});
  }
  std::string spelled_base = "type: ring-one-sided";
  if (const auto base = field.find("base")) {
    const TypeWord& type = read_type(*base, base_count);
    check_keys(*base, type, {"type"});
    spec.base = type.type;
    spelled_base = read_generated(*base, type, spec);
  }
  return fmt::format("type: small-world, shortcuts: {}, base: {{{}}}", spec.shortcuts,
                     spelled_base);
}

// Puts the options in `spec`, and returns them spelled out after the type.
std::string read_generated(const Field& field, const TypeWord& type, NetworkSpec& spec) {
  switch (type.type) {
    case Type::lattice:
      return read_lattice(field, type, spec);
    case Type::small_world:
      return read_small_world(field, spec);
    case Type::scale_free:
      if (const auto m = field.find("m")) spec.m = small_count(*m, max_nodes);
      return fmt::format("type: scale-free, m: {}", spec.m);
    case Type::erdos_renyi:
      spec.mean_degree =
          need_option(field, type, "mean_degree").number({.least = 0, .most = max_nodes});
      return fmt::format("type: erdos-renyi, mean_degree: {}", spec.mean_degree);
    case Type::random_regular:
      spec.degree = small_count(need_option(field, type, "degree"), max_nodes);
      return fmt::format("type: random-regular, degree: {}", spec.degree);
    default:
      return fmt::format("type: {}", type.word);
  }
}

}  // namespace

NetworkChoice read_network(const Field& field, NetworkFiles& files) {
  const TypeWord& type = read_type(field, type_words.size());
  check_keys(field, type, {"type", "name"});
  NetworkSpec spec = {.type = type.type};
  std::string spelled = read_generated(field, type, spec);
  if (type.type == Type::given) spec.given = files.read(field, spelled);
  const auto name = field.find("name");
  const std::string label = name ? name->text("a name") : default_label(field);
  if (label.size() > limits::text_bytes) {
    field.fail(fmt::format("its label is longer than {} bytes, the limit; give it a name",
                           limits::text_bytes));
  }
  return {field, spec, label, fmt::format("{{{}, name: {}}}", spelled, as_yaml(label))};
}

}  // namespace bassir
