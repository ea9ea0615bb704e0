// One field of one model file, read a step at a time and checked against what it can be.
#pragma once

#include <mwcdr/model/variables.hpp>

namespace mwcdr::model {

struct ModelGrid {
  std::vector<double> latitude;
  std::vector<double> longitude;

  size_t size() const { return latitude.size() * longitude.size(); }
};

// Errors are BadInput with the cause alone.
class ModelSource {
 public:
  ModelSource(std::string file, ModelField found, UnitConversion unit);

  const std::string& file() const { return file_; }
  const MapField& field() const { return found_.field; }
  // It has steps on several days of a month, so that none of them is a monthly mean.
  bool is_series() const { return is_series_; }
  // "t in era5.nc"
  std::string name() const { return field().name + " in " + file_; }

  // A map for each level that is used, in the order of `grid` and the units of kQuantityFacts.
  // Impossible values become missing, with a warning; too many of them mean a wrong unit.
  std::vector<std::vector<float>> read(const Context& context, size_t step,
                                       const ModelGrid& grid) const;

 private:
  struct Values {
    std::vector<float> all;
    size_t present = 0;
    size_t impossible = 0;
    float example = 0;  // of those
    float highest_stored = 0;

    bool seem_right() const { return 100 * impossible <= present; }
  };

  Values screened(const std::string& path, size_t step) const;
  void check_unit(const std::string& path, size_t step, const Values& values) const;

  std::string file_;
  ModelField found_;
  UnitConversion unit_;
  bool is_series_ = false;
};

}  // namespace mwcdr::model
