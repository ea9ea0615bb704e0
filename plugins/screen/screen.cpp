// The step that drops impossible temperatures, and scans that repeat or are out of time order.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/findings.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/swath.hpp>

#include "steps.hpp"

namespace mwcdr::screen {
namespace {

constexpr double kSameScan = 1;       // s; two stations' times differ by ms, and scans by 8/3 s
constexpr double kSpanMargin = 1800;  // s outside the span that the file announces

// Blanks what lies outside [low, high], counts it, and marks each scan that has a value left.
MWCDR_VECTORISED int32_t apply_limits(std::span<float> plane, size_t views, float low, float high,
                                      std::span<uint8_t> has_value) {
  const size_t count = plane.size();
  int32_t outside = 0;
#pragma omp simd reduction(+ : outside)
  for (size_t i = 0; i < count; ++i) {
    outside += static_cast<int32_t>((plane[i] < low) | (plane[i] > high));
    plane[i] = (plane[i] >= low) & (plane[i] <= high) ? plane[i] : kMissing;
  }
  for (size_t scan = 0; scan < has_value.size(); ++scan) {
    const std::span<float> row = plane.subspan(scan * views, views);
    has_value[scan] =
        std::any_of(row.begin(), row.end(), [](float kelvin) { return !std::isnan(kelvin); });
  }
  return outside;
}

// The times that a file's scans may have.
Period allowed_times(const Dataset& dataset) {
  const std::vector<double> span = dataset.numbers("mwcdr_span");
  if (span.size() == 2) return {span[0] - kSpanMargin, span[1] + kSpanMargin};
  return {-HUGE_VAL, HUGE_VAL};
}

// The most of `scans` whose times rise. Dropping each scan that is earlier than the one before
// would let a single wild time cost the rest of the file.
std::vector<size_t> longest_rising(const std::vector<size_t>& scans, std::span<const double> time) {
  std::vector<size_t> ends;  // the scan that ends the best run of each length
  std::vector<size_t> previous(time.size());
  for (const size_t scan : scans) {
    auto place = ends.end();
    if (!ends.empty() && time[scan] <= time[ends.back()]) {
      place = std::lower_bound(ends.begin(), ends.end(), scan,
                               [&](size_t a, size_t b) { return time[a] < time[b]; });
      if (time[*place] == time[scan]) continue;
    }
    previous[scan] = place == ends.begin() ? scan : *(place - 1);
    if (place == ends.end()) {
      ends.push_back(scan);
    } else {
      *place = scan;
    }
  }
  for (size_t length = ends.size(); length > 1; --length)
    ends[length - 2] = previous[ends[length - 1]];
  return ends;
}

class Screen : public Step {
 public:
  static StepInfo info() {
    return {.name = "screen",
            .summary =
                "Drops scans that repeat within or across files, scans out of time order, and "
                "impossible temperatures",
            .citation = "RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.2.2.1",
            .scope = MWCDR_SCOPE_MONTH,
            .flags = MWCDR_STEP_EDITS | MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath",
            .options = {
                {.name = "minimum",
                 .type = MWCDR_OPTION_NUMBER,
                 .default_value = "50",
                 .help = "lowest temperature kept",
                 .unit = "K"},
                {.name = "maximum",
                 .type = MWCDR_OPTION_NUMBER,
                 .default_value = "350",
                 .help = "highest temperature kept",
                 .unit = "K"},
            }};
  }

  explicit Screen(Context context)
      : Step(context),
        low_(static_cast<float>(context.number("minimum"))),
        high_(static_cast<float>(context.number("maximum"))) {
    if (low_ >= high_) throw UsageError("minimum must be below maximum");
  }

  void push(Dataset dataset) override {
    const Swath swath(dataset);
    std::vector<uint8_t> has_value(swath.channel.size() * swath.scans);
    const auto marks = [&](size_t index) {
      return std::span(has_value).subspan(index * swath.scans, swath.scans);
    };
    std::vector<uint8_t> in_use(swath.scans);
    for (size_t index = 0; index < swath.channel.size(); ++index) {
      if (const int32_t outside =
              apply_limits(swath.plane(index), swath.views, low_, high_, marks(index))) {
        record(dataset, "limits", swath.channel[index],
               fmt::format("footprints outside {} to {} K: {}", low_, high_, outside));
      }
      for (size_t scan = 0; scan < swath.scans; ++scan) in_use[scan] |= marks(index)[scan];
    }
    const Period span = allowed_times(dataset);
    const std::vector<size_t> kept = drop_mistimed(dataset, swath, span, in_use);
    // Files come in order of their start, so older times can no longer be met.
    for (size_t index = 0; index < swath.channel.size(); ++index) {
      drop_repeats(swath, index, kept, marks(index), span.start - kSameScan,
                   seen_[{dataset.text("instrument"), swath.channel[index]}]);
    }
    context().emit(std::move(dataset));
  }

 private:
  // Without times: these are single footprints, or scans whose times are wrong.
  void record(const Dataset& dataset, const char* check, int channel,
              const std::string& note) const {
    record_finding(context(), {.action = Action::kDrop,
                               .check = check,
                               .platform = dataset.text("platform"),
                               .instrument = dataset.text("instrument"),
                               .channel = channel,
                               .input = dataset.input_name(),
                               .note = note});
  }

  // Returns the scans that are left.
  std::vector<size_t> drop_mistimed(const Dataset& dataset, const Swath& swath, Period span,
                                    std::vector<uint8_t>& in_use) const {
    std::vector<size_t> scans;
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      if (in_use[scan] != 0 && swath.time[scan] > span.start && swath.time[scan] < span.end)
        scans.push_back(scan);
    }
    scans = longest_rising(scans, swath.time);
    for (const size_t scan : scans) in_use[scan] = 0;
    size_t dropped = 0;
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      if (in_use[scan] != 0) swath.drop_scan(scan);
      dropped += in_use[scan];
    }
    // What the user has had left out is no fault of the file's.
    const double excluded = dataset.number("scans_excluded");
    const size_t sound =
        scans.size() + (excluded > 0 && excluded <= static_cast<double>(swath.scans)
                            ? static_cast<size_t>(excluded)
                            : 0);
    report(dataset, dropped, sound, swath.scans);
    return scans;
  }

  // A few scans are lost from many a real orbit. Most or all of them are a lost input.
  void report(const Dataset& dataset, size_t mistimed, size_t kept, size_t scans) const {
    if (mistimed == 0 && (kept > 0 || scans == 0)) return;
    const std::string cause =
        mistimed == 0
            ? fmt::format(
                  "none of its {} scans has a temperature from {} to {} K in the channels wanted",
                  scans, low_, high_)
            : fmt::format(
                  "dropped {} of {} scans, whose times are missing, repeated, out of order or far "
                  "from the file's own span",
                  mistimed, scans);
    if (kept == 0 || mistimed > kept) {
      context().skip(cause, dataset.input_name());
    } else {
      context().warn(dataset.input_name() + ": " + cause);
      record(dataset, "time", 0, cause);
    }
  }

  // By channel, so that a second copy of a scan can supply what the first one lacks.
  static void drop_repeats(const Swath& swath, size_t index, const std::vector<size_t>& scans,
                           std::span<const uint8_t> has_value, double forget_before,
                           std::vector<double>& seen) {
    if (scans.empty()) return;
    seen.erase(seen.begin(), std::lower_bound(seen.begin(), seen.end(), forget_before));
    const ptrdiff_t earlier = std::ssize(seen);
    ptrdiff_t near =
        std::lower_bound(seen.begin(), seen.end(), swath.time[scans.front()] - kSameScan) -
        seen.begin();
    for (const size_t scan : scans) {
      const double time = swath.time[scan];
      while (near < earlier && seen[near] <= time - kSameScan) ++near;
      if (near < earlier && seen[near] < time + kSameScan) {
        std::fill_n(&swath.plane(index)[scan * swath.views], swath.views, kMissing);
      } else if (has_value[scan] != 0) {
        seen.push_back(time);
      }
    }
    if (!std::is_sorted(seen.begin() + std::max<ptrdiff_t>(earlier - 1, 0), seen.end())) {
      std::inplace_merge(seen.begin(), seen.begin() + earlier, seen.end());
    }
  }

  float low_;
  float high_;
  std::map<std::pair<std::string, int>, std::vector<double>> seen_;  // by instrument and channel
};

}  // namespace

const mwcdr_step* screen_step() { return describe<Screen>(); }

}  // namespace mwcdr::screen
