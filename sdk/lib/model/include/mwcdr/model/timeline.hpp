// The time steps that the model files give of one quantity, and what they make of each month.
#pragma once

#include <mwcdr/model/source.hpp>

namespace mwcdr::model {

struct SourceStep {
  const ModelSource* source;
  size_t index;
};

// The steps of one time: several if its levels are spread over files.
struct Moment {
  TimeStep step;
  std::vector<SourceStep> parts;

  const ModelSource& source() const { return *parts.front().source; }
};

struct MonthSample {
  enum class Kind { kMean, kMeansByHour, kSeries };

  std::vector<const Moment*> moments;  // in order of time
  Kind kind = Kind::kSeries;
  double share = 1;  // of the month that they cover
  bool is_uneven = false;
  std::string mixture{};  // if they seem to be a monthly mean and single times, which is which

  bool is_thin() const { return share < 0.5; }
  bool is_whole() const { return share >= 0.9; }
  // "3 times, which cover 3% of it"
  std::string text() const;
};

class Timeline {
 public:
  // The source must outlive it.
  void add(const ModelSource& source);

  bool empty() const { return moments_.empty() && timeless_.parts.empty(); }
  const std::map<double, Moment>& moments() const { return moments_; }
  // With no parts if every source has a time.
  const Moment& timeless() const { return timeless_; }
  // It has no moments if the month has none. Throws Error for means of more than a month.
  MonthSample sample(int month) const;

 private:
  bool goes_on_in_another_month(const MonthSample& sample) const;

  std::map<double, Moment> moments_;
  Moment timeless_{};
};

// Those moments of `other` whose mean goes with one moment of `sample`, in the same month.
std::vector<const Moment*> partners(const Moment& moment, const MonthSample& sample,
                                    const MonthSample& other);
// In seconds, round the clock.
double time_of_day_apart(const Moment& first, const Moment& second);

}  // namespace mwcdr::model
