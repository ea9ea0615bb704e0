// Draws the places and sizes of the faults that follow the seed.
#include <cmath>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/calendar.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

#include "faults.hpp"
#include "schedule.hpp"

namespace mwcdr::simulate {
namespace {

enum class Unit : uint8_t { kMinute, kFile, kDay, kMonth };
enum class Reach : uint8_t { kAll, kOne, kSome };

// A row of simulate/seeded_faults.csv.
struct Plan {
  std::string kind;
  Form form;
  std::string instrument;
  Names platforms;  // empty for all that have the instrument first
  int first;        // month numbers
  int last;
  double count;
  Unit unit;
  std::array<double, 2> lengths;
  std::array<double, 2> sizes;
  Reach reach;
};

std::vector<Plan> read_plans(const Context& context, const std::string& path) {
  const Table table = Table::read_with(
      path, {"kind form instrument platforms first last count unit shortest longest least most "
             "channels"});
  const Names listed = listed_platforms(context);
  std::vector<Plan> plans;
  for (size_t row = 0; row < table.rows(); ++row) {
    const auto range = [&](const char* low, const char* high, double least) {
      const double lower = table.number_within(row, low, least, 100);
      return std::array{lower, table.number_within(row, high, lower, 100)};
    };
    const auto form = static_cast<Form>(table.choice(row, "form", form_names()));
    Names platforms = split(table.text(row, "platforms"));
    for (std::string& platform : platforms) {
      platform = platform_name(context, platform);
      if (std::ranges::count(listed, platform) == 0)
        table.refuse(row, "platforms", "a list of known satellites");
    }
    plans.push_back(
        {kind_names()[table.choice(row, "kind", kind_names())], form,
         find_instrument(context, table.text(row, "instrument")).name, platforms,
         table.month(row, "first"), table.month(row, "last"),
         table.number_within(row, "count", 0, 1000),
         static_cast<Unit>(table.choice(row, "unit", {"minute", "file", "day", "month"})),
         range("shortest", "longest", 1),
         form == Form::kGap || form == Form::kDead ? std::array{0.0, 0.0}
                                                   : range("least", "most", 0.01),
         static_cast<Reach>(table.choice(row, "channels", {"all", "one", "some"}))});
  }
  return plans;
}

using SatelliteMonth = std::pair<std::string, int>;

std::vector<SatelliteMonth> months_of(const Plan& plan, const std::vector<Mission>& fleet) {
  std::vector<SatelliteMonth> months;
  for (const Mission& mission : fleet) {
    if (mission.instrument != plan.instrument) continue;
    if (!plan.platforms.empty() && std::ranges::count(plan.platforms, mission.platform) == 0)
      continue;
    for (const int month : mission.months) {
      if (month >= plan.first && month <= plan.last) months.emplace_back(mission.platform, month);
    }
  }
  return months;
}

double spread_in_logarithm(Key key, double low, double high) {
  return low == high ? low : low * std::pow(high / low, key.uniform());
}

Period draw_period(const Plan& plan, int month, Key key) {
  const auto length = static_cast<int>(
      spread_in_logarithm(key.with("length"), plan.lengths[0], std::floor(plan.lengths[1]) + 1));
  const double begins = start_of_month(month);
  const double limit = start_of_month(plan.last + 1);
  if (plan.unit == Unit::kMonth) return {begins, std::min(start_of_month(month + length), limit)};
  const double unit = plan.unit == Unit::kMinute ? 60
                      : plan.unit == Unit::kFile ? kSecondsPerDay / kFilesPerDay
                                                 : kSecondsPerDay;
  const double first =
      std::floor(key.with("start").uniform() * (start_of_month(month + 1) - begins) / unit);
  return {begins + std::round(first * unit),
          std::min(begins + std::round((first + length) * unit), limit)};
}

std::vector<int32_t> draw_channels(Reach reach, const std::vector<int32_t>& channels, Key key) {
  if (reach == Reach::kAll || channels.empty()) return {0};
  const size_t surely = key.below(channels.size());
  std::vector<int32_t> drawn;
  for (size_t i = 0; i < channels.size(); ++i) {
    if (i == surely || (reach == Reach::kSome && key.with(channels[i]).uniform() < 0.5))
      drawn.push_back(channels[i]);
  }
  return drawn;
}

double draw_size(const Plan& plan, Key key) {
  const bool is_spread = plan.form == Form::kNoise || plan.form == Form::kScrambled;
  const double size = spread_in_logarithm(key, plan.sizes[0], plan.sizes[1]);
  return is_spread || size == 0 || key.with("sign").uniform() < 0.5 ? size : -size;
}

}  // namespace

void add_seeded_faults(const Context& context, Faults& faults) {
  const std::vector<Plan>& plans =
      context.table("simulate/seeded_faults.csv",
                    [&](const std::string& path) { return read_plans(context, path); });
  const std::vector<Mission> fleet = usual_missions(context);
  Faults drawn;
  for (size_t row = 0; row < plans.size(); ++row) {
    const Plan& plan = plans[row];
    const std::vector<SatelliteMonth> months = months_of(plan, fleet);
    if (months.empty()) continue;
    const std::vector<int32_t> channels = layer_channels(context, plan.instrument, "");
    const Key of_row = seed_of(context).with("faults").with(static_cast<int64_t>(row));
    const auto count = static_cast<int>(plan.count + of_row.uniform());
    for (int i = 0; i < count; ++i) {
      const Key key = of_row.with(i);
      const SatelliteMonth& hit = months[key.below(months.size())];
      const Period period = draw_period(plan, hit.second, key);
      const auto is_in_the_way = [&](const Fault& other) {
        return other.meets(period) && other.kind == plan.kind && other.platform == hit.first;
      };
      if (std::ranges::any_of(drawn, is_in_the_way)) continue;
      for (const int channel : draw_channels(plan.reach, channels, key.with("channels"))) {
        const double size = draw_size(plan, key.with("size").with(channel));
        drawn.push_back(
            {plan.kind, plan.form, hit.first, plan.instrument, channel, period, size, size});
      }
    }
  }
  faults.insert(faults.end(), drawn.begin(), drawn.end());
}

}  // namespace mwcdr::simulate
