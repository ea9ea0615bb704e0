// The parsers of level 1 files, for the fuzzer.
// sources: sdk/lib/bufr/bufr_frames.cpp sdk/lib/calendar/*.cpp sdk/lib/text/text.cpp
// sources: sdk/lib/noaa_l1b/humidity.cpp sdk/lib/noaa_l1b/klm.cpp sdk/lib/decoding/footprints.cpp
// sources: sdk/lib/decoding/planck.cpp sdk/lib/decoding/s*.cpp sensors/amsu?/amsu?.cpp
// sources: sensors/bufr/ncep.cpp sensors/mhs/mhs.cpp sensors/eps/eps_*.cpp sensors/msu/msu_*.cpp
// sources: sdk/lib/ncep_bufr/ncep_dump.cpp sdk/lib/ncep_bufr/ncep_message.cpp
// sources: sdk/lib/ncep_bufr/ncep_tables.cpp
#include <numeric>

#include "../../sensors/amsua/amsua.hpp"
#include "../../sensors/amsub/amsub.hpp"
#include "../../sensors/bufr/ncep.hpp"
#include "../../sensors/eps/eps.hpp"
#include "../../sensors/mhs/mhs.hpp"
#include "../../sensors/msu/msu.hpp"
#include "fuzz.hpp"

namespace mwcdr::fuzz {
namespace {

// Every array that a parser can fill, each in a block of its own so that an overrun is seen.
class Room {
 public:
  static constexpr size_t kChannels = 2;

  Room(size_t scans, size_t views) {
    const size_t rows = kChannels * scans;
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
               floats(rows), take<double>(3 * kChannels)}};
  }

  std::vector<int32_t> numbers = std::vector<int32_t>(kChannels);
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

// For speed, rooms are used again, and an input asks for only two channels, as a chain may. Its
// last byte chooses them.
const SwathArrays& room_for(Bytes bytes, size_t scans, size_t views, size_t channels,
                            int first_channel = 1) {
  static std::map<std::pair<size_t, size_t>, Room> rooms;
  if (rooms.size() > 100) rooms.clear();
  Room& room = rooms.try_emplace({scans, views}, scans, views).first->second;
  std::iota(room.numbers.begin(), room.numbers.end(),
            first_channel + static_cast<int>(bytes.back() % (channels - 1)));
  return room.arrays;
}

void judge_times(TimeSpan header, size_t announced, const std::vector<double>& times) {
  header_is_borne_out(header, announced, times, 8);
  span_of_sound_scans(times);
}

template <class Read>
void run_klm(Bytes bytes, const l1b::KlmLayout& layout, const Read& read) {
  const l1b::KlmFile file(bytes, layout);
  judge_times(file.stated_span(), file.records().announced, file.times());
  file.orbits();
  read(file,
       room_for(bytes, file.records().count, layout.views, layout.channels, layout.first_channel));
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
  judge_times(msu::stated_span(records), records.announced, msu::scan_times(records));
  msu::orbits_of(records);
  std::map<int, double> curvatures;
  if (bytes.back() >= 128) curvatures[2] = 1e-5;
  msu::read_scans(records, curvatures, room_for(bytes, records.count, msu::kViews, msu::kChannels));
  const msu::Limits limits{{740, 910}, {240, 300}, 5, 3, 1};
  const msu::PrtPolynomials prts = {{{10, 0.5, 0}, {10, 0.5, 0}, {10, 0.5, 0}, {10, 0.5, 0}}};
  std::vector<float> target(records.count, 285);
  msu::take_thermometers(records, bytes.back() % msu::kChannels, prts, limits, target);
  msu::check_layout(records, limits);
}

void run_eps(Bytes bytes) {
  const eps::Product product = eps::read_product(bytes);
  const eps::Layout& layout = *product.header.layout;
  judge_times({product.header.start, product.header.end}, 1, eps::scan_times(product));
  eps::Thermometers thermometers;
  for (auto& module : thermometers) module.fill({255, 1.6e-3, 6e-9, 3e-14});
  eps::read_scans(product, &thermometers,
                  room_for(bytes, product.scans.size(), layout.views, layout.channels));
}

// This covers the framing of all BUFR messages, NCEP's tables, and the rebuilding of scans.
void run_ncep(Bytes bytes) {
  ncep::Format format = ncep_sounders();
  format.types.push_back({.name = "NC021203",
                          .instrument = "with flags",
                          .instrument_code = 621,
                          .channels = 22,
                          .scan_word = "ATMSSQ",
                          .scan_flags = [](double word) -> uint8_t { return word > 0 ? 0x20 : 0; },
                          .channel_word = "ATMSCHQ",
                          .channel_state =
                              [](double word) {
                                return word > 0 ? ncep::ChannelState::kDoubtful
                                                : ncep::ChannelState::kGood;
                              }});
  first_bufr_category(bytes);
  const ncep::Inventory inventory = ncep::take_inventory(bytes, format);
  if (inventory.holdings.empty()) return;
  const ncep::Holding& holding = inventory.holdings[bytes.back() % inventory.holdings.size()];
  const size_t channels = format.types[holding.type].channels;
  const ncep::Selection selection{
      holding.type, {{holding.code, {holding.first, holding.last}}}, {0, channels - 1}};
  const Footprints footprints = ncep::read_footprints(bytes, format, selection).footprints;
  // What the survey announces, the decoding must find.
  if (!std::isnan(holding.first) && footprints.list.size() != holding.count) std::abort();
  const size_t views = channels == 4 ? 11 : channels == 15 ? 30 : 90;
  const std::vector<RebuiltScan> scans = rebuild_scans(footprints.list, views, 8);
  const std::vector<size_t> columns = {0, 1};
  fill_swath(footprints, scans, columns, room_for(bytes, scans.size(), views, channels));
}

const Offer kLevel1Parsers({{"amsua", run_amsua},
                            {"amsub", run_amsub},
                            {"mhs", run_mhs},
                            {"msu", run_msu},
                            {"eps", run_eps},
                            {"ncep", run_ncep}});

}  // namespace
}  // namespace mwcdr::fuzz
