// Chooses the months by which a gap filler is calibrated, and sees if the others need it as a tie.
#include "input/gap_fillers.hpp"

#include <mwcdr/text.hpp>
#include <numeric>
#include <set>

namespace mwcdr::merge {
namespace {

// Enough for a seasonal cycle, and few enough that the filler's drift hardly matters.
constexpr size_t kCalibrationMonths = 24;

// Whether it overlaps two groups of satellites that no chain of overlaps ties to each other.
bool ties_groups(const std::vector<SatelliteSeries>& satellites, const SatelliteSeries& filler,
                 bool of_its_instrument) {
  std::vector<const SatelliteSeries*> others;
  for (const SatelliteSeries& series : satellites) {
    if (series.fills_gaps || (of_its_instrument && series.instrument != filler.instrument))
      continue;
    others.push_back(&series);
  }
  std::vector<size_t> group(others.size());
  std::iota(group.begin(), group.end(), 0);
  for (size_t i = 0; i < others.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (!others[i]->overlaps(*others[j])) continue;
      std::replace(group.begin(), group.end(), size_t{group[i]}, size_t{group[j]});
    }
  }
  std::set<size_t> met;
  for (size_t i = 0; i < others.size(); ++i) {
    if (filler.overlaps(*others[i])) met.insert(group[i]);
  }
  return met.size() > 1;
}

}  // namespace

std::vector<int> settle_gap_filler(std::vector<SatelliteSeries>& satellites, size_t index,
                                   MergeLog& log) {
  SatelliteSeries& filler = satellites[index];
  std::vector<int> gaps;
  std::vector<int> shared;
  for (const auto& [month, sample] : filler.months)
    (sample.averaged ? gaps : shared).push_back(month);
  if (ties_groups(satellites, filler, true) || ties_groups(satellites, filler, false)) {
    filler.fills_gaps = false;
    log.tell({Action::kDoubt, "gap", filler.platform, shared,
              "nothing else ties the other satellites together"},
             "used in the fits, though not in the mean", true);
    return {};
  }
  std::set<int> near;
  for (const int gap : gaps) {
    std::sort(shared.begin(), shared.end(), [&](int a, int b) {
      return std::pair(std::abs(a - gap), a) < std::pair(std::abs(b - gap), b);
    });
    near.insert(shared.begin(), shared.begin() + std::min(kCalibrationMonths, shared.size()));
  }
  log.tell({Action::kDoubt,
            "gap",
            filler.platform,
            {near.begin(), near.end()},
            "it only fills gaps, and has an offset but no other term"},
           "used only to calibrate its other months", false);
  std::erase_if(shared, [&](int month) { return near.contains(month); });
  return shared;
}

}  // namespace mwcdr::merge
