#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "netfile/table/rows.hpp"

namespace bassir {

using Names = std::span<const std::string_view>;

/// In lower case and without spaces or punctuation, so that "Source ID" equals "source_id".
std::string plain_name(std::string_view name);

/// The first column whose plain name is one of the words, which are tried in order.
std::optional<std::size_t> find_column(Names header, std::initializer_list<std::string_view> words);

/// Of a rates table.
std::optional<std::size_t> find_node_column(Names header);

/// The column of this name, or else of its plain name.
std::optional<std::size_t> find_named(Names header, std::string_view wanted);

/// The columns of source and target, if a header names them beyond doubt.
std::optional<std::pair<std::size_t, std::size_t>> find_ends(Names header);

bool names_ends(const Row& row);

/// Two columns such as node1 and node2, user_a and user_b, or i and j, from left to right. Nodes
/// may bear such names too, so they count only in a row that is known to be a header.
std::optional<std::pair<std::size_t, std::size_t>> find_twins(Names header);

/// The column that an option names, or numbers from 1. Throws if there is none.
std::size_t chosen_column(const Input& input, Names header, std::size_t width,
                          std::string_view option, std::string_view wanted);

/// Whether this is what people call a time, a weight or another measure, which is no node.
bool is_attribute_name(std::string_view name);

/// Whether this is what people call a column that says if two nodes are tied.
bool is_tie_name(std::string_view name);

/// The name that a file most likely gives its weights; `wanted` instead, unless that is empty.
std::optional<std::size_t> find_weight(Names header, std::string_view wanted);

/// Whether headers use this word, such as node1, person or V2. A node may bear it too.
bool is_header_word(std::string_view name);

/// Whether programs call a column this that has no name, as V1, X2 or 0.
bool is_placeholder(std::string_view name);

/// Whether people call a column this that tells separate networks apart, as school or village.
bool is_group_name(std::string_view name);

/// Whether people call a row or column of totals this.
bool is_total_name(std::string_view label);

/// Whether this is what pandas, R or a person calls a column that numbers the rows.
bool is_index_name(std::string_view name);

}  // namespace bassir
