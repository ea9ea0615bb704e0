// Names with dates in them, such as "gdas.{YYYY}{MM}{DD}.t{HH}z.*".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mwcdr::fetch {

// How closely a name tells the time, from coarse to fine.
enum class Precision { kNone, kYear, kMonth, kDay, kHour };

// The year, month, day or hour that a folder or a file stands for.
struct Moment {
  static Moment around(double time, Precision precision);
  // Its first time after; infinite if it has no precision.
  double end() const;

  double start = 0;  // s since 1970 UTC
  Precision precision = Precision::kNone;
};

// The fields are {YYYY}, {YY}, {MM}, {DD}, {DDD} for the day of the year, and {HH}; * is any text.
class NamePattern {
 public:
  // Throws BadInput with the cause alone.
  explicit NamePattern(std::string_view text);

  Precision precision() const;
  bool has_year() const;
  std::string filled(double time) const;
  // The moment of a name that fits. What the name does not tell is taken from its folder.
  std::optional<Moment> match(std::string_view name, Moment folder = {}) const;

 private:
  static constexpr int kLetter = -1;
  static constexpr int kAnyText = -2;
  struct Token {
    int field;  // its place among the fields, or one of the two above
    char letter = 0;
  };

  std::vector<Token> tokens_;
};

// True for a name that is safe in a path, a shell and an address: letters, digits and "._+-", and
// not hidden.
bool is_safe_name(std::string_view name);

}  // namespace mwcdr::fetch
