#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

namespace bassir {

/// With its ASCII letters in lower case, whatever the locale.
std::string lower_case(std::string_view text);

/// Without the spaces, tabs, no-break and zero-width spaces at its ends.
std::string_view trimmed(std::string_view text);

/// A user's UTF-8 text for a message: in single quotes, cut if long, control characters escaped.
std::string in_quotes(std::string_view text);

/// The whole text as a YAML scalar in double quotes.
std::string as_yaml(std::string_view text);

/// Whether the word is one of these.
bool is_among(std::string_view word, std::initializer_list<std::string_view> words);

/// "; did you mean 'x'?" if a choice is a slip of the keys away from the word, else nothing.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> choices);

/// "1 node" or "2 nodes".
std::string counted(std::uint64_t count, std::string_view noun);

/// The line, from 1, on which the byte at `offset` stands.
std::uint64_t line_of(std::string_view text, std::size_t offset);

/// "file:line: message", or "file: message" for line 0.
std::string located(std::string_view file, std::uint64_t line, std::string_view message);

}  // namespace bassir
