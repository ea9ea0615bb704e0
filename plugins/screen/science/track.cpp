// Marks stretches of a track as dropped or doubted.
#include "science/track.hpp"

#include <fmt/core.h>

#include <cmath>

namespace mwcdr::screen {

void Track::drop(Scans range, const char* check, const std::string& note) {
  for (const Scans run : runs_of(range, [&](size_t scan) { return dropped[scan] == 0; })) {
    stretches.push_back({run, Action::kDrop, check, note});
    std::fill_n(&dropped[run.first], run.size(), 1);
    for (size_t number = 0; number < views && !kelvin.empty(); ++number)
      std::fill_n(view(number) + run.first, run.size(), kMissing);
  }
}

void Track::doubt(Scans range, const char* check, const std::string& note) {
  for (const Scans run : runs_of(range, [&](size_t scan) { return dropped[scan] == 0; }))
    stretches.push_back({run, Action::kDoubt, check, note});
}

std::string above_or_below(double kelvin) {
  return fmt::format("{:.1f} K {}", std::abs(kelvin), kelvin > 0 ? "above" : "below");
}

}  // namespace mwcdr::screen
