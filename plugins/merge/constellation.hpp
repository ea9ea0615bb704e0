// The satellites of one layer, their months, and the differences between them.
#pragma once

#include "remarks.hpp"
#include "zonal.hpp"

namespace mwcdr::merge {

// A month's share of a pentad, as sums over footprints.
struct PentadSums {
  int number;  // year * 73 + pentad of the year
  Zonal count{};
  std::array<double, kSlots> temperature{};
  Zonal target{};  // NaN if unknown
};

// One satellite in one month, or in one pentad.
struct Sample {
  int satellite = 0;
  int month = 0;
  int period = 0;  // the month, or the pentad's number
  double crossing_time = kMissing;
  double count = 0;
  bool averaged = true;  // else it serves only to tie its satellite to the others
  bool has_target = false;
  Map temperature;
  Map target;  // in a constellation, less the satellite's mean; zero if unknown
  Zonal area{};
  Zonal zonal_target{};
  Zonal diurnal_adjustment{};
  std::vector<PentadSums> pentads;
};

// A satellite's months as they were read, in order.
struct Flight {
  std::string platform;
  std::string instrument;
  std::map<int, Sample> months;
};

struct Satellite {
  std::string name;
  std::string instrument;
  int family;
  double mean_target;  // K; NaN if it has no target temperatures
  std::vector<int> months;
};

// Two samples of one period, over the cells that both have.
struct Pair {
  int first;
  int second;
  Zonal area;
  Zonal first_target;
  Zonal second_target;
};

// First minus second, for each pair.
using Differences = std::vector<Zonal>;

struct Constellation {
  Names families;                     // in order of their first month
  std::vector<Satellite> satellites;  // likewise
  std::vector<Sample> samples;        // by period
  std::vector<Pair> pairs;            // by period
  Differences observed;
  Map land;
  // For each family and calendar month, the zonal temperature less its annual mean.
  std::vector<std::array<Zonal, 12>> scene;

  int first_satellite(const Pair& pair) const { return samples[pair.first].satellite; }
  int second_satellite(const Pair& pair) const { return samples[pair.second].satellite; }
  int month(const Pair& pair) const { return samples[pair.first].month; }
  int family(const Sample& sample) const { return satellites[sample.satellite].family; }
  // -1 for a pair from two families.
  int family(const Pair& pair) const {
    const int first = family(samples[pair.first]);
    return first == family(samples[pair.second]) ? first : -1;
  }
  // "NOAA-6 (1979-07 to 1983-04)"
  std::string describe(int satellite) const;
};

// Months from `first` to `last`, both included.
struct MonthSpan {
  int first;
  int last;

  bool holds(int month) const { return month >= first && month <= last; }
};

// A family is an instrument, or with `one_family` all of them. `base` serves the scene temperature.
Constellation assemble(std::vector<Flight> flights, Map land, bool one_family, MonthSpan base,
                       int workers, Remarks& remarks);
// Every two samples of one period; `samples` are in order of period.
std::vector<std::pair<int, int>> simultaneous(const std::vector<Sample>& samples);

}  // namespace mwcdr::merge
