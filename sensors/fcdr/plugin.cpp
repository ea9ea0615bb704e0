// The CICS fundamental climate data record, from which NOAA's hydrology record is made.
#include <fmt/core.h>

#include <mwcdr/decoder.hpp>
#include <mwcdr/klm.hpp>
#include <mwcdr/scan_geometry.hpp>
#include <mwcdr/text.hpp>

#include "fcdr_file.hpp"

namespace mwcdr {
namespace {

class FcdrDecoder : public Step {
 public:
  explicit FcdrDecoder(Context context)
      : Step(context), chosen_(split(context.text("variables"), "+, ")) {
    if (!chosen_.empty() && chosen_.size() != 5)
      throw UsageError("variables needs five names, joined by +");
  }

  static StepInfo info() {
    return {.name = "fcdr",
            .summary = "Reads the CICS FCDR of AMSU-A, AMSU-B and MHS (unverified on real data)",
            .citation = "NOAA hydrology C-ATBD (CDRP-ATBD-0804 Rev. 1)",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath",
            .options = {{"variables", MWCDR_OPTION_TEXT, "",
                         "the five AMSU-B or MHS temperature variables of FCDR files, in the order "
                         "of the channels, joined by +"}}};
  }
  static Probe probe(const Input& input) {
    return has_netcdf_signature(input.head) ? Probe{50} : Probe{0, "not NetCDF"};
  }

  void survey(const Input& input) override {
    const FcdrFile file(context().input_path(), chosen_);
    Part part{.platform = platform_of(file, input)};
    for (const std::string& name : split(platform_fact(context(), part.platform, "instruments"))) {
      if (static_cast<size_t>(find_instrument(context(), name).views) == file.views()) {
        part.instrument = name;
      }
    }
    if (part.instrument.empty()) {
      throw BadInput(fmt::format("no instrument of {} has {} views", part.platform, file.views()));
    }
    for (const double time : file.times()) {
      part.start = std::fmin(part.start, time);
      part.end = std::fmax(part.end, time);
    }
    if (std::isnan(part.start)) throw BadInput("no scan has a time");
    context().add_part(part);
  }

  void decode(const Input& input, const Part& part) override {
    NewSwath swath = read(part);
    const l1b::OrbitNumbers orbits = l1b::orbits_in_name(join(words_in_name(input.name), "."));
    swath.set_orbit_numbers(orbits.first, orbits.last);
    swath.dataset.set_text("intercalibrated_to", part.instrument == "AMSU-A"   ? "NOAA-15"
                                                 : part.instrument == "AMSU-B" ? "NOAA-17"
                                                                               : "NOAA-18");
    mark_unverified(swath.dataset, "the CICS FCDR");
    report_if_joined(context(), swath.arrays.scans);
    swath.emit(context());
  }

 private:
  NewSwath read(const Part& part) const {
    const FcdrFile file(context().input_path(), chosen_);
    const Instrument& instrument = find_instrument(context(), part.instrument);
    const Sources sources = sources_of(file, instrument);
    NewSwath made(context(), part, "brightness", file.scans(),
                  {.solar_zenith_angle = true, .quality_flag = true});
    const Swath swath(made.dataset);
    read_geometry(file, made.arrays);
    find_heights(made.arrays, instrument.view_step);
    for (const auto& [channel, name] : sources) {
      const int index = swath.index_of(channel);
      if (index >= 0) file.read(name, 1, 1000, swath.plane(index));
    }
    apply_flags(file, sources, swath, made.arrays);
    if (context().wants_variable("surface_type")) read_surface(file, made.dataset);
    return made;
  }

  // The attribute reads "NOAA-16 > National Oceanic and Atmospheric Administration - 16".
  std::string platform_of(const FcdrFile& file, const Input& input) const {
    const Names named = split(file.netcdf().text("platform"), ">");
    std::string platform = named.empty() ? "" : platform_with(context(), "platform", named[0]);
    if (platform.empty()) platform = platform_in_name(context(), "cics_code", input.name);
    // As in NSS.MHSX.NN.D10001. Other words could be codes too: "nc" is NOAA-7's.
    const Names words = words_in_name(input.name);
    const auto site = std::find(words.begin(), words.end(), "NSS");
    if (platform.empty() && words.end() - site > 2) {
      platform = platform_with(context(), "name_code", site[2]);
    }
    if (platform.empty())
      throw BadInput("neither its platform attribute nor its name gives a satellite");
    return platform;
  }

  Sources sources_of(const FcdrFile& file, const Instrument& instrument) const {
    const std::string stem = kTemperature;
    if (instrument.name == "AMSU-A") {
      return {{1, stem + "23"}, {2, stem + "31"}, {3, stem + "50"}, {15, stem + "89"}};
    }
    // The real names are not known. Only endings that can mean nothing else are taken unasked.
    const std::vector<Names> endings = {{"1", "16", "89"},
                                        {"2", "17", "150", "157"},
                                        {"3", "18", "183_1"},
                                        {"4", "19", "183_3"},
                                        {"5", "20", "183_7", "190"}};
    Sources sources;
    for (size_t i = 0; i < endings.size() && i < instrument.channels.size(); ++i) {
      std::string name = chosen_.empty() ? "" : kData + chosen_[i];
      for (const std::string& ending : endings[i]) {
        if (name.empty() && file.netcdf().has(stem + ending)) name = stem + ending;
      }
      if (name.empty()) {
        throw BadInput(
            "set the option variables of the step fcdr to say which channel is which of " +
            join(file.temperature_variables()));
      }
      sources.emplace_back(instrument.channels[i].number, name);
    }
    return sources;
  }

  Names chosen_;
};

}  // namespace
}  // namespace mwcdr

MWCDR_PLUGIN("fcdr", MWCDR_VERSION, mwcdr::describe<mwcdr::FcdrDecoder>())
