#include "netfile/input/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/error.hpp"
#include "text/number.hpp"
#include "text/words.hpp"

namespace bassir {
namespace {

struct OptionSetter {
  std::string_view key;
  std::string_view value;

  [[noreturn]] void expected(std::string_view what) const {
    throw InputError(fmt::format("`{}` is {}; expected {}", key, in_quotes(value), what));
  }

  template <typename Text>
  void set(Text& member, std::string_view what) const {
    if (value.empty()) expected(what);
    member = value;
  }

  template <typename Flag>
  void set(Flag& member) const {
    if (value != "true" && value != "false") expected("true or false");
    member = value == "true";
  }

  template <typename Choice, std::size_t size>
  void set(Choice& member, const std::array<std::string_view, size>& names) const {
    const std::size_t place = std::find(names.begin(), names.end(), value) - names.begin();
    if (place == size) expected(fmt::format("one of {}", fmt::join(names, ", ")));
    member = static_cast<typename decltype(std::optional(member))::value_type>(place);
  }

  void set(std::optional<std::uint64_t>& member) const {
    member = parse_unsigned(value);
    if (!member) expected("a whole number");
  }
};

}  // namespace

std::vector<std::string_view> file_option_keys() {
  std::vector<std::string_view> keys;
  const FileOptions options;
  for_each_option(options, [&](std::string_view key, const auto&...) { keys.push_back(key); });
  return keys;
}

void set_option(FileOptions& options, std::string_view key, std::string_view value) {
  const std::vector<std::string_view> keys = file_option_keys();
  if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
    throw InputError(fmt::format("unknown option {}{}", in_quotes(key), did_you_mean(key, keys)));
  }
  for_each_option(options, [&](std::string_view own, auto& member, const auto&... more) {
    if (own == key) OptionSetter{key, value}.set(member, more...);
  });
}

}  // namespace bassir
