// Surveys a dump into parts, and decodes one satellite's wanted channels into a swath.
#include <fmt/core.h>

#include <mwcdr/footprint_decoder.hpp>
#include <mwcdr/ncep_decoder.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

#include "ncep_satellites.hpp"

namespace mwcdr::ncep {
namespace {

// A part's index is the place of its type, and what its file's name needs to tell it from others.
constexpr int64_t kTypePlace = 0xFFFF;
constexpr int64_t kNameBySatellite = 0x10000;
constexpr int64_t kNameByType = 0x20000;

void tell_apart(std::vector<Part>& parts) {
  for (Part& part : parts) {
    const auto is_alike = [&](const Part& other) {
      return other.platform == part.platform && other.instrument == part.instrument;
    };
    if (parts.size() > 1) part.index |= kNameBySatellite;
    if (std::count_if(parts.begin(), parts.end(), is_alike) > 1) part.index |= kNameByType;
  }
}

void refuse_unless_merely_empty(const Inventory& inventory) {
  constexpr size_t kMostNamed = 3;
  Names others(inventory.other_types.begin(), inventory.other_types.end());
  if (!others.empty()) {
    others.resize(std::min(others.size(), kMostNamed));
    throw NotMyFormat("an NCEP dump of another type: " + join(others));
  }
  if (!inventory.has_tables && inventory.unreadable == 0) {
    throw NotMyFormat("BUFR, but not an NCEP dump");
  }
  if (!inventory.loss.empty()) throw BadInput(inventory.loss);
}

}  // namespace

void DumpDecoder::survey(const Input& input) {
  const Inventory inventory = take_inventory(context().input_bytes(), format_);
  if (inventory.holdings.empty()) {
    refuse_unless_merely_empty(inventory);
    return context().note("an empty NCEP dump: it has tables, but no footprint");
  }
  auto [parts, left_out, lost] = attribute(context(), format_, inventory.holdings);
  if (!inventory.loss.empty()) lost.insert(lost.begin(), inventory.loss);
  if (parts.empty()) {
    lost.insert(lost.end(), left_out.begin(), left_out.end());
    throw BadInput(join(lost, "; "));
  }
  tell_apart(parts);
  for (const Part& part : parts) context().add_part(part);
  if (!inventory.has_tables) {
    context().warn("it has no tables, and is read by NCEP's usual ones");
  }
  if (!left_out.empty()) context().warn(join(left_out, "; "));
  if (!lost.empty()) context().skip(join(lost, "; "), std::string(input.name));
}

void DumpDecoder::decode(const Input& input, const Part& part) {
  Selection selection{static_cast<size_t>(part.index & kTypePlace), codes_of(context(), part), {}};
  const Type& type = format_.types.at(selection.type);
  selection.channels =
      wanted_channel_places(context(), find_instrument(context(), part.instrument));
  std::vector<size_t> columns(selection.channels.size());
  std::iota(columns.begin(), columns.end(), 0);
  std::erase_if(selection.channels, [&](size_t place) { return place >= type.channels; });
  Reading reading = read_footprints(context().input_bytes(), format_, selection);
  reading.footprints.kind = kind_of(type, part.platform);
  NewSwath swath = swath_of_footprints(context(), part, reading.footprints, columns);

  if (!reading.repairs.empty()) {
    const std::string repairs = join({reading.repairs.begin(), reading.repairs.end()}, "; ");
    const std::string note = "in NCEP's dumps of the layout before 2002, " + repairs;
    swath.dataset.set_text("note_early_layout", note);
    context().note(note);
  }
  if ((part.index & kNameBySatellite) != 0) {
    const std::string_view name = input.name.substr(input.name.rfind('/') + 1);
    const std::string ending = (part.index & kNameByType) != 0 ? "_" + type.name.text() : "";
    swath.dataset.set_file_name(
        fmt::format("{}_{}_{}{}.nc", name, part.platform, part.instrument, ending));
  }
  complete(type, swath);
  swath.emit(context());
}

}  // namespace mwcdr::ncep
