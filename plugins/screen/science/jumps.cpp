// Finds where all views of a scan jump at once, and drops the blocks of scans that are displaced.
#include <cmath>
#include <mwcdr/median.hpp>
#include <mwcdr/parallel.hpp>

#include "science/checks.hpp"

namespace mwcdr::screen {
namespace {

constexpr double kLongestGap = 2.5;  // scan periods, across which a jump can be seen

MWCDR_VECTORISED void add_changes(const float* kelvin, std::span<float> sum,
                                  std::span<float> count) {
  const size_t scans = sum.size();
#pragma omp simd
  for (size_t i = 1; i < scans; ++i) {
    const float change = kelvin[i] - kelvin[i - 1];
    sum[i] += std::isnan(change) ? 0 : change;
    count[i] += std::isnan(change) ? 0.0F : 1.0F;
  }
}

// From the scan before, as a mean over the views; NaN unless half of them can be compared.
std::vector<float> mean_changes(const Track& track) {
  std::vector<float> change(track.scans());
  std::vector<float> count(track.scans());
  for (size_t view = 0; view < track.views; ++view) add_changes(track.view(view), change, count);
  for (size_t scan = 0; scan < track.scans(); ++scan) {
    const bool is_known =
        2 * count[scan] >= static_cast<float>(track.views) && track.follows(scan, kLongestGap);
    change[scan] = is_known ? change[scan] / count[scan] : kMissing;
  }
  return change;
}

// The standard deviation of a change about the local slope.
double scatter_of(const std::vector<float>& change) {
  constexpr size_t kSampled = 100;
  std::vector<double> sizes;
  for (size_t scan = 1; scan < change.size(); scan += change.size() / kSampled + 1) {
    const double size = std::abs(change[scan] - change[scan - 1]);
    if (!std::isnan(size)) sizes.push_back(size);
  }
  return 1.4826 * upper_median_or(std::move(sizes), 0) / std::sqrt(2.0);
}

// Of each view that has a value in a scan and in the one before.
std::vector<double> view_changes(const Track& track, size_t scan) {
  std::vector<double> changes;
  changes.reserve(track.views);
  for (size_t view = 0; view < track.views; ++view) {
    const double change = track.view(view)[scan] - track.view(view)[scan - 1];
    if (!std::isnan(change)) changes.push_back(change);
  }
  return changes;
}

// The change at a scan that the slopes a little before and after it foretell; NaN if none is known.
template <class Change>
double expected_change(const Track& track, const std::vector<float>& known, size_t scan,
                       const Change& change_at) {
  std::array<double, 4> slopes{};
  size_t count = 0;
  for (const size_t other : {scan - 3, scan - 2, scan + 2, scan + 3}) {
    if (other >= known.size() || std::isnan(known[other])) continue;
    slopes[count++] = change_at(other) / track.gap(other);
    for (size_t i = count - 1; i > 0 && slopes[i] < slopes[i - 1]; --i)
      std::swap(slopes[i], slopes[i - 1]);
  }
  return count == 0 ? kMissing : median_of_sorted(std::span(slopes).first(count)) * track.gap(scan);
}

// A front, a coast or the edge of the polar vortex reaches the views at different times, or takes
// more than one scan to cross. A fault of the instrument does neither.
float jump_at(const Track& track, const std::vector<float>& change, size_t scan, double scatter) {
  const double roughly =
      change[scan] - expected_change(track, change, scan, [&](size_t at) { return change[at]; });
  if (!(std::abs(roughly) > track.least_jump / 2)) return 0;
  const double expected = expected_change(
      track, change, scan, [&](size_t at) { return median_of(view_changes(track, at)); });
  std::vector<double> gains = view_changes(track, scan);
  for (double& gain : gains) gain -= expected;
  const double jump = median_of(gains);
  if (std::abs(jump) < track.least_jump * std::round(track.gap(scan) / track.scan_period)) return 0;
  const auto laggards =
      std::ranges::count_if(gains, [&](double gain) { return gain / jump < 0.5; });
  const auto goes_on = [&](size_t other) {
    return other < change.size() &&
           (change[other] - expected) / jump > 0.125 + 3 * scatter / std::abs(jump);
  };
  if (10 * laggards > std::ssize(gains) || goes_on(scan - 1) || goes_on(scan + 1)) return 0;
  return static_cast<float>(jump);
}

// The scans between two jumps.
struct Block {
  Scans scans;
  double level;  // K: the sum of the jumps before it
};

// K, as a median over some blocks' scans up to a latitude, with their levels taken out.
double departure_at_level_0(const Track& track, std::span<const Block> blocks, float latitude) {
  std::vector<double> departures;
  for (const Block& block : blocks) {
    for (size_t scan = block.scans.first; scan < block.scans.end; ++scan) {
      if (std::abs(track.latitude[scan]) <= latitude && !std::isnan(track.departure[scan]))
        departures.push_back(track.departure[scan] - block.level);
    }
  }
  return upper_median_or(std::move(departures), kMissing);
}

// Judges the blocks of an unbroken run of scans.
class BlockJudge {
 public:
  BlockJudge(Track& track, std::vector<Block> blocks, double usual)
      : track_(track), blocks_(std::move(blocks)) {
    float nearest = 90;
    for (size_t scan = blocks_.front().scans.first; scan < blocks_.back().scans.end; ++scan)
      nearest = std::fmin(nearest, std::abs(track.latitude[scan]));
    const bool by_orbits = nearest <= kTropics && !std::isnan(usual);
    expected_ = by_orbits ? usual : track.has_climatology ? 0 : kMissing;
    leeway_ =
        by_orbits ? track.limits.orbit : 2 * limit_at(track.limits.climatology_below, nearest) / 3;
    departure_ = departure_at_level_0(track, blocks_, nearest <= kTropics ? kTropics : 90);
  }

  void judge() {
    const Block& sound = sound_block();
    const auto is_sound = [&](const Block& block) { return is_level(block, sound); };
    for (auto block = blocks_.begin(); block != blocks_.end(); ++block) {
      if (is_sound(*block)) continue;
      const double offset = block->level - sound.level;
      const bool returns = std::any_of(blocks_.begin(), block, is_sound) &&
                           std::any_of(block, blocks_.end(), is_sound);
      if (!returns && (std::abs(offset) < 2 * track_.least_jump || is_vouched(*block, offset)))
        continue;
      const std::string note = "it steps to " + above_or_below(offset) + " the scans next to it";
      const bool may_be_sound = 2 * scans_level_with(*block) > scans_level_with(sound) &&
                                !(error_of(*block) > error_of(sound));
      if (may_be_sound) {
        track_.doubt(block->scans, "step", note);
      } else {
        track_.drop(block->scans, "step", note);
      }
    }
  }

 private:
  bool is_level(const Block& block, const Block& other) const {
    return std::abs(block.level - other.level) < 0.75 * track_.least_jump;
  }
  size_t scans_level_with(const Block& block) const {
    size_t scans = 0;
    for (const Block& other : blocks_) scans += is_level(block, other) ? other.scans.size() : 0;
    return scans;
  }
  double error_of(const Block& block) const {
    return std::abs(departure_ + block.level - expected_);
  }

  // The level that most scans have, unless another is clearly nearer to what is expected.
  const Block& sound_block() const {
    const Block& commonest = *std::ranges::max_element(
        blocks_, {}, [&](const Block& block) { return scans_level_with(block); });
    const Block& nearest =
        *std::ranges::min_element(blocks_, {}, [&](const Block& block) { return error_of(block); });
    return error_of(commonest) - error_of(nearest) > leeway_ ? nearest : commonest;
  }

  // A block whose tropics are in order has come back by a way that was not seen.
  bool is_vouched(const Block& block, double offset) const {
    const double own = departure_at_level_0(track_, {&block, 1}, kTropics) + block.level;
    return std::abs(own - expected_) < std::abs(offset) / 2;
  }

  Track& track_;
  std::vector<Block> blocks_;
  double expected_;   // K of departure; NaN if nothing is known
  double leeway_;     // K by which sound scans may miss that
  double departure_;  // K, at level 0
};

}  // namespace

void find_jumps(Track& track) {
  const std::vector<float> change = mean_changes(track);
  const double scatter = scatter_of(change);
  track.least_jump = std::max(track.limits.step, std::max(6 * scatter, 4 * track.noise));
  track.jump.assign(track.scans(), 0);
  for (size_t scan = 1; scan < track.scans(); ++scan) {
    if (std::abs(change[scan]) > track.least_jump / 2)
      track.jump[scan] = jump_at(track, change, scan, scatter);
  }
}

void check_steps(Track& track, double usual) {
  if (std::ranges::all_of(track.jump, [](float jump) { return jump == 0; })) return;
  const auto follows = [&](size_t scan) { return track.follows(scan, kLongestGap); };
  for (const Scans run : runs_of({1, track.scans()}, follows)) {
    std::vector<Block> blocks = {{{run.first - 1, run.end}, 0}};
    for (size_t scan = run.first; scan < run.end; ++scan) {
      if (track.jump[scan] == 0) continue;
      blocks.back().scans.end = scan;
      blocks.push_back({{scan, run.end}, blocks.back().level + track.jump[scan]});
    }
    if (blocks.size() > 1) BlockJudge(track, std::move(blocks), usual).judge();
  }
}

}  // namespace mwcdr::screen
