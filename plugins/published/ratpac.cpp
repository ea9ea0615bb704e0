// NOAA's RATPAC-A radiosonde anomalies, as a series with a column for each region and level. The
// layout is known only from another program's reader, so the file's own titles must bear it out.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/sonde_profiles.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_rows.hpp>

#include "series_table.hpp"
#include "steps.hpp"

namespace mwcdr::published {
namespace {

struct RatpacRegion {
  const char* name;
  double south;
  double north;
};

// In the order of the seasonal file's columns.
constexpr std::array<RatpacRegion, 7> kRatpacRegions = {{{"northern-hemisphere", 0, 90},
                                                         {"southern-hemisphere", -90, 0},
                                                         {"global", -90, 90},
                                                         {"30S-30N", -30, 30},
                                                         {"30N-90N", 30, 90},
                                                         {"90S-30S", -90, -30},
                                                         {"20S-20N", -20, 20}}};
constexpr std::array<double, 13> kRatpacLevels = {kSurfaceLevel, 850, 700, 500, 400, 300, 250,
                                                  200,           150, 100, 70,  50,  30};  // hPa
constexpr const char* kLevelTitles = "850 700 500 400 300 250 200 150 100 70 50 30";
constexpr size_t kAnnualWidth = 1 + kRatpacLevels.size();
constexpr size_t kSeasonalWidth = 2 + kRatpacRegions.size();
constexpr size_t kMostRatpacBytes = size_t{4} << 20;  // The files have under 0.1 MiB.

// Rows whose years rise, with the lines of text above them.
struct RatpacBlock {
  std::string title;    // in lower case
  std::string heading;  // the same, from the word "year"
  std::vector<size_t> rows;
};

std::string plain_words(std::string_view text) { return join(split(lower(text), " \t,;\""), " "); }

std::optional<int> year_of(const TypedRows& table, size_t row) {
  const double year = parse_number(table.cell(row, 0)).value_or(0);
  if (year < 1900 || year > 2999 || year != std::floor(year)) return std::nullopt;
  return static_cast<int>(year);
}

std::vector<RatpacBlock> ratpac_blocks(const TypedRows& table) {
  std::vector<RatpacBlock> blocks;
  RatpacBlock next;
  for (size_t row = 0; row < table.size(); ++row) {
    if (const std::optional<int> year = year_of(table, row)) {
      if (blocks.empty() || year < year_of(table, blocks.back().rows.back()))
        blocks.push_back(next);
      blocks.back().rows.push_back(row);
      next = {};
      continue;
    }
    const std::string line = plain_words(join(table.cells(row), " "));
    const size_t heading = std::min(place_among("year", line), line.find("850 700"));
    if (heading != std::string::npos) next.heading = line.substr(heading);
    if (heading > 0 && !line.starts_with("surf") && !line.starts_with("sfc"))
      next.title = trim(line.substr(0, heading));
  }
  return blocks;
}

const RatpacRegion* region_titled(const std::string& title) {
  const auto has = [&](const char* text) { return title.find(text) != std::string::npos; };
  const std::string words = join(split(title, " ()_-:"), " ");
  const bool north = has("north") || is_one_of("nh", words);
  const bool south = has("south") || is_one_of("sh", words);
  if (north != south) return &kRatpacRegions[(has("ext") || has("30") ? 4 : 0) + (south ? 1 : 0)];
  if (north || has("ext") || has("90")) return nullptr;
  if (has("glob")) return &kRatpacRegions[2];
  if (has("20")) return &kRatpacRegions[6];
  return has("30") || has("trop") ? &kRatpacRegions[3] : nullptr;
}

class RatpacReader {
 public:
  explicit RatpacReader(std::string_view bytes)
      : table_(TypedRows::decode(bytes), ' '), blocks_(ratpac_blocks(table_)) {
    if (blocks_.size() < 2 || (blocks_[1].title + blocks_[1].heading).empty() ||
        (width() != kAnnualWidth && width() != kSeasonalWidth))
      throw NotMyFormat("it lacks RATPAC-A's blocks of 13 levels or 7 regions");
  }

  bool is_seasonal() const { return width() == kSeasonalWidth; }

  Dataset read() {
    for (const RatpacBlock& block : blocks_) {
      if (is_seasonal()) {
        name_regions_of_layer(block);
      } else {
        name_levels_of_region(block);
      }
      add_values(block);
    }
    for (auto& row : rows_.values) row.second.resize(rows_.names.size(), kMissing);
    rows_.counts_rows.resize(rows_.names.size());
    Dataset series = series_dataset(rows_);
    if (is_seasonal()) return series;
    std::ranges::copy(pressure_, series.add<double>("pressure", {"column"}, "hPa").begin());
    std::ranges::copy(south_, series.add<double>("south", {"column"}, "degrees_north").begin());
    std::ranges::copy(north_, series.add<double>("north", {"column"}, "degrees_north").begin());
    return series;
  }

 private:
  size_t width() const { return table_.width(blocks_.front().rows.front()); }

  [[noreturn]] void refuse(size_t row, const std::string& cause) const {
    throw BadInput(fmt::format("line {}: {}", table_.line(row), cause));
  }

  void add_name(const RatpacBlock& block, const std::string& name) {
    if (std::ranges::count(rows_.names, name) > 0)
      refuse(block.rows.front(), "a second block starts for " + name);
    rows_.names.push_back(name);
  }

  void name_levels_of_region(const RatpacBlock& block) {
    const RatpacRegion* region = region_titled(block.title);
    if (region == nullptr)
      refuse(block.rows.front(), "the title " + in_quotes(block.title) + " names no known region");
    std::string levels;
    for (const std::string& word : split(block.heading, " mbhpa"))
      levels += parse_number(word) ? " " + word : "";
    if (!levels.empty() && trim(levels) != kLevelTitles)
      refuse(block.rows.front(),
             fmt::format("the levels are not the surface and {}", kLevelTitles));
    for (const double level : kRatpacLevels) {
      add_name(block, level == kSurfaceLevel ? fmt::format("{} surface", region->name)
                                             : fmt::format("{} {} hPa", region->name, level));
      pressure_.push_back(level);
      south_.push_back(region->south);
      north_.push_back(region->north);
    }
  }

  void name_regions_of_layer(const RatpacBlock& block) {
    if (block.title.empty()) refuse(block.rows.front(), "no title above it names the layer");
    const size_t north = place_among("nh", block.heading);
    const size_t south = place_among("sh", block.heading);
    if (north > south || south > block.heading.find("glob"))
      refuse(block.rows.front(), "the regions do not start with NH, SH and the globe");
    for (const RatpacRegion& region : kRatpacRegions)
      add_name(block, fmt::format("{} {}", region.name, block.title));
  }

  double anomaly_at(size_t row, size_t column) const {
    const std::optional<double> value = parse_number(table_.cell(row, column));
    if (value && std::abs(*value) >= 99) return kMissing;
    if (value) return *value;
    refuse(row, in_quotes(table_.cell(row, column)) + " is not a number");
  }

  // A year is the mean of its rows, and is missing unless it has them all.
  void add_values(const RatpacBlock& block) {
    const size_t skipped = is_seasonal() ? 2 : 1;
    const size_t rows_in_year = is_seasonal() ? 4 : 1;
    const size_t first_column = rows_.names.size() - (width() - skipped);
    std::map<int, std::vector<size_t>> years;
    for (const size_t row : block.rows) {
      if (table_.width(row) != width())
        refuse(row, fmt::format("has {} values, and not {}", table_.width(row), width()));
      std::vector<size_t>& same_year = years[*year_of(table_, row)];
      same_year.push_back(row);
      if (same_year.size() > rows_in_year) refuse(row, "its year has too many rows");
    }
    for (const auto& [year, rows] : years) {
      auto& values = rows_.values[month_number(year, 1)];
      values.resize(first_column, kMissing);
      for (size_t column = skipped; column < width(); ++column) {
        double sum = rows.size() == rows_in_year ? 0 : kMissing;
        for (const size_t row : rows) sum += anomaly_at(row, column);
        values.push_back(sum / static_cast<double>(rows_in_year));
      }
    }
  }

  TypedRows table_;
  std::vector<RatpacBlock> blocks_;
  MonthlyRows rows_;
  std::vector<double> pressure_, south_, north_;
};

class Ratpac : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {.name = "ratpac",
            .summary = "Reads the radiosonde anomalies of RATPAC-A, by level or by layer",
            .kind = MWCDR_KIND_DECODER};
  }
  static Probe probe(const Input& input) {
    const std::string_view head = as_characters(input.head).substr(0, 1024);
    if (!could_be_text(head)) return {0};
    const std::string words = plain_words(decode_text(head));
    const bool is_likely = words.find(kLevelTitles) != std::string::npos ||
                           words.find("850-300") != std::string::npos ||
                           lower(input.name).find("ratpac-a") != std::string::npos;
    return {is_likely ? 10 : 0};
  }

  void survey(const Input& /*input*/) override {
    if (bytes().size() > kMostRatpacBytes) throw NotMyFormat("it is too large for RATPAC-A");
    const RatpacReader has_blocks(bytes());
    context().add_part({.content = "series"});
  }

  void decode(const Input& /*input*/, const Part& /*part*/) override {
    RatpacReader reader(bytes());
    if (reader.is_seasonal()) context().note("each year is the mean of its four seasons");
    context().emit(reader.read());
  }

 private:
  std::string_view bytes() const { return as_characters(context().input_bytes()); }
};

}  // namespace

const mwcdr_step* ratpac_step() { return describe<Ratpac>(); }

}  // namespace mwcdr::published
