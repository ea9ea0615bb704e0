// The step that makes approximate angle and diurnal tables from the built-in atmosphere.
#include <mwcdr/cells.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/rtm/climatology.hpp>

#include "daily_cycle.hpp"
#include "steps.hpp"
#include "table_fit.hpp"

namespace mwcdr::tables {
namespace {

std::vector<float> read_dew_point_depression(const std::string& path) {
  std::vector<float> kelvin = NetcdfFile(path).floats("dew_point_depression");
  if (kelvin.size() != kCells) throw BadInput("it must have 72 latitudes by 144 longitudes");
  return kelvin;
}

// The zones of the diurnal table: each surface zone, divided by the dryness of its land.
struct DryZones {
  DryZones(const Context& context, const rtm::SurfaceZones& surface, const DailyCycle& cycle)
      : parts(surface.zones.size()) {
    constexpr double kSteps = 3;  // from moist to dry, for a cell that is all land
    const std::vector<float>& depression =
        context.table("surface/dryness.nc", read_dew_point_depression);
    std::map<std::pair<int32_t, long>, int32_t> numbers;
    std::vector<int> members;
    for (int cell = 0; cell < kCells; ++cell) {
      const int32_t whole = surface.zone_of_cell[cell];
      const double dry = cycle.dry_share_of(depression[cell]);
      const long step = std::lround(kSteps * dry * surface.zones[whole].land_fraction);
      const auto [entry, is_new] = numbers.emplace(std::pair(whole, step), std::ssize(numbers));
      const int32_t zone = entry->second;
      if (is_new) {
        parts[whole].push_back(zone);
        dryness.push_back(0);
        members.push_back(0);
      }
      zone_of_cell.push_back(zone);
      dryness[zone] += (dry - dryness[zone]) / ++members[zone];
    }
  }

  std::vector<std::vector<int32_t>> parts;  // by surface zone
  std::vector<double> dryness;
  std::vector<int32_t> zone_of_cell;
};

class DefaultTableMaker {
  const DailyCycle& cycle_;
  DryZones dry_;

 public:
  DefaultTableMaker(const Context& context, const Instrument& instrument,
                    const rtm::SurfaceZones& zones)
      : cycle_(context.table("atmosphere/daily_cycle.toml", DailyCycle::read)),
        dry_(context, zones, cycle_),
        angle(kAngleTable, instrument.name,
              layer_channels(context, instrument.name, context.text("definitions")),
              zones.zone_of_cell),
        diurnal(kDiurnalTable, instrument.name, angle.channels, dry_.zone_of_cell),
        climatology_(rtm::find_climatology(context)),
        views_(fit_views(instrument)),
        slant_fit_(views_) {
    angle.origin = "approximate, from the built-in zonal-mean atmosphere";
    diurnal.origin =
        "approximate, from a sun-driven model of dry and moist land and of the sea, and an "
        "observed tide";
    for (const int channel : angle.channels) {
      models_.emplace_back(rtm::find_coefficients(context), instrument.channel(channel));
    }
    for (AdjustmentTable* table : {&angle, &diurnal})
      std::fill(table->values.begin(), table->values.end(), 0);
  }

  // Adds the share of a zone that is land, or the share that is ocean.
  void add(int month, size_t index, const rtm::SurfaceZone& zone, bool is_land) {
    const float share = is_land ? zone.land_fraction : 1 - zone.land_fraction;
    if (share <= 0) return;
    const rtm::Column column = is_land ? climatology_.land(month, zone.row, zone.land_height)
                                       : climatology_.ocean(month, zone.row);
    const rtm::Sounding mean(column);
    std::vector<FitValues> seen(models_.size());
    for (size_t channel = 0; channel < models_.size(); ++channel) {
      models_[channel].brightness(mean, views_, seen[channel]);
      std::array<float, kAngleTable.terms> terms{};
      fit_limb(views_, seen[channel], terms);
      for (size_t k = 0; k < terms.size(); ++k)
        angle.at(channel, month, index)[k] += share * terms[k];
    }
    for (const int32_t part : dry_.parts[index]) {
      const DailyCycle::Place place{month, row_latitude(zone.row), is_land, dry_.dryness[part],
                                    climatology_.tide(month, zone.row)};
      for (int wave = 0; wave < 2 * kHarmonics; ++wave) {
        const rtm::Sounding warmed =
            at_crest(mean, cycle_.harmonic(wave / 2 + 1, place, column), wave % 2 == 1);
        for (size_t channel = 0; channel < models_.size(); ++channel) {
          const SlantLine line = change_seen(channel, warmed, seen[channel]);
          diurnal.at(channel, month, part)[wave] += share * line.at_nadir;
          diurnal.at(channel, month, part)[wave + 2 * kHarmonics] += share * line.slope;
        }
      }
    }
  }

  AdjustmentTable angle;
  AdjustmentTable diurnal;

 private:
  static rtm::Sounding at_crest(rtm::Sounding sounding, const ColumnHarmonic& harmonic,
                                bool of_sine) {
    const auto part = [&](Harmonic wave) {
      return static_cast<float>(of_sine ? wave.imag() : wave.real());
    };
    sounding.skin_temperature += part(harmonic.skin);
    for (int layer = 0; layer < rtm::kLayers; ++layer)
      sounding.temperature[layer] += part(harmonic.air[layer]);
    return sounding;
  }

  SlantLine change_seen(size_t channel, const rtm::Sounding& warmed,
                        const FitValues& before) const {
    FitValues change{};
    models_[channel].brightness(warmed, views_, change);
    for (size_t i = 0; i < kFitViews; ++i) change[i] -= before[i];
    return slant_fit_(change);
  }

  const rtm::Climatology& climatology_;
  std::array<rtm::View, kFitViews> views_;
  SlantFit slant_fit_;
  std::vector<rtm::ChannelModel> models_;
};

class DefaultTables : public Step {
 public:
  explicit DefaultTables(Context context)
      : Step(context), instruments_(table_instruments(context)) {}

  static StepInfo info() {
    return {.name = "default-tables",
            .summary = "Makes approximate angle and diurnal tables from the built-in atmosphere",
            .kind = MWCDR_KIND_SOURCE,
            .yields = "table",
            .options = {kInstrumentsOption, kOwnLayersOption}};
  }

  void survey(const Input& /*input*/) override {
    for (int64_t i = 0; i < std::ssize(instruments_); ++i) {
      context().add_part({.content = "table", .instrument = instruments_[i]->name, .index = i});
    }
  }

  void decode(const Input& /*input*/, const Part& part) override {
    const rtm::SurfaceZones surface = rtm::find_surface_zones(context());
    DefaultTableMaker maker(context(), *table_instruments(context()).at(part.index), surface);
    for (int month = 0; month < 12; ++month) {
      context().stop_if_cancelled();
      for (size_t zone = 0; zone < surface.zones.size(); ++zone) {
        for (const bool is_land : {false, true})
          maker.add(month, zone, surface.zones[zone], is_land);
      }
    }
    context().emit(maker.angle.to_dataset());
    context().emit(maker.diurnal.to_dataset());
  }

 private:
  std::vector<const Instrument*> instruments_;
};

}  // namespace

const mwcdr_step* default_tables_step() { return describe<DefaultTables>(); }

}  // namespace mwcdr::tables
