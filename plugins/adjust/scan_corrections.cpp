#include "scan_corrections.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::adjust {
namespace {

// One file, by platform.
struct CorrectionFile {
  std::map<std::string, std::map<int, double>> roll;                    // then by month
  std::map<std::string, std::map<int, std::map<int, double>>> offsets;  // by channel and view
};

double number_within(const Table& table, size_t row, const char* column, double low, double high) {
  const double value = table.number(row, column);
  if (value >= low && value <= high) return value;
  throw BadInput(fmt::format("{}: {} must be a number from {} to {}, not \"{}\"", table.where(row),
                             column, low, high, table.text(row, column)));
}

CorrectionFile read_corrections(const Context& context, const std::string& path) {
  const Table table = Table::read(path);
  if (!table.find("roll_deg") && !table.find("offset_k")) {
    throw BadInput("it has neither the column roll_deg nor offset_k");
  }
  CorrectionFile file;
  for (size_t row = 0; row < table.rows(); ++row) {
    const std::string platform = platform_name(context, table.text(row, "platform"));
    bool is_new = true;
    if (table.find("roll_deg")) {
      const std::optional<int> month = parse_month(table.text(row, "month"));
      if (!month) {
        throw BadInput(fmt::format("{}: \"{}\" is not a month such as 1981-07", table.where(row),
                                   table.text(row, "month")));
      }
      is_new =
          file.roll[platform].emplace(*month, number_within(table, row, "roll_deg", -5, 5)).second;
    } else {
      const auto channel = static_cast<int>(number_within(table, row, "channel", 1, 9999));
      const auto view = static_cast<int>(number_within(table, row, "view", 1, 9999));
      const double offset = number_within(table, row, "offset_k", -20, 20);
      is_new = file.offsets[platform][channel].emplace(view, offset).second;
    }
    if (!is_new) throw BadInput(table.where(row) + ": an earlier row gives this value too");
  }
  return file;
}

Names correction_files(const std::string& path) {
  const auto exists = [](const std::string& name) { return access(name.c_str(), F_OK) == 0; };
  if (!exists(path + "/.")) return {path};
  Names files;
  for (const char* name : {kRollFile, kOffsetsFile}) {
    if (exists(path + "/" + name)) files.push_back(path + "/" + name);
  }
  if (files.empty()) {
    throw Error(fmt::format("{} holds neither {} nor {}", path, kRollFile, kOffsetsFile));
  }
  return files;
}

}  // namespace

ScanCorrections::ScanCorrections(const Context& context, const std::string& path,
                                 const std::string& platform, const Instrument& instrument) {
  if (path.empty()) return;
  for (const std::string& name : correction_files(path)) {
    const CorrectionFile& file = context.table(
        name, [&](const std::string& found) { return read_corrections(context, found); });
    if (file.roll.contains(platform)) roll_ = file.roll.at(platform);
    if (!file.offsets.contains(platform)) continue;
    for (const auto& [channel, views] : file.offsets.at(platform)) {
      if (std::ssize(views) != instrument.views || views.rbegin()->first != instrument.views) {
        throw Error(
            fmt::format("{}: channel {} of {} needs an offset for each view from 1 to {}, "
                        "and has {}",
                        name, channel, platform, instrument.views, views.size()));
      }
      for (const auto& view : views) offsets_[channel].push_back(view.second);
    }
  }
  if (summary().empty()) {
    context.warn(
        fmt::format("{} has nothing for {}, whose scans are left uncorrected", path, platform));
  }
}

double ScanCorrections::roll(int month_number) const {
  if (roll_.empty()) return 0;
  const auto later = roll_.lower_bound(month_number);
  if (later == roll_.begin()) return later->second;
  const auto earlier = std::prev(later);
  const bool use_later =
      later != roll_.end() && later->first - month_number <= month_number - earlier->first;
  return use_later ? later->second : earlier->second;
}

std::span<const double> ScanCorrections::offsets(int channel) const {
  return offsets_.contains(channel) ? offsets_.at(channel) : std::span<const double>();
}

std::string ScanCorrections::summary() const {
  Names applied;
  if (!roll_.empty()) applied.emplace_back("roll");
  if (!offsets_.empty()) applied.emplace_back("view offsets");
  return join(applied, " and ");
}

}  // namespace mwcdr::adjust
