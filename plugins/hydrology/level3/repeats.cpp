// Counts a scan once where level 2 files overlap, preferring the newer version.
#include "level3/repeats.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstring>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::hydrology {
namespace {

constexpr size_t kMostWaiting = 64;  // so that a wild time cannot hold up all the rest

bool has_products(const Level2Orbit& orbit, size_t scan) {
  return std::ranges::any_of(orbit.products, [&](Product product) {
    return std::ranges::any_of(orbit.stored[product].subspan(scan * orbit.views, orbit.views),
                               [](Stored value) { return value != kNoInput; });
  });
}

// The second word of the name that it was given, as NOAA's files have it too.
std::string version_of(const Dataset& file) {
  const Names words = split(file.text("id"), "_");
  return upper(words.size() > 2 ? words[1] : file.text("product_version"));
}

}  // namespace

bool has_scan(const std::set<double>& times, double time) {
  const auto near = times.upper_bound(time - kSameScanTime);
  return near != times.end() && *near < time + kSameScanTime;
}

Provenance::Provenance(const Dataset& file)
    : input(file.input_name()),
      version(version_of(file)),
      created(join(split(file.text("date_created"), "-:TZ "), "")) {
  Names steps = split(file.text("mwcdr_earlier_steps"), "\n");
  std::erase_if(steps, [](const std::string& step) { return step.find(':') == std::string::npos; });
  std::ranges::sort(steps);
  settings = version + "\n" + file.text("product_version") + "\n" + join(steps, "\n");
}

bool Provenance::is_newer_than(const Provenance& other) const {
  const int order = strverscmp(version.c_str(), other.version.c_str());
  return order != 0 ? order > 0 : created > other.created;
}

HeldOrbit::HeldOrbit(Dataset given) : file(std::move(given)), orbit(file), provenance(file) {
  for (size_t scan = 0; scan < orbit.time.size(); ++scan) {
    if (!is_valid_time(orbit.time[scan])) continue;
    start = std::fmin(start, orbit.time[scan]);
    if (!has_products(orbit, scan)) continue;
    scans.push_back(scan);
    if (orbit.southbound[scan] >= 0) times.insert(orbit.time[scan]);
  }
}

std::optional<HeldOrbit> RepeatedScans::take(bool at_end) {
  if (waiting_.empty()) return std::nullopt;
  const HeldOrbit& first = waiting_.front();
  const HeldOrbit& last = waiting_.back();
  const bool is_clear = first.times.empty() || first.orbit.platform != last.orbit.platform ||
                        *first.times.rbegin() < last.start - kOutOfOrder;
  if (!at_end && !is_clear && waiting_.size() <= kMostWaiting) return std::nullopt;
  std::optional<HeldOrbit> held(std::move(waiting_.front()));
  waiting_.pop_front();
  yield_to_newer(*held);
  return held;
}

void RepeatedScans::yield_to_newer(HeldOrbit& held) {
  for (const HeldOrbit& other : waiting_) {
    if (other.orbit.platform != held.orbit.platform ||
        other.orbit.instrument != held.orbit.instrument ||
        other.provenance.settings == held.provenance.settings) {
      continue;
    }
    const auto is_shared = [&](size_t scan) {
      return has_scan(other.times, held.orbit.time[scan]);
    };
    if (std::ranges::none_of(held.scans, is_shared)) continue;
    if (other.provenance.is_newer_than(held.provenance)) {
      std::erase_if(held.scans, is_shared);
      warn(other.provenance, held.provenance);
    } else {
      warn(held.provenance, other.provenance);
    }
  }
}

void RepeatedScans::warn(const Provenance& used, const Provenance& left) {
  if (!warned_.emplace(used.settings, left.settings).second) return;
  context_.warn(fmt::format(
      "some scans are in files {}; {} is used, such as {} in place of {}",
      used.version == left.version ? "made with different options"
                                   : fmt::format("of both {} and {}", left.version, used.version),
      used.is_newer_than(left) ? "the newer" : "the first", used.input, left.input));
}

}  // namespace mwcdr::hydrology
