#pragma once

#include <optional>
#include <string_view>

namespace bassir {

/// Whether programs write this for a value that they lack, such as NA or null.
bool is_missing_word(std::string_view cell);

/// Whether the text starts as a failed formula does, with #N/A or #REF!.
bool is_spreadsheet_error(std::string_view text);

/// True for TRUE, yes and the like, false for their opposites, and nothing for other text.
std::optional<bool> yes_or_no(std::string_view cell);

/// The number that an entry of a matrix stands for: also an empty cell is 0, and TRUE is 1.
std::string_view entry_text(std::string_view cell);

/// Whether it is a date or a time of day, as in 2020-03-01, 1/3/20, 1.3.2020 or 9:30.
bool is_date(std::string_view cell);

/// True for Directed or ->, false for Undirected or --, in Gephi's languages. Else nothing.
std::optional<bool> stated_direction(std::string_view cell);

}  // namespace bassir
