// The satellites of one layer, their months, and the differences between them.
#pragma once

#include <mwcdr/series.hpp>
#include <mwcdr/zonal.hpp>
#include <set>

#include "merge_log.hpp"

namespace mwcdr::merge {

inline constexpr int kPentadsPerYear = 73;

// A month's share of a pentad, as sums over footprints.
struct PentadSums {
  int number;  // year * 73 + pentad of the year
  Zonal count{};
  std::array<double, kSlots> temperature{};
  Zonal target{};  // NaN if unknown
};

// The part of a pentad that lies in a month.
struct MonthPart {
  Period period;
  double share;     // of the month's observations
  Zonal departure;  // from the month's mean, K
};

// One satellite in one month, or in one pentad.
struct Sample {
  int satellite = 0;
  int month = 0;
  int period = 0;  // the month, or the pentad's number
  double crossing_time = kMissing;
  double count = 0;
  double mean_time = kMissing;  // of its observations
  double days = kMissing;       // of scans
  double noise = kMissing;      // K, of a footprint
  double weight = 1;            // in a joint fit; less for a part-month
  bool averaged = true;         // else it serves only to tie its satellite to the others
  bool compared = true;         // else it is in no pair
  Map temperature;              // K, by cell; for a pentad, by slot
  Map target;  // likewise; in a constellation, less the satellite's mean; empty if unknown
  Zonal area{};
  Zonal diurnal_adjustment{};
  std::optional<Zonal> node_difference;  // ascending less descending, K; NaN where unknown
  std::vector<PentadSums> pentads;       // only for a method that fits them
  std::vector<MonthPart> parts;          // empty if the grid has no pentads
};

// A satellite's months as they were read, in order.
struct SatelliteSeries {
  // The median of its months' counts.
  double usual_count() const;
  bool overlaps(const SatelliteSeries& other) const;

  std::string platform;
  std::string instrument;
  std::map<int, Sample> months;
  std::vector<int> channels{};  // empty if unknown
  bool fills_gaps = false;      // see gap_fillers.hpp
};

struct Satellite {
  std::string name;
  std::string instrument;
  int family;
  double mean_target;  // K; NaN if it has no target temperatures
  std::vector<int> channels{};
  std::vector<int> months{};
  std::vector<int> overlap_months{};  // with others of its family
  int chain = 0;                      // the earliest of its family that overlaps tie it to
};

// Two samples of one period, over the cells that both have.
struct Pair {
  int first;
  int second;
  Zonal area;
};

// First minus second, for each pair.
using Differences = std::vector<Zonal>;

struct Constellation {
  Names families;                     // in order of their first month, and then the gap fillers
  std::vector<Satellite> satellites;  // likewise
  std::vector<Sample> samples;        // by period
  std::vector<Pair> pairs;            // by period
  Differences observed;
  Map land;
  bool has_maps = true;  // false for pentads
  int gap_fillers = 0;

  // The first and last month that the record will have.
  Months months() const { return {samples.front().month, samples.back().month}; }
  int first_satellite(const Pair& pair) const { return samples[pair.first].satellite; }
  int second_satellite(const Pair& pair) const { return samples[pair.second].satellite; }
  int month(const Pair& pair) const { return samples[pair.first].month; }
  int family(const Sample& sample) const { return satellites[sample.satellite].family; }
  // -1 for a pair from two families.
  int family(const Pair& pair) const {
    const int first = family(samples[pair.first]);
    return first == family(samples[pair.second]) ? first : -1;
  }
  bool fills_gaps(int family) const { return family >= std::ssize(families) - gap_fillers; }
  bool fills_gap(const Pair& pair) const {
    return fills_gaps(std::max(family(samples[pair.first]), family(samples[pair.second])));
  }
  // "NOAA-6 (1979-07 to 1983-04)"
  std::string describe(int satellite) const;
};

// A family is an instrument, or with `one_family` all of them.
Constellation assemble(std::vector<SatelliteSeries> satellites, Map land, bool one_family,
                       int workers, MergeLog& log);
// After samples have been changed, and without some of them.
void pair_again(Constellation& constellation, const std::set<int>& dropped, int workers);
// First less second, by cell.
Map difference_map(const Sample& first, const Sample& second);
// For each satellite, the earliest of its family that a chain of overlaps leads to.
std::vector<int> find_chains(const Constellation& constellation);
// Every two samples of one period; `samples` are in order of period.
std::vector<std::pair<int, int>> simultaneous(const std::vector<Sample>& samples);

}  // namespace mwcdr::merge
