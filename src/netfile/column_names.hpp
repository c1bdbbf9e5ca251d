#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "netfile/rows.hpp"

namespace bassir {

using Names = std::span<const std::string_view>;

/// In lower case and without spaces or punctuation, so that "Source ID" equals "source_id".
std::string plain_name(std::string_view name);

/// The first column whose plain name is one of the words, which are tried in order.
std::optional<std::size_t> find_column(Names header, std::initializer_list<std::string_view> words);

/// The column of this name, or else of its plain name.
std::optional<std::size_t> find_named(Names header, std::string_view wanted);

/// The columns of source and target, if a header names them beyond doubt.
std::optional<std::pair<std::size_t, std::size_t>> find_ends(Names header);

bool names_ends(const Row& row);

/// The first of two neighbours such as node1 and node2, or user_a and user_b.
std::optional<std::size_t> find_twins(Names header);

/// The name that a file most likely gives its weights; `wanted` instead, unless that is empty.
std::optional<std::size_t> find_weight(Names header, std::string_view wanted);

/// Whether headers use this word, such as node1, person or V2. A node may bear it too.
bool is_header_word(std::string_view name);

/// Whether this is what pandas, R or a person calls a column that numbers the rows.
bool is_index_name(std::string_view name);

}  // namespace bassir
