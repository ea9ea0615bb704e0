// Roll and cross-track offsets, as fit-scan saves them. docs/adjustments.md gives the columns.
#pragma once

#include <mwcdr/instrument.hpp>

namespace mwcdr {

inline constexpr const char* kRollFile = "roll.csv";
inline constexpr const char* kOffsetsFile = "view_offsets.csv";

// What applies to one platform.
class ScanCorrections {
 public:
  // From either table, or from a folder that has one or both. "" gives no corrections.
  ScanCorrections(const Context& context, const std::string& path, const std::string& platform,
                  const Instrument& instrument);
  // From values at hand: the roll by month, and the offsets by channel.
  ScanCorrections(std::map<int, double> roll, std::map<int, std::vector<double>> offsets)
      : roll_(std::move(roll)), offsets_(std::move(offsets)) {}

  // Degrees to the right, in the nearest month that has a value.
  double roll(int month_number) const;
  // K to add, by view; empty if there are none.
  std::span<const double> offsets(int channel) const;
  // "roll", "view_offsets", both, or neither.
  Names applied() const;
  // The same for people, as in "roll and view offsets".
  std::string in_words() const;

 private:
  std::map<int, double> roll_;
  std::map<int, std::vector<double>> offsets_;
};

}  // namespace mwcdr
