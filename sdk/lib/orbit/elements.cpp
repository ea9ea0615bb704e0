// Parses two-line element sets, and leaves out those that are damaged or contradict the rest.
#include <algorithm>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/error.hpp>
#include <mwcdr/sgp4.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::orbit {
namespace {

constexpr size_t kLineLength = 69;

bool starts_line(std::string_view line, char number) {
  return line.size() > 30 && line[0] == number && line[1] == ' ' && line[6] >= '0' &&
         line[6] <= '9';
}

// The lines of sets, also out of the cells of a table. Names and other short pieces are left out.
std::vector<std::string_view> long_pieces(std::string_view text) {
  std::vector<std::string_view> pieces;
  for (size_t start = 0; start < text.size();) {
    const size_t end = std::min(text.find_first_of("\n\t,;\"", start), text.size());
    if (end - start > 30) pieces.push_back(trim(text.substr(start, end - start)));
    start = end + 1;
  }
  return pieces;
}

bool is_whole(std::string_view line) {
  if (line.size() < kLineLength) return false;
  int sum = 0;
  for (const char letter : line.substr(0, kLineLength - 1)) {
    sum += letter == '-' ? 1 : letter >= '0' && letter <= '9' ? letter - '0' : 0;
  }
  return line[kLineLength - 1] == '0' + sum % 10;
}

// Columns count from 1, as in the format's definition. Old sets have blanks for leading zeros,
// even within a number. NaN if it is no number.
double number_in(std::string_view line, size_t first, size_t last) {
  std::string digits(trim(line.substr(first - 1, last - first + 1)));
  std::replace(digits.begin(), digits.end(), ' ', '0');
  if (digits.empty()) return 0;
  if (digits.find_first_not_of("+-.0123456789") != std::string::npos) return std::nan("");
  return parse_number(digits.substr(digits[0] == '+' ? 1 : 0)).value_or(std::nan(""));
}

std::optional<Elements> read_set(std::string_view one, std::string_view two) {
  if (!is_whole(one) || !is_whole(two) || !(number_in(one, 3, 7) == number_in(two, 3, 7)))
    return {};
  const double year = number_in(one, 19, 20);
  const double day = number_in(one, 21, 32);
  const double revolution = number_in(two, 64, 68);
  if (!(year >= 0 && day >= 0 && day < 368 && revolution >= 0)) return {};
  const Elements set{.epoch = time_of(static_cast<int>(year) + (year < 57 ? 2000 : 1900), 1, 1) +
                              (day - 1) * kSecondsPerDay,
                     .drag = number_in(one, 54, 59) * std::pow(10, number_in(one, 60, 61) - 5),
                     .inclination = number_in(two, 9, 16) * kRadiansPerDegree,
                     .node = number_in(two, 18, 25) * kRadiansPerDegree,
                     .eccentricity = number_in(two, 27, 33) * 1e-7,
                     .perigee = number_in(two, 35, 42) * kRadiansPerDegree,
                     .mean_anomaly = number_in(two, 44, 51) * kRadiansPerDegree,
                     .mean_motion = number_in(two, 53, 63) * kTurn / kMinutesPerDay,
                     .revolution = static_cast<int>(revolution)};
  const double sum = set.drag + set.inclination + set.node + set.perigee + set.mean_anomaly;
  if (!std::isfinite(sum) || !(set.eccentricity >= 0 && set.mean_motion > 0)) return {};
  return set;
}

// Sets that are too far apart to compare, or that SGP4 cannot follow, have the benefit of the
// doubt.
bool agree(const Elements& earlier, const Elements& later) try {
  constexpr double kFurthestKm = 500;
  if (later.epoch - earlier.epoch > 10 * kSecondsPerDay) return true;
  return (Sgp4(earlier).position(later.epoch) - Sgp4(later).position(later.epoch)).length() <
         kFurthestKm;
} catch (const BadInput&) {
  return true;
}

// The longest chain in which each set agrees with the one before. Some archives fill their gaps
// with copies of a set under other days' dates, which are thousands of km out. Such copies agree
// with one another, so a vote among neighbours would not find them. A break in the chain costs a
// few sets.
std::vector<Elements> consistent_sets(const std::vector<Elements>& sets) {
  constexpr size_t kLookBack = 32;
  constexpr int kBreakCost = 3;
  struct Link {
    int score;
    size_t previous;  // itself at the start of a chain
  };
  std::vector<Link> links;
  size_t best = 0;
  for (size_t at = 0; at < sets.size(); ++at) {
    Link link{1, at};
    if (at > 0 && links[best].score > kBreakCost) link = {links[best].score + 1 - kBreakCost, best};
    for (size_t other = at; other-- > at - std::min(at, kLookBack);) {
      if (links[other].score >= link.score && agree(sets[other], sets[at]))
        link = {links[other].score + 1, other};
    }
    links.push_back(link);
    if (link.score > links[best].score) best = at;
  }
  std::vector<Elements> chain = {sets[best]};
  for (size_t at = best; links[at].previous != at; at = links[at].previous)
    chain.push_back(sets[links[at].previous]);
  return {chain.rbegin(), chain.rend()};
}

}  // namespace

ElementFile parse_elements(std::string_view bytes) {
  check_size(bytes.size(), kMostElementBytes);
  ElementFile file;
  const std::string text = decode_text(bytes);
  const std::vector<std::string_view> lines = long_pieces(text);
  for (size_t i = 0; i < lines.size(); ++i) {
    const bool paired =
        starts_line(lines[i], '1') && i + 1 < lines.size() && starts_line(lines[i + 1], '2');
    const std::optional<Elements> set = paired ? read_set(lines[i], lines[i + 1]) : std::nullopt;
    if (set) {
      file.satellites[static_cast<int>(number_in(lines[i], 3, 7))].push_back(*set);
    } else if (starts_line(lines[i], '1') || starts_line(lines[i], '2')) {
      ++file.damaged;
    }
    if (paired) ++i;
  }
  for (auto& [number, sets] : file.satellites) {
    std::stable_sort(sets.begin(), sets.end(),
                     [](const Elements& a, const Elements& b) { return a.epoch < b.epoch; });
    const auto same_epoch = [](const Elements& a, const Elements& b) { return a.epoch == b.epoch; };
    sets.erase(std::unique(sets.begin(), sets.end(), same_epoch), sets.end());
    const size_t all = sets.size();
    sets = consistent_sets(sets);
    file.contradicted += all - sets.size();
  }
  return file;
}

const Elements& nearest_elements(std::span<const Elements> sets, double time) {
  const auto after = std::partition_point(sets.begin(), sets.end(),
                                          [&](const Elements& set) { return set.epoch < time; });
  if (after == sets.begin()) return *after;
  const auto before = std::prev(after);
  return after == sets.end() || time - before->epoch <= after->epoch - time ? *before : *after;
}

}  // namespace mwcdr::orbit
