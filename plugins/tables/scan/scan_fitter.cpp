// Checks grids, sums their months by satellite, and reads and writes the tables of the scan fit.
#include "scan/scan_fitter.hpp"

#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/scan_corrections.hpp>
#include <mwcdr/settings.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_rows.hpp>

namespace mwcdr::tables {

ZonalMeans uncorrected_view_means(const Context& context, const Dataset& dataset,
                                  const SatelliteGrid& grid) {
  ZonalMeans views = read_view_means(dataset);
  if (views.count.empty() || grid.view_angle_reference != names::kNominal) {
    throw BadInput("it has no means by view at their nominal angles, as mwcdr grid makes them");
  }
  if (is_corrected(grid.scan_corrections)) {
    throw BadInput("its scans are corrected already; fit to grids made without scan-corrections");
  }
  const Instrument& instrument = find_instrument(context, grid.processing.instrument);
  if (views.slots != static_cast<size_t>(instrument.views))
    throw BadInput(fmt::format("view_mean and view_count must have {} views", instrument.views));
  return views;
}

const ScanLimits& scan_limits(const Context& context) {
  return context.table("adjust/scan_fit.toml", [](const std::string& path) {
    const Settings file = Settings::read(path);
    return ScanLimits{file["least_coverage"].number(),   file["least_pentads"].integer(),
                      file["largest_roll_deg"].number(), file["roll_departure_deg"].number(),
                      file["largest_offset_k"].number(), file["offset_departure_k"].number(),
                      file["departure_ratio"].number()};
  });
}

bool usually_rolls(const Context& context, const std::string& instrument) {
  for (const DataFile& file : context.find_all_data("adjust/scan_errors.csv")) {
    const Table& table = context.table(file.path, Table::read);
    for (size_t row = 0; row < table.rows(); ++row) {
      if (same_name(table.text(row, "instrument"), instrument))
        return table.choice(row, "fit", {"roll", "offsets"}) == 0;
    }
  }
  return false;
}

ScanFitter::ScanFitter(Context context)
    : context_(context),
      window_(static_cast<int>(std::clamp<int64_t>(context.integer("window"), 0, 99999))) {
  if (window_ < 1) throw UsageError("window must be at least 1 month");
}

void ScanFitter::add(const SatelliteGrid& grid, const ZonalMeans& views, const PentadMeans& pentads,
                     int channel, bool for_roll) {
  const Instrument& instrument = find_instrument(context_, grid.processing.instrument);
  const auto& table = find_table(context_, kAngleTable, instrument.name, context_.text("table"));
  const CellSurface& surface = cell_surface(context_);
  SatelliteSums& sums = sums_[grid.platform];
  if (!for_roll && sums.offsets.contains(channel) &&
      sums.offsets.at(channel).begin()->second.size() != views.slots) {
    throw BadInput(fmt::format("channel {} of {} has another number of views in an earlier grid",
                               channel, grid.platform));
  }
  for (size_t time = 0; time < grid.months.size(); ++time) {
    const int month = grid.months[time];
    const Sampling own = sampling_of(grid.maps[time], pentads, time);
    Sampling& best = sums.sampling[month];
    best = {std::max(best.coverage, own.coverage), std::max(best.pentads, own.pentads)};
    if (!sums.seen.emplace(channel, month).second) continue;
    const ChannelMonth seen{instrument, table, surface, views, time, channel, month};
    if (for_roll) {
      add_roll(seen, sums.roll[month]);
    } else {
      add_offsets(seen, sums.offsets[channel][month]);
    }
  }
}

void save_scan_errors(const Context& context,
                      const std::map<std::string, ScanErrors>& by_platform) {
  std::string roll = "platform,month,roll_deg\n";
  std::string offsets = "platform,channel,view,offset_k\n";
  for (const auto& [platform, errors] : by_platform) {
    const std::string name = csv_text(platform);
    for (const auto& [month, degrees] : errors.roll)
      roll += fmt::format("{},{},{:.4f}\n", name, format_month(month), degrees);
    for (const auto& [channel, views] : errors.offsets) {
      for (size_t view = 0; view < views.size(); ++view)
        offsets += fmt::format("{},{},{},{:.4f}\n", name, channel, view + 1, views[view]);
    }
  }
  write_file(context.stage_file(context.output() + "/" + kRollFile), roll);
  write_file(context.stage_file(context.output() + "/" + kOffsetsFile), offsets);
}

}  // namespace mwcdr::tables
