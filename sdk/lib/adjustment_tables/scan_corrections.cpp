// Reads the tables of roll and view offsets, and picks out one platform's.
#include <fmt/core.h>
#include <unistd.h>

#include <mwcdr/platform_column.hpp>
#include <mwcdr/scan_corrections.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

struct ViewOffsets {
  std::string where;  // its first row is
  std::map<int, double> by_view{};
};

// One file, by platform.
struct CorrectionFile {
  PlatformColumn platforms;
  std::map<std::string, std::map<int, double>> roll;          // then by month
  std::map<std::string, std::map<int, ViewOffsets>> offsets;  // then by channel
};

Table read_either_table(const std::string& path) {
  Table table = Table::read_with(path, {"platform", "month roll_deg channel view offset_k"});
  if (table.find("roll_deg") && table.find("offset_k")) {
    throw BadInput("it has both roll_deg and offset_k; give a folder with a table for each");
  }
  if (table.find("roll_deg") || table.find("offset_k")) return table;
  throw BadInput("it has neither the column roll_deg nor offset_k");
}

CorrectionFile read_corrections(const Context& context, const std::string& path) {
  const Table table = read_either_table(path);
  CorrectionFile file;
  for (size_t row = 0; row < table.rows(); ++row) {
    const std::string& platform =
        file.platforms.any(context, table, row, table.text(row, "platform"));
    bool is_new = true;
    if (table.find("roll_deg")) {
      const int month = table.month(row, "month");
      is_new =
          file.roll[platform].emplace(month, table.number_within(row, "roll_deg", -5, 5)).second;
    } else {
      const int channel = table.whole_number(row, "channel", 1, 9999);
      const int view = table.whole_number(row, "view", 1, 9999);
      const double offset = table.number_within(row, "offset_k", -20, 20);
      ViewOffsets& views =
          file.offsets[platform].try_emplace(channel, ViewOffsets{table.where(row)}).first->second;
      is_new = views.by_view.emplace(view, offset).second;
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
    file.platforms.check(context, platform);
    if (file.roll.contains(platform)) roll_ = file.roll.at(platform);
    if (!file.offsets.contains(platform)) continue;
    for (const auto& [channel, found] : file.offsets.at(platform)) {
      check_channel(instrument, channel, found.where);
      const std::map<int, double>& views = found.by_view;
      if (std::ssize(views) != instrument.views || views.rbegin()->first != instrument.views) {
        throw Error(
            fmt::format("{}: channel {} of {} needs an offset for each view from 1 to {}, "
                        "and has {}",
                        name, channel, platform, instrument.views, views.size()));
      }
      for (const auto& view : views) offsets_[channel].push_back(view.second);
    }
  }
  if (applied().empty()) {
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

Names ScanCorrections::applied() const {
  Names kinds;
  if (!roll_.empty()) kinds.emplace_back("roll");
  if (!offsets_.empty()) kinds.emplace_back("view_offsets");
  return kinds;
}

std::string ScanCorrections::in_words() const {
  std::string words = join(applied(), " and ");
  std::ranges::replace(words, '_', ' ');
  return words;
}

}  // namespace mwcdr
