// Escapes text, formats numbers, and builds the page's figures, tables and provenance.
#include "html.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>

namespace mwcdr::report {

std::string escaped(std::string_view text) {
  std::string html;
  for (const char letter : printable(decode_text(printable(text)))) {
    if (std::string_view("&<>\"'").find(letter) == std::string_view::npos) {
      html += letter;
    } else {
      html += fmt::format("&#{};", static_cast<int>(letter));
    }
  }
  return html;
}

std::string fixed(double value, int decimals) {
  if (!std::isfinite(value)) return "–";
  const std::string digits = fmt::format("{:.{}f}", std::abs(value), decimals);
  return (value < 0 && digits.find_first_not_of("0.") != std::string::npos ? "−" : "") + digits;
}

std::string with_error(double value, double error, int decimals) {
  return fixed(value, decimals) + (std::isnan(value + error) ? "" : " ± " + fixed(error, decimals));
}

std::string element(std::string_view tag, std::string_view text) {
  return fmt::format("<{0}>{1}</{0}>", tag, escaped(text));
}

std::string group(std::string_view css_class, std::string_view html) {
  return fmt::format("<div class=\"{}\">{}</div>\n", css_class, html);
}

std::string figure(std::string_view title, std::string_view remark, std::string_view html) {
  return fmt::format("<figure><figcaption>{} {}</figcaption>{}</figure>\n", escaped(title),
                     element("span", remark), html);
}

std::string table(const std::vector<Names>& rows) {
  std::string html;
  for (const Names& row : rows) {
    html += "<tr>";
    for (const std::string& cell : row) html += element(&row == rows.data() ? "th" : "td", cell);
    html += "</tr>\n";
  }
  return group("scroll", "<table>" + html + "</table>");
}

std::string provenance(const Dataset& dataset) {
  constexpr size_t kLongest = 20000;  // the list of inputs can have 100 000 files
  std::string notes;
  std::string facts;
  for (const Array& attribute : dataset.attributes()) {
    const std::string name = attribute.name;
    std::string text = dataset.text(name);
    if (text.empty() || name == "mwcdr_file_name") continue;
    if (text.size() > kLongest)
      text = text.substr(0, text.find_last_of("\n ", kLongest)).substr(0, kLongest) +
             "\n(the file has the rest)";
    if (name.starts_with("note_")) {
      const Names words = split(name, "_");
      const std::string topic = words.size() > 1 ? element("b", words[1] + ": ") : "";
      for (const std::string& line : split(text, "\n"))
        notes += "<li>" + topic + escaped(line) + "</li>";
    } else {
      facts += element("dt", name) + element("dd", text);
    }
  }
  return (notes.empty() ? "" : "<h3>Notes</h3><ul>" + notes + "</ul>") +
         "<details><summary>Provenance</summary><dl>" + facts + "</dl></details>\n";
}

}  // namespace mwcdr::report
