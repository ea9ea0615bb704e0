// Reads RSS's own tables (RSS C-ATBD, 3.4.5): little-endian reals in column-major order.
// No real file has been seen. Where the document is silent, rows are taken to run from the south,
// columns east from 0, and hours to be centred on the half hour.
#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <filesystem>
#include <mwcdr/cells.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_numbers.hpp>

#include "steps.hpp"
#include "table_fit.hpp"

namespace mwcdr::tables {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr size_t kCornerRows = 73;
constexpr size_t kCorners = kCornerRows * kColumns;
constexpr const char* kRssOrigin = "imported from RSS's files";

// The files below a folder, by name in lower case.
class RssFolder {
 public:
  explicit RssFolder(std::string path) : path_(std::move(path)) {
    if (!std::filesystem::is_directory(path_)) throw UsageError(path_ + " is not a folder");
    for (const auto& entry : std::filesystem::recursive_directory_iterator(path_)) {
      files_[lower(entry.path().filename().string())] = entry.path().string();
    }
  }

  bool has_any(const std::string& prefix) const {
    const auto next = files_.lower_bound(prefix);
    return next != files_.end() && next->first.starts_with(prefix);
  }
  const std::map<std::string, std::string>& files() const { return files_; }

  std::vector<float> reals(const std::string& name, size_t count) const {
    if (!files_.contains(lower(name))) throw Error(fmt::format("{} has no file {}", path_, name));
    const std::string& path = files_.at(lower(name));
    const size_t size = std::filesystem::file_size(path);
    if (size != count * sizeof(float)) {
      throw Error(fmt::format("{} has the wrong size: {} bytes, where {} are needed", path, size,
                              count * sizeof(float)));
    }
    std::vector<float> values(count);
    std::memcpy(values.data(), read_file(path).data(), size);
    return values;
  }

 private:
  std::string path_;
  std::map<std::string, std::string> files_;
};

// One month and channel of RSS's angle table.
class RssAngles {
 public:
  RssAngles(const RssFolder& folder, const Instrument& instrument, const Channel& channel,
            int month)
      : is_msu_(instrument.name == "MSU"),
        vertical_(channel.vertical),
        nominal_(instrument.nominal_incidence.begin() + instrument.views / 2,
                 instrument.nominal_incidence.end()) {
    if (!is_msu_) {
      name_ = fmt::format("ncep_amsu_tbs_{:02}_1996_{:02}.dat", channel.number, month + 1);
      values_ = folder.reals(name_, 3 * nominal_.size() * kCorners * 2);
      return;
    }
    for (const int surface : {1, 2}) {
      name_ = fmt::format("tbdata_CH{}_S{}_1996_{:02}_topo_theta.dat", channel.number, surface,
                          month + 1);
      const std::vector<float> part = folder.reals(name_, kCorners * 3 * nominal_.size() * 2);
      values_.insert(values_.end(), part.begin(), part.end());
    }
  }

  // The mean over a cell's corners and surfaces, without those that hold a fill value.
  float in_cell(int cell, float land_fraction, const rtm::View& view) const {
    double sum = 0;
    double total = 0;
    for (size_t corner = 0; corner < 8; ++corner) {
      const size_t surface = corner / 4;
      const double value =
          at(cell / kColumns + corner % 2, (cell + corner / 2 % 2) % kColumns, surface, view);
      if (!(value > 100 && value < 350)) continue;
      const double weight = 1e-6 + (surface == 1 ? land_fraction : 1 - land_fraction);
      sum += weight * value;
      total += weight;
    }
    if (total == 0) throw Error(name_ + " does not hold temperatures in K in the documented order");
    return static_cast<float>(sum / total);
  }

 private:
  double at(size_t row, size_t column, size_t surface, const rtm::View& view) const {
    const size_t angles = nominal_.size();
    size_t angle = 0;
    while (angle + 1 < angles && view.incidence > (nominal_[angle] + nominal_[angle + 1]) / 2)
      ++angle;
    const double step = view.incidence - nominal_[angle];
    const auto taylor = [&](size_t first, size_t stride) {
      return values_[first] +
             step * (values_[first + stride] + step * values_[first + 2 * stride] / 2);
    };
    if (!is_msu_)
      return taylor(3 * (angle + angles * (column + kColumns * (row + kCornerRows * surface))), 1);
    const auto polarised = [&](size_t plane) {
      return taylor(
          row + kCornerRows * column + 3 * kCorners * (angle + angles * (plane + 2 * surface)),
          kCorners);
    };
    return rtm::mix_polarisations({polarised(0), polarised(1)}, vertical_, view.scan_angle);
  }

  bool is_msu_;
  bool vertical_;
  std::vector<double> nominal_;
  std::string name_;
  std::vector<float> values_;
};

AdjustmentTable import_angles(const Context& context, const RssFolder& folder,
                              const Instrument& instrument) {
  AdjustmentTable table(kAngleTable, instrument.name, layer_channels(context, instrument.name));
  table.origin = kRssOrigin;
  const CellSurface& surface = cell_surface(context);
  const auto views = fit_views(instrument);
  for (size_t channel = 0; channel < table.channels.size(); ++channel) {
    for (int month = 0; month < 12; ++month) {
      const RssAngles angles(folder, instrument, instrument.channel(table.channels[channel]),
                             month);
      for (int cell = 0; cell < kCells; ++cell) {
        FitValues seen{};
        for (size_t i = 0; i < kFitViews; ++i)
          seen[i] = angles.in_cell(cell, surface.land_fraction[cell], views[i]);
        fit_limb(views, seen, table.at(channel, month, cell));
      }
    }
  }
  return table;
}

AdjustmentTable import_cycles(const Context& context, const RssFolder& folder,
                              const Instrument& instrument) {
  AdjustmentTable table(kDiurnalTable, instrument.name, layer_channels(context, instrument.name));
  table.origin = kRssOrigin;
  const bool is_msu = instrument.name == "MSU";
  const size_t columns = is_msu ? 128 : kColumns;
  std::vector<rtm::View> views;
  for (int view = instrument.views / 2; view < instrument.views; ++view) {
    views.push_back({instrument.nominal_incidence[view], 0});
  }
  const SlantFit slant_fit(views);
  for (size_t channel = 0; channel < table.channels.size(); ++channel) {
    const std::string name =
        is_msu ? fmt::format("mn_diur_cycles_chan_{}_ccm3_128x64_local_time.dat",
                             table.channels[channel])
               : fmt::format("mn_ccm3_diur_cycles_amsu_chan_{:02}.dat", table.channels[channel]);
    const std::vector<float> values =
        folder.reals(name, views.size() * 12 * 24 * columns * columns / 2);
    if (!std::all_of(values.begin(), values.end(),
                     [](float value) { return std::abs(value) < 400; })) {
      throw Error(name + " does not hold little-endian temperatures in K");
    }
    for (size_t cell = 0; cell < kCells; ++cell) {
      const auto box_of = [&](size_t index) {
        return (2 * index + 1) * columns / (size_t{2} * kColumns);
      };
      const size_t box = box_of(cell / kColumns) * columns + box_of(cell % kColumns);
      for (int month = 0; month < 12; ++month) {
        std::array<SlantLine, 24> lines{};
        for (size_t hour = 0; hour < lines.size(); ++hour) {
          lines[hour] =
              slant_fit({&values[views.size() * (month + 12 * (hour + 24 * box))], views.size()});
        }
        fit_daily_cycle(lines, 0.5, table.at(channel, month, cell));
      }
    }
  }
  return table;
}

// Rows of view_offsets.csv, from each Sat_xx_Channel_yy_Cross_track_corrections.txt.
std::string import_offsets(const RssFolder& folder) {
  constexpr size_t kViews = 30;
  std::string rows;
  for (const auto& [name, path] : folder.files()) {
    if (!name.starts_with("sat_") || !name.ends_with("_cross_track_corrections.txt")) continue;
    const Names words = split(name, "_");
    const auto satellite = parse_number(words[1]);
    const auto channel = parse_number(words[3]);
    if (!satellite || !channel)
      throw Error(path + " has no satellite and channel numbers in its name");
    const Names values = split(read_text(path), " \t\n,");
    if (values.size() != kViews) {
      throw Error(fmt::format("{} has the wrong size: {} values, where {} are needed", path,
                              values.size(), kViews));
    }
    for (size_t view = 0; view < kViews; ++view) {
      const auto offset = typed_number(values[view]);
      if (!offset || !(std::abs(*offset) <= 20)) {
        throw Error(
            fmt::format("{}: {} is not a number from -20 to 20", path, in_quotes(values[view])));
      }
      rows += fmt::format("NOAA-{:g},{:g},{},{}\n", *satellite, *channel, view + 1, *offset);
    }
  }
  return rows;
}

class RssTables : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {
        .name = "rss-tables",
        .summary = "Imports RSS's angle, diurnal and cross-track tables; unverified on real files",
        .citation = "RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.5",
        .kind = MWCDR_KIND_SOURCE,
        .yields = "table",
        .options = {
            {"folder", MWCDR_OPTION_PATH, "", "a folder of RSS's tables, under their own names"}}};
  }

  void survey(const Input& /*input*/) override {
    if (context().text("folder").empty())
      throw UsageError("name the folder that holds RSS's tables");
    context().add_part({.content = "table"});
  }

  void decode(const Input& /*input*/, const Part& /*part*/) override {
    struct Set {
      const char* prefix;
      const char* instrument;
      decltype(&import_angles) import;
    };
    const RssFolder folder(context().text("folder"));
    const std::string offsets = import_offsets(folder);
    std::vector<AdjustmentTable> tables;
    for (const Set& set :
         {Set{"tbdata_ch", "MSU", import_angles}, Set{"ncep_amsu_tbs_", "AMSU-A", import_angles},
          Set{"mn_diur_cycles_", "MSU", import_cycles},
          Set{"mn_ccm3_diur_cycles_amsu_", "AMSU-A", import_cycles}}) {
      if (!folder.has_any(set.prefix)) continue;
      tables.push_back(set.import(context(), folder, find_instrument(context(), set.instrument)));
    }
    if (tables.empty() && offsets.empty()) {
      throw Error(context().text("folder") + " has no file named like one of RSS's tables");
    }
    for (const AdjustmentTable& table : tables) context().emit(table.to_dataset());
    if (offsets.empty()) return;
    write_file(context().stage_file(context().output() + "/view_offsets.csv"),
               "platform,channel,view,offset_k\n" + offsets);
  }
};

}  // namespace

const mwcdr_step* rss_tables_step() { return describe<RssTables>(); }

}  // namespace mwcdr::tables
