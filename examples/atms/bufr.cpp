// The sequence 310061, which has both kinds of temperature, in WMO BUFR and in NCEP's dumps.
#include <mwcdr/bufr_message.hpp>
#include <mwcdr/footprint_decoder.hpp>
#include <mwcdr/ncep_decoder.hpp>

#include "atms.hpp"

namespace mwcdr::atms {
namespace {

constexpr int kSequence = 310061;

// BUFR counts a word's bits from 1, at the top. A missing word counts as clear.
bool any_of_bits(double word, int width, int first, int last) {
  const int mask = (2 << (width - first)) - (1 << (width - last));
  return (bufr_integer(word, 0) & mask) != 0;
}

// Bit 14 is a time out of sequence; 16 to 19 are too few thermometers, or a calibration view
// astray.
uint8_t scan_flags(double word) {
  return (any_of_bits(word, 20, 14, 14) ? kTimeOutOfSequence : 0) |
         (any_of_bits(word, 20, 16, 19) ? kCalibrationError : 0);
}

// Bit 3 is the Moon in the space view, 4 a gain error, 6 and 7 too few calibration views.
ncep::ChannelState channel_state(double word) {
  if (any_of_bits(word, 12, 4, 4) || any_of_bits(word, 12, 6, 7)) return ncep::ChannelState::kLost;
  return any_of_bits(word, 12, 3, 3) ? ncep::ChannelState::kDoubtful : ncep::ChannelState::kGood;
}

std::vector<Footprint> read_footprints(const BufrMessage& message) {
  const std::vector<double> time = message.times();
  const std::vector<double> view = message.values("fieldOfViewNumber");
  const std::vector<double> latitude = message.values("latitude");
  const std::vector<double> longitude = message.values("longitude");
  const std::vector<double> zenith = message.values("satelliteZenithAngle");
  const std::vector<double> sun = message.values("solarZenithAngle");
  const std::vector<double> metres = message.values("height");
  const std::vector<double> line = message.values("scanLineNumber");
  const std::vector<double> orbit = message.values("orbitNumber");
  const std::vector<double> flags = message.values("scanLevelQualityFlags");
  std::vector<Footprint> list(time.size());
  for (size_t i = 0; i < list.size(); ++i) {
    list[i] = {time[i],
               bufr_integer(view[i], 0) - 1,
               static_cast<float>(latitude[i]),
               static_cast<float>(longitude[i]),
               static_cast<float>(zenith[i]),
               static_cast<float>(sun[i]),
               static_cast<float>(metres[i] / 1000),
               bufr_integer(line[i], -1),
               bufr_integer(orbit[i], 0),
               scan_flags(flags[i])};
  }
  return list;
}

void read_message(const BufrFrame& frame, const std::string& kind, std::vector<Footprints>& all) {
  const BufrMessage message(frame);
  const std::vector<double> satellite = message.values("satelliteIdentifier");
  std::vector<Footprint> list = read_footprints(message);
  std::vector<float> kelvin(list.size() * kChannels, kMissing);
  for (int rank = 1; rank <= int{kChannels}; ++rank) {
    const std::vector<double> number = message.values("channelNumber", rank);
    const std::vector<double> flags = message.values("channelDataQualityFlags", rank);
    const std::vector<double> values = message.values(kind + "Temperature", rank);
    for (size_t i = 0; i < list.size(); ++i) {
      const auto place = static_cast<size_t>(bufr_integer(number[i], 0) - 1);
      const ncep::ChannelState state = channel_state(flags[i]);
      if (place >= kChannels || state == ncep::ChannelState::kLost) continue;
      if (state == ncep::ChannelState::kDoubtful) list[i].doubtful_channels |= 1U << place;
      kelvin[i * kChannels + place] = static_cast<float>(values[i]);
    }
  }
  for (size_t i = 0; i < list.size(); ++i) {
    Footprints& own = footprints_like(all, {.wmo_id = bufr_integer(satellite[i], 0),
                                            .instrument = kInstrument,
                                            .kind = kind,
                                            .channels = kChannels});
    std::copy_n(&kelvin[i * kChannels], kChannels, own.add(list[i]).begin());
  }
}

class BufrDecoder : public FootprintDecoder {
 public:
  using FootprintDecoder::FootprintDecoder;

  static StepInfo info() {
    return {.name = "atms-bufr",
            .summary = "Reads ATMS from WMO BUFR",
            .citation = "WMO Manual on Codes, sequence 310061",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath",
            .options = {kKindOption}};
  }
  // Below the decoder of the ATOVS sequences, which declines this one.
  static Probe probe(const Input& input) {
    return has_bufr_signature(input.head) ? Probe{44} : Probe{0, "no BUFR message"};
  }

 private:
  FootprintFile read(const Input& /*input*/) override {
    const BufrFrames frames = find_bufr_frames(context().input_bytes());
    const auto is_ours = [](const BufrFrame& frame) { return frame.descriptor == kSequence; };
    if (std::none_of(frames.whole.begin(), frames.whole.end(), is_ours)) {
      throw NotMyFormat("BUFR without a whole message in the sequence 310061");
    }
    FootprintFile file;
    Names causes;
    for (const BufrFrame& frame : frames.whole) {
      try {
        if (is_ours(frame))
          read_message(frame, chosen_kind(context(), true, true), file.instruments);
      } catch (const BadInput& error) {
        causes.emplace_back(error.what());
      }
    }
    file.loss = describe_bufr_loss(frames, causes.size());
    if (!causes.empty()) file.loss += " (" + causes.front() + ")";
    return file;
  }
};

ncep::Format ncep_format(const std::string& kind) {
  return {{{.name = "NC021203",
            .instrument = kInstrument,
            .instrument_code = 621,
            .channels = kChannels,
            .temperature = kind == "antenna" ? "TMANT" : "TMBR",
            .scan_word = "ATMSSQ",
            .scan_flags = scan_flags,
            .channel_word = "ATMSCHQ",
            .channel_state = channel_state}}};
}

class NcepDecoder : public ncep::DumpDecoder {
 public:
  explicit NcepDecoder(Context context)
      : DumpDecoder(context, ncep_format(chosen_kind(context, true, true))) {}

  static StepInfo info() {
    return {.name = "atms-ncep",
            .summary = "Reads ATMS from NCEP's BUFR dumps",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath",
            .options = {kKindOption}};
  }
  // Below the decoder of NCEP's other types, which declines this one.
  static Probe probe(const Input& input) {
    return ncep::starts_with_tables(input.head) ? Probe{47} : Probe{0, "no tables of NCEP's"};
  }

 private:
  std::string kind_of(const ncep::Type& /*type*/, const std::string& /*platform*/) const override {
    return chosen_kind(context(), true, true);
  }
  void complete(const ncep::Type& /*type*/, NewSwath& swath) override {
    mark_unverified(swath.dataset, "ATMS in NCEP BUFR");
  }
};

}  // namespace

const mwcdr_step* ncep_step() { return describe<NcepDecoder>(); }
const mwcdr_step* bufr_step() { return describe<BufrDecoder>(); }

}  // namespace mwcdr::atms
