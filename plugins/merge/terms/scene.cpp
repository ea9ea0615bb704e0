// The scene term (Mears and Wentz 2009, 3d): an error of gain, which shows in the seasonal cycle.
//
//   error = factor(satellite) * (zonal temperature of the calendar month - its annual mean)
//
// The temperatures are the family's own climatology. The draws plant the fitted factors, with a
// random sign.
#include <cmath>
#include <mwcdr/text.hpp>
#include <numeric>

#include "terms.hpp"

namespace mwcdr::merge {
namespace {

class Scene : public Term {
 public:
  static StepInfo info() {
    return {.name = "scene",
            .summary = "A term of the merge: a factor on the scene's seasonal cycle",
            .citation = "Mears and Wentz 2009, 3d",
            .options = {{"scene_families", MWCDR_OPTION_TEXT, "MSU",
                         "a list of the instruments that get scene factors"}}};
  }

  explicit Scene(const mwcdr_merge& merge) : Term(merge), wanted_(key("scene_families").texts) {}

  TermDesign design() const override {
    return {.flags = MWCDR_TERM_RELATIVE | MWCDR_TERM_SEASONAL,
            .variable = "scene_factor",
            .label = "scene factor",
            .long_name = "error for each K of the scene's seasonal cycle",
            .basis = MWCDR_BASIS_PROFILE,
            .fit = MWCDR_FIT_PATTERN};
  }

  void prepare() {
    for (int family = 0; family < std::ssize(families()); ++family) {
      cycles_.push_back(seasonal_cycle(family));
    }
  }

  bool basis(const TermSample& sample, std::span<double> values) const override {
    std::ranges::copy(cycles_[sample.family][sample.month % 12], values.begin());
    return true;
  }

  void judge(int family, std::span<int8_t> fitted) {
    const std::string name = families()[family];
    const auto is_family = [&](const std::string& listed) { return same_name(listed, name); };
    if (std::ranges::none_of(wanted_, is_family)) return;
    const std::vector<TermSatellite> members = satellites_of(family);
    std::vector<int> flown;
    for (const TermSatellite& member : members) {
      flown.insert(flown.end(), member.months.begin(), member.months.end());
    }
    float warmest = 0;
    for (const Zonal& month : cycles_[family]) warmest = std::max(warmest, std::ranges::max(month));

    if (count_calendar_months(flown) < 12 ||
        count_calendar_months(overlap_months(members)) < kFewestCalendarMonths) {
      go_without(
          "scene factors need a whole year of data and four months of overlap, which is not so "
          "for " +
              list_overlaps(members),
          "the scene factors are left out");
    } else if (warmest < kLeastCycle) {
      note("no scene factor was fitted: " + name + " has no seasonal cycle");
    } else {
      for (const TermSatellite& member : members) {
        fitted[member.index] = member.overlap_months.empty() ? 0 : 1;
      }
    }
  }

 private:
  static constexpr size_t kFewestCalendarMonths = 4;
  static constexpr double kLeastCycle = 0.05;  // K

  // Those of the base period, if it has every calendar month; else all.
  std::vector<const TermSample*> climatology_samples(int family) const {
    std::vector<const TermSample*> all;
    std::vector<const TermSample*> in_base;
    std::vector<int> base_months;
    for (const TermSample* sample : samples()) {
      if (sample->family != family) continue;
      all.push_back(sample);
      if (!is_in_base_period(sample->month)) continue;
      in_base.push_back(sample);
      base_months.push_back(sample->month);
    }
    return count_calendar_months(base_months) == 12 ? in_base : all;
  }

  // K, by calendar month. Zero in rows that lack one.
  std::array<Zonal, 12> seasonal_cycle(int family) const {
    std::array<std::array<double, 12>, kRows> sums{};
    std::array<std::array<double, 12>, kRows> counts{};
    for (const TermSample* sample : climatology_samples(family)) {
      const std::span<const float> map(sample->temperature, kCells);
      const auto means = row_means(map, map);
      for (int row = 0; row < kRows; ++row) {
        if (std::isnan(means[row])) continue;
        sums[row][sample->month % 12] += means[row];
        ++counts[row][sample->month % 12];
      }
    }
    std::array<Zonal, 12> cycle{};
    for (int row = 0; row < kRows; ++row) {
      for (int month = 0; month < 12; ++month) sums[row][month] /= counts[row][month];
      const double annual = std::accumulate(sums[row].begin(), sums[row].end(), 0.0) / 12;
      if (std::isnan(annual)) continue;
      for (int month = 0; month < 12; ++month) {
        LatitudeBand{row, row}.fill(cycle[month], sums[row][month] - annual);
      }
    }
    return cycle;
  }

  Names wanted_;
  std::vector<std::array<Zonal, 12>> cycles_;  // by family
};

}  // namespace

const mwcdr_step* scene_term() { return describe_term<Scene>(); }

}  // namespace mwcdr::merge
