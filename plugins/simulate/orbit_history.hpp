// A real satellite's height and equator crossing time, month by month.
#pragma once

#include <mwcdr/context.hpp>

namespace mwcdr::simulate {

struct MeanOrbit {
  double crossing_hour;  // northbound, local
  double height;         // km
};

// A platform's rows of the first orbits/history.csv that has any.
class OrbitHistory {
 public:
  // Throws UsageError if none has.
  OrbitHistory(const Context& context, const std::string& platform);

  int first_month() const { return rows_->begin()->first; }
  int last_month() const { return rows_->rbegin()->first; }
  MeanOrbit at(int month) const;

 private:
  const std::map<int, MeanOrbit>* rows_ = nullptr;
};

}  // namespace mwcdr::simulate
