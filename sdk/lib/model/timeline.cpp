// The time steps that the model files give of one quantity, and what they make of each month.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/model/timeline.hpp>
#include <set>

namespace mwcdr::model {
namespace {

constexpr double kShortestMonth = 26 * kSecondsPerDay;
constexpr double kLongestMonth = 45 * kSecondsPerDay;
// Steps that are further apart than this do not sample the weather between them.
constexpr double kLongestStep = 8 * kSecondsPerDay;

// As far as its own file tells.
bool may_be_monthly(const Moment& moment) {
  if (moment.step.length() >= kShortestMonth) return true;
  // CDO bounds a mean of the means by hour of day with their times, all on the first of the month.
  if (moment.step.length() >= kSecondsPerDay ||
      (moment.step.length() > 0 && date_of(moment.step.start).day != 1))
    return false;
  return moment.source().field().statistic != Statistic::kInstant && !moment.source().is_series();
}

std::vector<double> sorted_gaps(const MonthSample& sample) {
  std::vector<double> gaps;
  for (size_t i = 1; i < sample.moments.size(); ++i)
    gaps.push_back(sample.moments[i]->step.time - sample.moments[i - 1]->step.time);
  if (sample.kind == MonthSample::Kind::kMeansByHour)
    gaps.push_back(sample.moments.front()->step.time + kSecondsPerDay -
                   sample.moments.back()->step.time);
  std::ranges::sort(gaps);
  return gaps;
}

double seconds_covered(const MonthSample& sample, double usual_gap) {
  double bounded = 0;
  std::set<int> days;
  for (const Moment* moment : sample.moments) {
    bounded += moment->step.length();
    days.insert(date_of(moment->step.time).day);
  }
  const bool spans_gaps = usual_gap > kSecondsPerDay && usual_gap <= kLongestStep;
  // Not the bounds alone: CDO ends those of a day at its last time.
  return std::fmax(bounded,
                   static_cast<double>(days.size()) * (spans_gaps ? usual_gap : kSecondsPerDay));
}

// ERA5 and MERRA-2 date their means by hour of day on the first of the month.
bool are_means_by_hour(const MonthSample& sample) {
  const Moment& first = *sample.moments.front();
  return sample.moments.back()->step.time - first.step.time < kSecondsPerDay &&
         (sample.moments.size() > 2 || &first.source() == &sample.moments.back()->source()) &&
         (date_of(first.step.time).day == 1 ||
          first.source().field().statistic == Statistic::kMean || first.step.length() > 0);
}

std::string find_mixture(const MonthSample& sample, double usual_gap) {
  std::map<const ModelSource*, int> steps_of;
  for (const Moment* moment : sample.moments) ++steps_of[&moment->source()];
  std::vector<const Moment*> means;
  std::vector<const Moment*> others;
  for (const Moment* moment : sample.moments) {
    const bool alone = moment->step.length() > 0 ? moment->step.length() >= kShortestMonth
                                                 : steps_of[&moment->source()] == 1;
    (may_be_monthly(*moment) && alone ? means : others).push_back(moment);
  }
  if (means.empty()) return {};
  // A series with a file for each step looks like so many means, but they are close together.
  const bool stands_out = usual_gap > kLongestStep || (sample.is_uneven && !others.empty());
  const auto stated =
      std::ranges::find_if(means, [](auto* mean) { return mean->step.length() > 0; });
  if (stated == means.end() && !stands_out) return {};
  const Moment* mean = stated != means.end() ? *stated : means.front();
  const Moment* other = sample.moments[mean == sample.moments[0] ? 1 : 0];
  return fmt::format("{} at {} and {} at {}", mean->source().name(), format_time(mean->step.time),
                     other->source().name(), format_time(other->step.time));
}

}  // namespace

std::string MonthSample::text() const {
  return fmt::format("{} {} {:.0f}% of it", moments.size(),
                     moments.size() == 1 ? "time, which covers" : "times, which cover",
                     100 * share);
}

void Timeline::add(const ModelSource& source) {
  const std::vector<TimeStep>& times = source.field().times;
  if (times.empty()) timeless_.parts.push_back({&source, 0});
  for (size_t i = 0; i < times.size(); ++i)
    moments_.try_emplace(times[i].time, Moment{times[i], {}})
        .first->second.parts.push_back({&source, i});
}

bool Timeline::goes_on_in_another_month(const MonthSample& sample) const {
  const double first = sample.moments.front()->step.time;
  const double last = sample.moments.back()->step.time;
  return moments_.lower_bound(first - 2 * kSecondsPerDay)->first < first ||
         std::prev(moments_.upper_bound(last + 2 * kSecondsPerDay))->first > last;
}

MonthSample Timeline::sample(int month) const {
  const double start = start_of_month(month);
  const double end = start_of_month(month + 1);
  MonthSample sample;
  for (auto at = moments_.lower_bound(start); at != moments_.end() && at->first < end; ++at) {
    const Moment& moment = *sample.moments.emplace_back(&at->second);
    if (moment.step.length() > kLongestMonth) {
      throw Error(fmt::format("{} holds means over {:.0f} days, and months are needed",
                              moment.source().name(), moment.step.length() / kSecondsPerDay));
    }
  }
  if (sample.moments.empty()) return sample;
  const bool stated = sample.moments.front()->step.length() >= kShortestMonth;
  if (std::ranges::all_of(sample.moments, [](auto* moment) { return may_be_monthly(*moment); }) &&
      (stated || !goes_on_in_another_month(sample))) {
    if (sample.moments.size() == 1) return {sample.moments, MonthSample::Kind::kMean};
    if (are_means_by_hour(sample)) sample.kind = MonthSample::Kind::kMeansByHour;
  }
  const std::vector<double> gaps = sorted_gaps(sample);
  const double usual = gaps.empty() ? 0 : gaps[gaps.size() / 2];
  sample.is_uneven = !gaps.empty() && gaps.back() > 1.5 * gaps.front();
  if (sample.kind == MonthSample::Kind::kMeansByHour) return sample;
  sample.share = std::min(1.0, seconds_covered(sample, usual) / (end - start));
  if (!gaps.empty()) sample.mixture = find_mixture(sample, usual);
  return sample;
}

double time_of_day_apart(const Moment& first, const Moment& second) {
  return std::abs(std::remainder(first.step.time_of_day - second.step.time_of_day, kSecondsPerDay));
}

std::vector<const Moment*> partners(const Moment& moment, const MonthSample& sample,
                                    const MonthSample& other) {
  using Kind = MonthSample::Kind;
  if (sample.kind == Kind::kMean || other.kind == Kind::kMean) return other.moments;
  const bool by_hour = sample.kind == Kind::kMeansByHour || other.kind == Kind::kMeansByHour;
  if (by_hour && sample.kind == Kind::kSeries && moment.step.length() >= kSecondsPerDay)
    return other.moments;
  const auto distance = [&](const Moment* candidate) {
    const double time = candidate->step.time;
    if (by_hour) return time_of_day_apart(moment, *candidate);
    if (time >= moment.step.start && time < moment.step.end) return 0.0;
    return std::abs(time - moment.step.time) +
           (time > moment.step.time ? 0.5 : 0);  // settles a tie
  };
  const double least = distance(std::ranges::min(other.moments, {}, distance));
  std::vector<const Moment*> nearest;
  std::ranges::copy_if(other.moments, std::back_inserter(nearest),
                       [&](const Moment* candidate) { return distance(candidate) == least; });
  return nearest;
}

}  // namespace mwcdr::model
