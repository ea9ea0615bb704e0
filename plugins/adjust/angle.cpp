#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/scan_corrections.hpp>
#include <mwcdr/spillover.hpp>

#include "steps.hpp"
#include "table_walk.hpp"

namespace mwcdr::adjust {
namespace {

// The incidence angles of a swath's footprints, as versines.
class ScanGeometry {
 public:
  ScanGeometry(const Swath& swath, const Instrument& instrument, const ScanCorrections& corrections)
      : swath_(swath), instrument_(instrument), corrections_(corrections) {}

  bool used_zenith_angles() const { return used_zenith_angles_; }

  // For scans of one day.
  const float* actual(size_t first, size_t count) {
    aim(month_of(swath_.time[first]));
    actual_.resize(count * swath_.views + sines_.size());
    for (size_t scan = first; scan < first + count; ++scan) {
      float* row = &actual_[(scan - first) * swath_.views];
      const float height = swath_.height[scan];
      if (height > 300 && height < 2000) {
        versines(orbit_ratio(height, latitude_below(scan)), sines_, row);
      } else {
        from_zenith_angles(scan, row);
      }
    }
    return actual_.data();
  }

 private:
  void aim(int month) {
    if (std::exchange(month_, month) == month) return;
    const double roll = corrections_.roll(month);
    sines_.assign(whole_lanes(swath_.views), 0);
    for (int view = 0; view < instrument_.views; ++view) {
      sines_[view] =
          static_cast<float>(std::sin((instrument_.scan_angle(view) + roll) * kRadiansPerDegree));
    }
  }

  // Any view will do if the middle one has no place: the radius changes slowly.
  float latitude_below(size_t scan) const {
    const auto row = swath_.latitude.subspan(scan * swath_.views, swath_.views);
    if (!std::isnan(row[row.size() / 2])) return row[row.size() / 2];
    const auto known = std::find_if(row.begin(), row.end(), [](float x) { return !std::isnan(x); });
    return known == row.end() ? kMissing : *known;
  }

  void from_zenith_angles(size_t scan, float* row) {
    for (int view = 0; view < instrument_.views; ++view) {
      const double zenith = swath_.zenith_angle[scan * swath_.views + view];
      const double unrolled = std::sin(instrument_.scan_angle(view) * kRadiansPerDegree);
      const double sine =
          std::sin(zenith * kRadiansPerDegree) * (unrolled == 0 ? 1 : sines_[view] / unrolled);
      row[view] = static_cast<float>(1 - std::sqrt(1 - sine * sine));
      used_zenith_angles_ |= !std::isnan(zenith);
    }
  }

  const Swath& swath_;
  const Instrument& instrument_;
  const ScanCorrections& corrections_;
  int month_ = -1;
  std::vector<float> sines_;

  std::vector<float> actual_;
  bool used_zenith_angles_ = false;
};

class Angle : public Step {
 public:
  explicit Angle(Context context)
      : Step(context),
        reference_(context.text("to")),
        table_path_(context.text("table")),
        corrections_path_(context.text("scan-corrections")) {}

  static StepInfo info() {
    return {
        .name = "angle",
        .summary =
            "Refers the layer channels to a fixed incidence angle, which removes orbit "
            "decay",
        .citation = "RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.1",
        .flags = MWCDR_STEP_ONCE | MWCDR_STEP_NORMALISES | MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .required = "brightness_temperature latitude longitude scan_time",
        .optional = "height zenith_angle",
        .produced = "nadir_adjustment",
        .options = {{"to", MWCDR_OPTION_TEXT, "nominal", "each view's own nominal angle, or nadir",
                     "", "nominal nadir"},
                    kAngleTableOption,
                    kDefinitionsOption,
                    {"scan-corrections", MWCDR_OPTION_PATH, "",
                     "roll and view offsets: a folder from mwcdr fit-scan, or one of its tables"}}};
  }

  void push(Dataset data) override {
    const std::vector<int32_t> channels = channels_to_adjust(context(), data);
    if (!channels.empty()) adjust(data, channels);
    context().emit(std::move(data));
  }

 private:
  // Fitted offsets take in the spillover, so they replace it.
  ViewTerms view_terms(const Dataset& data, const Instrument& instrument,
                       const ScanCorrections& corrections,
                       const std::vector<int32_t>& channels) const {
    std::vector<double> nominal = instrument.nominal_incidence;
    for (double& angle : nominal) angle = 1 - std::cos(angle * kRadiansPerDegree);
    ViewTerms views{for_each_footprint(nominal), {}, {}};
    const std::vector<double> none(instrument.views);
    const bool antenna = data.text("kind", "brightness_temperature") == "antenna";
    for (const int32_t channel : channels) {
      const std::span<const double> offsets = corrections.offsets(channel);
      const std::vector<double> loss =
          antenna && offsets.empty() ? spillover(context(), instrument, channel) : none;
      views.offset.push_back(for_each_footprint(offsets.empty() ? none : offsets));
      views.spillover.push_back(for_each_footprint(loss.empty() ? none : loss));
    }
    return views;
  }

  void adjust(Dataset& data, const std::vector<int32_t>& channels) {
    const Instrument& instrument = instrument_of(context(), data);
    const auto& table = find_table(context(), kAngleTable, instrument.name, table_path_);
    const ScanCorrections corrections(context(), corrections_path_, data.text("platform"),
                                      instrument);
    const auto to_nadir = data.add<float>("nadir_adjustment", {"channel", "scan", "fov"}, "K",
                                          "still to be added to refer the temperature to nadir");
    const Swath swath(data);
    ScanGeometry geometry(swath, instrument, corrections);
    const ViewTerms views = view_terms(data, instrument, corrections, channels);
    walk_.walk(swath, table, channels, to_nadir, [&](const Footprints& run) {
      refer_to_nominal(run, geometry.actual(run.first_scan, run.scans), views);
    });
    if (reference_ == "nadir") {
      for (size_t i = 0; i < to_nadir.size(); ++i) {
        if (!std::isnan(to_nadir[i])) swath.temperature[i] += to_nadir[i];
      }
      data.remove("nadir_adjustment");
    }
    data.set_text("angle_reference", reference_);
    data.set_text("note_angle", "to " + reference_ + "; angle table: " + table.origin);
    if (!corrections.summary().empty()) {
      data.set_text("note_scan_corrections", "corrected for " + corrections.summary());
    }
    if (geometry.used_zenith_angles()) {
      const std::string note = "scans with no height were adjusted by their zenith angles";
      data.set_text("note_angle_geometry", note);
      context().note(data.text("platform") + ": " + note);
    }
  }

  std::string reference_;
  std::string table_path_;
  std::string corrections_path_;
  TableWalk walk_;
};

}  // namespace

const mwcdr_step* angle_step() { return describe<Angle>(); }

}  // namespace mwcdr::adjust
