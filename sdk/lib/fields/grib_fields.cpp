// Fields in GRIB: the messages of one quantity, kind of level and grid, by time and level.
#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <set>

#include "grib_message.hpp"
#include "storage.hpp"

namespace mwcdr {
namespace {

std::ifstream open_grib(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw BadInput(fmt::format("cannot be read: {}", std::strerror(errno)));
  return file;
}

class GribStorage : public FieldStorage {
 public:
  bool holds(size_t time, size_t level) const override { return frames.contains({time, level}); }

  std::vector<float> read(const std::string& path, const MapField& field,
                          const FieldBlock& block) const override {
    std::ifstream file = open_grib(path);
    std::vector<float> values(block.times * block.levels * field.points(), kMissing);
    for (size_t map = 0; map < block.times * block.levels; ++map) {
      const auto frame = frames.find(
          {block.first_time + map / block.levels, block.first_level + map % block.levels});
      if (frame == frames.end()) continue;
      GribMessage(file, frame->second, true)
          .read_values(field, std::span(values).subspan(map * field.points(), field.points()));
    }
    return values;
  }

  std::map<std::pair<size_t, size_t>, GribFrame> frames;  // by time and level
};

class FieldGatherer {
 public:
  FieldGatherer(MapField identity, const GribMessage& first)
      : field_(std::move(identity)), member_(first.text("perturbationNumber")) {
    try {
      first.read_grid(field_);
    } catch (const BadInput& error) {
      field_.problem = error.what();
    }
  }

  // Of two messages for one time and level, the shorter forecast counts.
  void add(const GribMessage& message, const Levels& level, const GribFrame& frame) {
    if (message.text("perturbationNumber") != member_)
      field_.problem = "it has several ensemble members; select one, as with grib_copy -w number=0";
    const TimeStep step = message.time();
    levels_.try_emplace(level.values[0], level);
    Moment& moment = moments_.try_emplace(step.time, Moment{step}).first->second;
    if (step.lead < moment.step.lead) moment = {step};
    if (step.lead == moment.step.lead) moment.frames.try_emplace(level.values[0], frame);
  }

  MapField finish() {
    Levels& levels = field_.levels = {.kind = levels_.begin()->second.kind, .values = {}};
    for (const auto& [value, level] : levels_) {
      levels.values.push_back(value);
      levels.a.insert(levels.a.end(), level.a.begin(), level.a.end());
      levels.b.insert(levels.b.end(), level.b.begin(), level.b.end());
    }
    const auto storage = std::make_shared<GribStorage>();
    for (auto& [time, moment] : moments_) {
      for (auto& [value, frame] : moment.frames) {
        const size_t level = std::ranges::lower_bound(levels.values, value) - levels.values.begin();
        storage->frames.try_emplace({field_.times.size(), level}, std::move(frame));
      }
      field_.times.push_back(moment.step);
    }
    field_.storage = storage;
    return std::move(field_);
  }

 private:
  struct Moment {
    TimeStep step;
    std::map<double, GribFrame> frames{};  // by level
  };

  MapField field_;
  std::string member_;
  std::map<double, Levels> levels_;
  std::map<double, Moment> moments_;
};

}  // namespace

FileFields find_grib_fields(const std::string& path, const WantedField& wanted) {
  std::ifstream file = open_grib(path);
  std::map<std::string, FieldGatherer> gatherers;
  std::set<std::string> others;
  std::set<std::string> off_grid;
  for (const GribFrame& frame : find_grib_frames(file, std::filesystem::file_size(path))) {
    const GribMessage message(file, frame, false);
    MapField field = message.identity();
    if (!wanted(field)) {
      others.insert(field.name);
    } else if (!message.is_on_grid()) {
      off_grid.insert(fmt::format("{} ({})", field.name, message.text("gridType")));
    } else {
      const Levels level = message.level();
      const bool by_code = field.name == "unknown" || level.kind == LevelKind::kOther;
      const std::string key =
          fmt::format("{} {} {} {} {} {}", field.name, static_cast<int>(level.kind),
                      by_code ? message.text("typeOfLevel") : "",
                      fmt::join(by_code ? field.grib_codes : std::vector<double>(), " "),
                      static_cast<int>(field.statistic), message.text("md5GridSection"));
      gatherers.try_emplace(key, std::move(field), message)
          .first->second.add(message, level, frame);
    }
  }
  FileFields found{{}, {off_grid.begin(), off_grid.end()}, {others.begin(), others.end()}};
  for (auto& [key, gatherer] : gatherers) found.fields.push_back(gatherer.finish());
  return found;
}

}  // namespace mwcdr
