// Pieces of the page. Every argument is plain text, and is escaped here, unless it is named `html`.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr::report {

std::string escaped(std::string_view text);
// "–" for NaN.
std::string fixed(double value, int decimals);
// "0.21 ± 0.03", or the value alone if the error is NaN.
std::string with_error(double value, double error, int decimals);

std::string element(std::string_view tag, std::string_view text);
std::string group(std::string_view css_class, std::string_view html);
std::string figure(std::string_view title, std::string_view remark, std::string_view html);
// The first row is the header.
std::string table(const std::vector<Names>& rows);
// The dataset's notes, and how it was made.
std::string provenance(const Dataset& dataset);

}  // namespace mwcdr::report
