// How a variable's stored numbers stand for physical values: CF conventions, sections 2.5.1
// and 8.1.
#pragma once

#include <cmath>

#include "stored.hpp"

namespace mwcdr::stored {

class Encoding {
 public:
  // The caller holds the NetcdfLock for this, and need not for the rest.
  explicit Encoding(Place place);

  // True if the stored numbers are the physical values, where they are not missing.
  bool is_plain() const { return scale_ == 1 && offset_ == 0 && wrap_ == 0; }
  // False for integers that a float would round.
  bool fits_float() const { return fits_float_; }
  bool is_missing(double stored) const {
    return stored < low_ || stored > high_ || std::count(fills_.begin(), fills_.end(), stored) > 0;
  }

  // Makes missing values NaN, and leaves the others as they are stored.
  template <class T>
  void blank(std::span<T> values) const {
    for (const double fill : fills_) {
      const T mark = static_cast<T>(fill);
#pragma omp simd
      for (size_t i = 0; i < values.size(); ++i)
        values[i] = values[i] == mark ? static_cast<T>(kMissing) : values[i];
    }
    if (std::isinf(low_) && std::isinf(high_)) return;
    for (T& value : values) value = value < low_ || value > high_ ? kMissing : value;
  }

  // From stored numbers to physical values, with NaN for missing ones.
  template <class T>
  void decode(std::span<T> values) const {
    if (wrap_ != 0) {
      for (T& value : values) value = static_cast<T>(wrapped(value));
    }
    blank(values);
    if (scale_ == 1 && offset_ == 0) return;
    for (T& value : values) value = static_cast<T>(value * scale_ + offset_);
  }

 private:
  double wrapped(double value) const {
    return (wrap_ > 0 ? value < 0 : value >= -wrap_ / 2) ? value + wrap_ : value;
  }
  std::vector<double> stored_numbers(Place place, const char* attribute) const;
  void set_valid_range(Place place);

  nc_type type_;
  bool fits_float_;
  double scale_ = 1;
  double offset_ = 0;
  double wrap_ = 0;  // what _Unsigned adds to a number of the other sign
  std::vector<double> fills_;
  double low_ = -HUGE_VAL;
  double high_ = HUGE_VAL;
};

}  // namespace mwcdr::stored
