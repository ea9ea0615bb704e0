// One GRIB field, as ecCodes reads it. Errors are BadInput.
#pragma once

#include <mwcdr/eccodes.hpp>
#include <mwcdr/fields.hpp>

#include "grib_frames.hpp"

namespace mwcdr {

// Holds the host's "eccodes" lock while it lives.
class GribMessage {
 public:
  GribMessage(std::istream& file, const GribFrame& frame, bool with_data);

  // NaN and "" if the message has no such key.
  double code(const char* key) const;
  std::string text(const char* key) const;

  // A field with only its names, codes and statistic.
  MapField identity() const;
  Levels level() const;
  TimeStep time() const;
  bool is_on_grid() const;
  void read_grid(MapField& field) const;
  // By latitude and longitude.
  void read_values(const MapField& field, std::span<float> map) const;

 private:
  bool is_mean_of_many() const;
  double number(const char* key) const;
  std::vector<double> numbers(const char* key, size_t most) const;
  double time(const char* date_key, const char* clock_key) const;

  std::vector<uint8_t> bytes_;
  CodesLock lock_;
  std::unique_ptr<codes_handle, int (*)(codes_handle*)> handle_{nullptr, close_codes_handle};
};

}  // namespace mwcdr
