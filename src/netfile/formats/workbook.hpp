#pragma once

#include <string>

#include "netfile/input/options.hpp"
#include "text/text_file.hpp"
#include "text/zip.hpp"

namespace bassir {

bool is_workbook(const Zip& zip);

/// A sheet of an .xlsx as tab-separated text, with row n on line n. It is the one that `sheet`
/// names, or else the only visible one that is not empty. Throws `InputError`.
TextFile read_sheet(Zip& zip, const FileOptions& options);

/// As the option `sheet` would give it: the sheet that is called "rates", or nothing if there is
/// but one.
std::string find_rates_sheet(Zip& zip);

}  // namespace bassir
