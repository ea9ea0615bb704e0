// A level 2 file's variables: times, places, and the packed products with their codes.
#include <mwcdr/calendar.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/text.hpp>

#include "level2/layout.hpp"

namespace mwcdr::hydrology {
namespace {

constexpr size_t kTimeLetters = 20;

// The codes that appendix D names for a product, in its own spelling.
std::vector<std::pair<const char*, Stored>> named_codes(Product product) {
  if (product == kRain) return {{"INDETERM_COAST", kPolarCoast}, {"INDETERM_FROZEN", kFrozen}};
  if (product == kSnow)
    return {{"INDETERM", kIndeterminate},
            {"INDETERM_RAIN", kRainNotSnow},
            {"INDETERM_DESSERT", kDesert}};
  if (product == kSwe) return {{"INDETERM_MULTI_YEAR_ICE", kPermanentSnow}};
  return {{"INDETERM", kIndeterminate}, {"INDETERM_SNOW", kSnowOnGround},
          {"INDETERM_SICE", kSeaIce},   {"INDETERM_FROZEN", kFrozen},
          {"INDETERM_DESERT", kDesert}, {"INDETERM_ELEV", kHighTerrain}};
}

MWCDR_VECTORISED void round_to(std::span<const float> from, float steps_per_unit,
                               std::span<float> to) {
  const size_t count = from.size();
#pragma omp simd
  for (size_t i = 0; i < count; ++i)
    to[i] = __builtin_rintf(from[i] * steps_per_unit) / steps_per_unit;
}

class VariableWriter {
 public:
  VariableWriter(Dataset& file, const Level2Source& source)
      : file_(file),
        source_(source),
        swath_(source.swath),
        cf_(source.follows_cf),
        fill_(cf_ ? -999 : static_cast<float>(source.sounder.file["fill"].number())) {
    for (const Settings& antenna : source.sounder.file.items("antennas"))
      suffixes_.push_back("_" + antenna.text());
    if (suffixes_.empty()) suffixes_ = {""};
  }

  void write() {
    file_.set_dimension("nscan", swath_.scans);
    file_.set_dimension("npixel", swath_.views);
    file_.set_dimension("nchar", kTimeLetters);
    for (const std::string& suffix : suffixes_) {
      add_position("latitude", suffix, swath_.latitude, "degrees_north", 90);
      add_position("longitude", suffix, swath_.longitude, "degrees_east", 180);
    }
    add_times();
    add_direction();
    for (const std::string& suffix : suffixes_) add_surface_and_angle(suffix);
    const std::string solar = kDataFields + "solar_zenith_angle";
    add_angles(solar, source_.dataset.get_optional<float>("solar_zenith_angle", kByFootprint), 100,
               "degree", "solar zenith angle");
    file_.set_text("standard_name", cf_ ? "solar_zenith_angle" : "solar zenith angle", solar);
    add_quality();
    for (const Product product : source_.products()) add_product(product);
  }

 private:
  std::string coordinates(const std::string& suffix) const {
    const std::string group = cf_ ? "/" + kGeolocation : "";
    return group + "latitude" + suffix + " " + group + "longitude" + suffix;
  }

  void add_angles(const std::string& name, std::span<const float> values, float steps_per_degree,
                  const char* units, const std::string& long_name) {
    round_to(values, steps_per_degree, file_.add<float>(name, kByPixel, units, long_name));
    if (!cf_) file_.set_number("scale_factor", 1.0F, name);
    file_.set_number("_FillValue", fill_, name);
  }

  void add_position(const std::string& axis, const std::string& suffix,
                    std::span<const float> values, const char* units, float limit) {
    const std::string name = kGeolocation + axis + suffix;
    add_angles(name, values, 1000, units,
               axis + " for " + source_.dataset.text("instrument") + upper(suffix));
    file_.set_text("standard_name", axis, name);
    file_.set_number("lower_limit", -limit, name);
    file_.set_number("upper_limit", limit, name);
  }

  void add_times() {
    const std::string as_text = kGeolocation + "scan_time";
    const std::string as_number = kGeolocation + "scan_time_since98";
    const auto letters = file_.add<char>(as_text, {"nscan", "nchar"}, "", "scan start time, UTC");
    const auto seconds = file_.add<double>(as_number, {"nscan"},
                                           "seconds since 1998-01-01 00:00:00Z", "scan start time");
    std::ranges::fill(letters, cf_ ? '\0' : '0');
    for (size_t scan = 0; scan < swath_.scans; ++scan) {
      if (!is_valid_time(swath_.time[scan])) continue;
      source_.time_text(swath_.time[scan]).copy(&letters[scan * kTimeLetters], kTimeLetters);
      seconds[scan] = swath_.time[scan] - kStartOf1998;
    }
    if (!cf_) file_.set_text("_FillValue", "0", as_text);
    file_.set_number("_FillValue", 0.0, as_number);
    for (const std::string& name : {as_text, as_number})
      file_.set_text("standard_name", "time", name);
  }

  void add_direction() {
    const std::string name = kDataFields + "orbital_mode";
    const auto mode = file_.add<int8_t>(name, {"nscan"}, "", "satellite direction");
    for (size_t scan = 0; scan < swath_.scans; ++scan) {
      mode[scan] = static_cast<int8_t>(
          swath_.ascending.empty() || swath_.ascending[scan] < 0 ? -1 : 1 - swath_.ascending[scan]);
    }
    file_.set_numbers<int8_t>("flag_values", {0, 1}, name);
    file_.set_text("flag_meanings", cf_ ? "northbound southbound" : "northbound, southbound", name);
    file_.set_number("_FillValue", int8_t{-1}, name);
  }

  void add_surface_and_angle(const std::string& suffix) {
    const std::string surface = kDataFields + "surface_type" + suffix;
    std::ranges::copy(source_.dataset.get<int8_t>("surface_type", kByFootprint),
                      file_.add<int8_t>(surface, kByPixel).begin());
    if (cf_) {
      file_.set_text("long_name", "surface type", surface);
      file_.set_numbers<int8_t>("flag_values", {kOcean, kLand, kCoast}, surface);
      file_.set_text("flag_meanings", "ocean land coast", surface);
      file_.set_number("_FillValue", int8_t{-1}, surface);
    }
    const std::string angle = kDataFields + "earth_incidence_angle" + suffix;
    add_angles(angle, swath_.zenith_angle, 100, "degree",
               "earth incidence angle for " + source_.dataset.text("instrument") + upper(suffix));
    file_.set_text("coordinates", coordinates(suffix), angle);
  }

  void add_quality() {
    const std::string name = kDataFields + "product_quality_flag";
    const std::vector<double> channels = source_.sounder.file["flagged_channels"].numbers();
    file_.set_dimension("nchan", channels.size());
    const int32_t type = cf_ || source_.sounder.is_stage_a ? MWCDR_UINT8 : MWCDR_INT8;
    auto* flags = static_cast<uint8_t*>(file_.add_array(name, type, {"nscan", "nchan"}).data);
    const auto given = source_.dataset.get_optional<uint8_t>("quality_flag", {"channel", "scan"});
    for (size_t column = 0; column < channels.size() && !given.empty(); ++column) {
      const int index = swath_.index_of(static_cast<int>(channels[column]));
      for (size_t scan = 0; index >= 0 && scan < swath_.scans; ++scan)
        flags[scan * channels.size() + column] = given[index * swath_.scans + scan];
    }
    file_.set_text("long_name", "instrument/channel quality flag", name);
    file_.set_text(
        "Note",
        "Bit 7: scan unusable for products. Bit 6: calibration error. Bit 5: time out of sequence. "
        "Bit 4: doubtful geolocation. Bit 3: temperature out of range. Bit 2: possible lunar "
        "contamination.",
        name);
  }

  void add_product(Product product) {
    const ProductInfo& info = kProducts[product];
    const std::string name = kDataFields + info.name;
    const ProductField field(source_.dataset, product);
    const auto stored = file_.add<Stored>(name, kByPixel, "", info.long_name);
    for (size_t i = 0; i < stored.size(); ++i) stored[i] = field.get(i);
    const std::vector<double> limits = source_.dataset.numbers("limits", info.name);
    if (limits.size() != 2) throw BadInput(std::string(info.name) + " does not state its limits");
    if (!cf_ && source_.sounder.is_stage_a) return;  // appendix C gives these a name alone
    file_.set_text("units", info.units, name);
    file_.set_text("coordinates", coordinates(suffixes_.back()), name);
    if (cf_) return move_codes_to_status(product, stored, limits);
    file_.set_number("scale_factor", static_cast<float>(info.scale), name);  // a divisor here
    file_.set_number("lower_limit", static_cast<float>(limits[0]), name);
    file_.set_number("upper_limit", static_cast<float>(limits[1]), name);
    file_.set_number("fill_value", float{kNoInput}, name);
    for (const auto& [attribute, code] : named_codes(product))
      file_.set_number(attribute, static_cast<float>(code), name);
  }

  void move_codes_to_status(Product product, std::span<Stored> stored,
                            const std::vector<double>& limits) {
    const ProductInfo& info = kProducts[product];
    const std::string name = kDataFields + info.name;
    const auto status = file_.add<int8_t>(name + "_status", kByPixel);
    for (size_t i = 0; i < stored.size(); ++i) {
      const bool snowing = product == kRain && stored[i] == kSnowing;
      if (stored[i] < 0 || snowing)
        status[i] = static_cast<int8_t>(std::exchange(stored[i], snowing ? Stored{0} : kNoInput));
    }
    describe_status(file_, name + "_status", product);
    file_.set_text("ancillary_variables", std::string(info.name) + "_status", name);
    if (info.scale != 1)
      file_.set_number("scale_factor", 1.0F / static_cast<float>(info.scale), name);
    file_.set_number("_FillValue", kNoInput, name);
    const auto packed = [&](double limit) {
      return static_cast<Stored>(std::lround(limit * info.scale));
    };
    file_.set_numbers<Stored>("valid_range", {packed(limits[0]), packed(limits[1])}, name);
  }

  Dataset& file_;
  const Level2Source& source_;
  const Swath& swath_;
  bool cf_;
  float fill_;
  Names suffixes_;  // one for each antenna; the products belong to the last
};

}  // namespace

std::string Level2Source::time_text(double time) const {
  std::string text = format_time(time);
  if (!follows_cf) std::replace(text.begin(), text.end(), 'T', ' ');
  return text;
}

void add_level2_variables(Dataset& file, const Level2Source& source) {
  VariableWriter(file, source).write();
}

}  // namespace mwcdr::hydrology
