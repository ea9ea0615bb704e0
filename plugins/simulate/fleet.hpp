// Which satellites fly when, and what is wrong with them, from the options of simulate.
#pragma once

#include <mwcdr/instrument.hpp>
#include <mwcdr/settings.hpp>

#include "random.hpp"

namespace mwcdr::simulate {

inline Key seed_of(const Context& context) { return Key(0).with(context.integer("seed")); }

// Throws BadInput for any other value.
std::array<double, 2> two_numbers(const Settings& value);

// A row of simulate/flaws.csv.
struct InjectedErrors {
  std::vector<std::pair<int, int>> periods{};  // first and last month numbers; empty for all
  double offset = 0;                           // K
  double target_factor = 0;  // K for each K by which the target is above kUsualTarget
  double roll = 0;           // degrees to the right
  double view_offset = 0;    // K, about half the difference between the ends of the scan
  double decay = 0;          // km a year, beyond the real decay

  // The error of one view.
  double at_view(const Instrument& instrument, int view) const;
};

inline constexpr double kUsualTarget = 285;  // K

// With the options perfect, vary, roll and decay applied.
InjectedErrors injected_errors(const Context& context, const std::string& platform);

// First and last month numbers, from the options from and to.
std::pair<int, int> chosen_period(const Context& context);

// From the option footprints, by instrument; "" stands for any other.
std::map<std::string, double> footprint_limits(const Context& context);

struct Mission {
  std::string platform;
  std::string instrument;
  std::vector<int> months;
};

// In order of their first month. Throws UsageError if there are none.
std::vector<Mission> chosen_missions(const Context& context);
// Those of simulate/flaws.csv, whatever the options choose.
std::vector<Mission> usual_missions(const Context& context);

}  // namespace mwcdr::simulate
