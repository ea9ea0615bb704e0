// The step that adds a weather model's fields to a swath.
#include <fmt/core.h>
#include <mwcdr/period_state.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "model/archive.hpp"
#include "steps.hpp"
#include "swath_fields.hpp"

namespace mwcdr::hydrology {
namespace {

// The index of the nearest grid point; -1 off the grid.
int nearest_point(const ModelField& field, float latitude, float longitude) {
  if (!(std::abs(latitude) <= 90 && std::abs(longitude) <= 360)) return -1;
  const ModelAxis& across = field.columns;
  const double row = std::floor((latitude - field.rows.first) / field.rows.step + 0.5);
  double east = longitude - across.first + across.step / 2;
  east -= 360 * std::floor(east / 360);
  int column = static_cast<int>(east / across.step);
  if (across.count * across.step > 359.9 && column >= across.count) column = 0;
  if (row < -1 || row > field.rows.count || column >= across.count) return -1;
  // A grid without the poles stops up to one row short of them.
  return std::clamp(static_cast<int>(row), 0, field.rows.count - 1) * across.count + column;
}

bool same_grid(const ModelField& a, const ModelField& b) {
  const auto same = [](const ModelAxis& x, const ModelAxis& y) {
    return x.first == y.first && x.step == y.step && x.count == y.count;
  };
  return same(a.rows, b.rows) && same(a.columns, b.columns);
}

// Looks one scan up in one field after another, finding its grid points again only for a new grid.
class ScanSampler {
 public:
  explicit ScanSampler(const Swath& swath) : swath_(swath), points_(swath.views) {}

  void move_to(size_t scan) {
    row_ = scan * swath_.views;
    grid_ = nullptr;
  }
  void add(const ModelField& field, double weight, std::vector<double>& sums) {
    if (grid_ == nullptr || !same_grid(*grid_, field)) {
      for (size_t view = 0; view < points_.size(); ++view) {
        points_[view] =
            nearest_point(field, swath_.latitude[row_ + view], swath_.longitude[row_ + view]);
      }
      grid_ = &field;
    }
    for (size_t view = 0; view < points_.size(); ++view)
      sums[view] += weight * (points_[view] < 0 ? kMissing : field.values[points_[view]]);
  }

 private:
  const Swath& swath_;
  size_t row_ = 0;
  const ModelField* grid_ = nullptr;
  std::vector<int> points_;
};

bool all_zero(std::span<const float> values) {
  return std::ranges::none_of(values, [](float value) { return std::abs(value) > 0; });
}

class Gfs : public Step {
 public:
  static StepInfo info() {
    return {
        .name = "gfs",
        .summary =
            "Adds a weather model's surface temperature, wind and water vapour, at the nearest "
            "point and linear in time",
        .flags = MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .produced = "model_temperature model_wind model_tpw",
        .options = {
            {.name = "path",
             .type = MWCDR_OPTION_PATH,
             .help = "a file, folder or bundle of GFS or other model fields, in GRIB or NetCDF"},
            {.name = "variable",
             .help = "variables whose names are not known, as "
                     "surface_temperature=NAME,eastward_wind=NAME"},
            {.name = "max-gap",
             .type = MWCDR_OPTION_NUMBER,
             .default_value = "6",
             .help = "the longest time between two model fields",
             .unit = "h"},
        }};
  }

  explicit Gfs(Context context)
      : Step(context), names_(context.table("hydrology/model_fields.toml", Settings::read)) {
    const std::string path = context.text("path");
    if (path.empty()) throw UsageError("give the path of the model fields");
    archive_ = ModelArchive::open(context, names_);
    // Not as part of a month, which would repeat this when it is reused, after the file is mended.
    if (!context.month()) {
      for (const auto& [file, cause] : archive_->problems)
        context.skip("not used as model fields: " + cause, file);
    }
    for (const Quantity quantity : {kSkin, kEastWind, kNorthWind}) {
      if (!archive_->fields[quantity].empty()) continue;
      const std::string& contents = archive_->first_contents;
      throw Error(fmt::format(
          "{} holds no {}{}", path, kQuantities[quantity],
          contents.empty()
              ? ""
              : fmt::format(" by a known name; give one with --gfs-variable {}=NAME. {}",
                            kQuantities[quantity], contents)));
    }
  }

  void push(Dataset dataset) override {
    try {
      add_fields(dataset);
    } catch (const BadInput& error) {
      if (!dataset.is_neighbour())
        context().skip(std::string("skipped, since ") + error.what(), dataset.input_name());
      return;
    }
    context().emit(std::move(dataset));
  }

  const char* period_state(double start, double end) {
    period_state_ = archive_->describe(start - max_gap_, end + max_gap_);
    return period_state_.c_str();
  }

 private:
  using Entry = ModelArchive::Entry;

  // The fields on either side of a time, with their weights; none if they are too far apart.
  std::vector<std::pair<const Entry*, double>> bracket(Quantity quantity, double time) const {
    const auto& fields = archive_->fields[quantity];
    const auto later = fields.lower_bound(time);
    if (later != fields.end() && later->first == time) return {{&later->second, 1}};
    if (later == fields.end() || later == fields.begin()) return {};
    const auto earlier = std::prev(later);
    const double gap = later->first - earlier->first;
    if (gap > max_gap_) return {};
    return {{&earlier->second, (later->first - time) / gap},
            {&later->second, (time - earlier->first) / gap}};
  }

  const ModelField& field(const Entry* entry) {
    used_.insert(entry);
    auto known = loaded_.find(entry);
    if (known == loaded_.end()) {
      known = loaded_.emplace(entry, read_field(context(), *entry, names_)).first;
      if (const ModelArchive::Source& source = *entry->source; source.match.is_guess) {
        context().warn(
            fmt::format("the model's {} is taken for the {}, though its level is not stated",
                        source.field.name, kQuantities[source.quantity]));
      }
    }
    return known->second;
  }

  void add_fields(Dataset& dataset) {
    std::erase_if(loaded_, [&](const auto& item) { return !used_.contains(item.first); });
    used_.clear();
    const Swath swath(dataset);
    const auto skin = dataset.add<float>("model_temperature", kByFootprint, "K",
                                         "the model's surface temperature");
    const auto wind =
        dataset.add<float>("model_wind", kByFootprint, "m s-1", "the model's wind speed at 10 m");
    const auto water =
        dataset.add<float>("model_tpw", kByFootprint, "mm", "the model's precipitable water");
    ScanSampler sampler(swath);
    std::array<std::vector<double>, kQuantities.size()> sums;
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const size_t row = scan * swath.views;
      const auto placed = swath.latitude.subspan(row, swath.views);
      if (std::isnan(swath.time[scan]) ||
          std::ranges::all_of(placed, [](float value) { return std::isnan(value); }))
        continue;
      sampler.move_to(scan);
      for (const Quantity quantity : {kSkin, kEastWind, kNorthWind, kModelWater}) {
        const auto fields = bracket(quantity, swath.time[scan]);
        if (fields.empty() && quantity != kModelWater) {
          throw BadInput(fmt::format("the model's {} does not cover {}", kQuantities[quantity],
                                     format_time(swath.time[scan])));
        }
        if (fields.empty())
          dataset.set_text(
              "note_model",
              "the model's precipitable water is lacking, so the retrieved one stands in for it");
        sums[quantity].assign(swath.views, fields.empty() ? kMissing : 0);
        for (const auto& [entry, weight] : fields)
          sampler.add(field(entry), weight, sums[quantity]);
      }
      for (size_t view = 0; view < swath.views; ++view) {
        const double east = sums[kEastWind][view];
        const double north = sums[kNorthWind][view];
        skin[row + view] = static_cast<float>(sums[kSkin][view]);
        wind[row + view] = static_cast<float>(std::sqrt(east * east + north * north));
        water[row + view] = static_cast<float>(sums[kModelWater][view]);
      }
    }
    if (all_zero(skin)) throw BadInput("the model's grid does not cover it");
    dataset.set_text("model_inputs", join(checked_files(), "\n"));
  }

  // A field of zeros stands for one that is lacking. One wind component alone may be zero.
  Names checked_files() const {
    std::set<std::string> files;
    std::map<double, int> still_winds;
    for (const Entry* entry : used_) {
      files.insert(entry->source->file);
      if (!all_zero(loaded_.at(entry).values)) continue;
      if (entry->source->quantity == kModelWater || ++still_winds[entry->when().time] == 2) {
        throw BadInput(fmt::format("a field of {} for {} is all zeros", entry->source->file,
                                   format_time(entry->when().time)));
      }
    }
    return {files.begin(), files.end()};
  }

  const Settings& names_;
  double max_gap_ = context().number("max-gap") * kSecondsPerHour;
  std::shared_ptr<const ModelArchive> archive_;
  std::map<const Entry*, ModelField> loaded_;  // those of this orbit and of the one before
  std::set<const Entry*> used_;
  std::string period_state_;
};

constexpr mwcdr_period_state kPeriodState{
    sizeof(mwcdr_period_state), 0, [](void* self, double start, double end, const char** text) {
      return detail::call(
          self, [&](Step& step) { *text = static_cast<Gfs&>(step).period_state(start, end); });
    }};

}  // namespace

const mwcdr_step* gfs_step() {
  static const mwcdr_step step = [] {
    mwcdr_step extended = *describe<Gfs>();
    extended.extension = [](const char* id, int32_t revision) -> const void* {
      return std::string_view(id) == MWCDR_PERIOD_STATE && revision == 1 ? &kPeriodState : nullptr;
    };
    return extended;
  }();
  return &step;
}

}  // namespace mwcdr::hydrology
