// What the retrievals read from a swath, and how their products lie in it.
#pragma once

#include <mwcdr/swath.hpp>

#include "sounder.hpp"

namespace mwcdr::hydrology {

inline const Names kByFootprint = {"scan", "fov"};
// The stage A values of each stage B scan, which `collocate` adds.
inline const Names kByPartner = {"scan", "partner_fov"};

// A variable that may be absent, and is then missing everywhere.
class OptionalField {
 public:
  explicit OptionalField(std::span<const float> values) : values_(values) {}
  OptionalField(const Dataset& swath, const char* name)
      : values_(swath.get_optional<float>(name, kByFootprint)) {}

  double operator[](size_t index) const { return values_.empty() ? kMissing : values_[index]; }

 private:
  std::span<const float> values_;
};

// One channel, in which an impossible temperature is missing. Throws BadInput if the swath lacks a
// `required` one.
class ChannelField {
 public:
  ChannelField(const Swath& swath, const Sounder& sounder, const char* name, bool required = false);

  double operator[](size_t index) const {
    const double kelvin = field_[index];
    return kelvin >= 50 && kelvin <= 350 ? kelvin : kMissing;
  }

 private:
  OptionalField field_;
};

// False for a scan that any channel's quality_flag marks as not to be used.
std::vector<bool> usable_scans(const Dataset& dataset, const Swath& swath);

// A product as physical values in <name>, missing where it has a code, and the code in
// <name>_status. Snowfall is a rain rate of 0 with status 1.
class ProductField {
 public:
  static ProductField add(Dataset& swath, Product product, const Limits& limits);
  ProductField(const Dataset& swath, Product product);

  Stored get(size_t index) const {
    if (status_[index] != 0) return status_[index];
    const float scaled = std::floor(values_[index] * scale_ + 0.5F);
    return scaled >= 0 && scaled <= INT16_MAX ? static_cast<Stored>(scaled) : kNoInput;
  }
  void set(size_t index, Stored stored) const {
    const bool snowing = product_ == kRain && stored == kSnowing;
    status_[index] = static_cast<int8_t>(stored < 0 || snowing ? stored : 0);
    values_[index] = stored < 0 ? kMissing : snowing ? 0 : stored / scale_;
  }
  Product product() const { return product_; }

 private:
  Product product_;
  float scale_;
  std::span<float> values_;
  std::span<int8_t> status_;
};

// Gives a variable of codes its flag_values and flag_meanings.
void describe_status(Dataset& dataset, const std::string& variable, Product product);

}  // namespace mwcdr::hydrology
