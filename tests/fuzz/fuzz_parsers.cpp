// The libFuzzer entry for every parser written here. MWCDR_FUZZ names the one to run.
#include <cstdlib>
#include <map>
#include <mwcdr/sgp4.hpp>
#include <numeric>

#include "../../sensors/amsua/amsua.hpp"
#include "../../sensors/amsub/amsub.hpp"
#include "../../sensors/bufr/ncep.hpp"
#include "../../sensors/eps/eps.hpp"
#include "../../sensors/mhs/mhs.hpp"
#include "../../sensors/msu/msu.hpp"

namespace mwcdr {
namespace {

// Every array that a parser can fill, each in a block of its own so that an overrun is seen.
class Room {
 public:
  Room(size_t scans, size_t views, size_t channels, int first_channel = 1) {
    const std::span<int32_t> numbers = take<int32_t>(channels);
    std::iota(numbers.begin(), numbers.end(), first_channel);
    const size_t rows = channels * scans;
    const size_t places = scans * views;
    const auto floats = [this](size_t count) { return take<float>(count, kMissing); };
    arrays = {scans,
              views,
              numbers,
              take<double>(scans, kMissing),
              floats(scans),
              take<int8_t>(scans, -1),
              floats(places),
              floats(places),
              floats(places),
              floats(rows * views),
              floats(rows),
              floats(places),
              take<uint8_t>(rows),
              {take<uint16_t>(rows * views), floats(rows), floats(rows), floats(rows), floats(rows),
               floats(rows), take<double>(3 * channels)}};
  }

  SwathArrays arrays;

 private:
  template <class T>
  std::span<T> take(size_t count, T value = 0) {
    const auto block = std::make_shared<std::vector<T>>(count, value);
    blocks_.push_back(block);
    return *block;
  }

  std::vector<std::shared_ptr<void>> blocks_;
};

template <class Read>
void run_klm(Bytes bytes, const l1b::KlmLayout& layout, const Read& read) {
  const l1b::KlmFile file(bytes, layout);
  file.span();
  file.orbits();
  read(file,
       Room(file.records().count, layout.views, layout.channels, layout.first_channel).arrays);
}

void run_amsua(Bytes bytes) {
  run_klm(bytes, l1b::amsua::kLayout, [](const l1b::KlmFile& file, const SwathArrays& swath) {
    l1b::read_amsua(file, swath);
    l1b::miscalibrated_channels(file, swath);
  });
}

void run_amsub(Bytes bytes) {
  run_klm(bytes, l1b::amsub::kLayout, [](const l1b::KlmFile& file, const SwathArrays& swath) {
    l1b::read_amsub(file, true, swath);
  });
}

void run_mhs(Bytes bytes) { run_klm(bytes, l1b::mhs::kLayout, l1b::read_mhs); }

void run_msu(Bytes bytes) {
  namespace msu = l1b::msu;
  const l1b::Records records = msu::find_records(bytes);
  msu::span_of(records);
  msu::orbits_of(records);
  const Room room(records.count, msu::kViews, msu::kChannels);
  msu::read_scans(records, std::nullopt, room.arrays);
  msu::read_scans(records, {{{{10, 0.5, 0}, {10, 0.5, 0}, {10, 0.5, 0}, {10, 0.5, 0}}}},
                  room.arrays);
  msu::check_layout(records);
}

void run_eps(Bytes bytes) {
  const eps::Product product = eps::read_product(bytes);
  const eps::Layout& layout = *product.header.layout;
  eps::read_scans(product, Room(product.scans.size(), layout.views, layout.channels).arrays);
}

// This covers the framing of all BUFR messages, and the rebuilding of scans.
void run_ncep(Bytes bytes) {
  for (const Footprints& footprints : read_ncep(bytes, "antenna").instruments) {
    const size_t views = footprints.channels == 4 ? 11 : footprints.channels == 5 ? 90 : 30;
    const std::vector<RebuiltScan> scans = rebuild_scans(footprints.list, views, 8);
    std::vector<size_t> columns(footprints.channels);
    std::iota(columns.begin(), columns.end(), 0);
    fill_swath(footprints, scans, columns, Room(scans.size(), views, columns.size()).arrays);
  }
}

void run_elements(Bytes bytes) {
  const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  for (const auto& [number, sets] : orbit::parse_elements(text).satellites) {
    const orbit::Elements& set = orbit::nearest_elements(sets, 1e9);
    orbit::Sgp4(set).node_near(set.epoch + 5e5);
  }
}

}  // namespace
}  // namespace mwcdr

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace mwcdr;
  static const std::map<std::string, void (*)(Bytes)> parsers = {
      {"amsua", run_amsua}, {"amsub", run_amsub}, {"mhs", run_mhs},          {"msu", run_msu},
      {"eps", run_eps},     {"ncep", run_ncep},   {"elements", run_elements}};
  static const char* const name = std::getenv("MWCDR_FUZZ");
  static const auto parser = parsers.at(name != nullptr ? name : "amsua");
  try {
    parser({data, size});
  } catch (const Error& error) {
    if (error.status() == MWCDR_FAILED) throw;  // Bad bytes may lose an input, but not stop a run.
  }
  return 0;
}
