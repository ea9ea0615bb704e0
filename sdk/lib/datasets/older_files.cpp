// Reads the notes of the first release. The wording here is that release's, and must never change.
#include <mwcdr/names.hpp>
#include <mwcdr/older_files.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

// A grid's note has a line for each way in which its swaths were made, and so has the attribute.
template <class Translate>
void translate_note(Dataset& dataset, const char* note, const char* attribute,
                    const Translate& translate) {
  if (!dataset.text(attribute).empty()) return;
  Names values;
  for (const std::string& line : split(dataset.text(note), "\n")) {
    const std::string value = translate(line);
    if (std::ranges::count(values, value) == 0) values.push_back(value);
  }
  if (!values.empty()) dataset.set_text(attribute, join(values, "\n"));
}

}  // namespace

void add_attributes_from_notes(Dataset& dataset) {
  translate_note(dataset, "note_simulated", names::kSimulated,
                 [](const std::string& /*line*/) { return "true"; });
  if (dataset.content() != "swath" && dataset.content() != "grid") return;
  translate_note(
      dataset, "note_scan_corrections", names::kScanCorrections, [](const std::string& line) {
        if (line == "corrected for roll") return "roll";
        return line == "corrected for view offsets" ? "view_offsets" : "roll view_offsets";
      });
  const std::string diurnal = dataset.text("note_diurnal");
  if (!diurnal.empty() && dataset.text(names::kDiurnalTable).empty()) {
    const std::string_view label = "diurnal table: ";  // it knew a table by its origin alone
    dataset.set_text(names::kDiurnalTable,
                     "origin=" + diurnal.substr(diurnal.starts_with(label) ? label.size() : 0));
  }
  if (dataset.content() != "grid") return;
  translate_note(dataset, "note_angle", names::kViewAngleReference, [](const std::string& line) {
    if (line.starts_with("to nominal")) return names::kNominal;
    return line.starts_with("to nadir") ? names::kNadir : names::kNone;
  });
}

}  // namespace mwcdr
