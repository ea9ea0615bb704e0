#pragma once

#include "model_state.hpp"

namespace mwcdr::forward {

// An index of model files, with variables, levels and times spread over them in any way.
// Every fault is an Error that names the file: a result without one of its fields would mislead.
class ModelArchive {
 public:
  explicit ModelArchive(Context context) : context_(context) {}

  void add(const std::string& path);
  // After the last file: checks that enough is there, and says what will be assumed.
  void complete(bool assume_surface);

  const ModelGrid& grid() const { return grid_; }
  // The times of the air temperature, by month number.
  const std::map<int, std::vector<double>>& months() const { return months_; }
  // "" if nothing is assumed.
  std::string assumptions() const;
  // Other fields are taken at their nearest time in the same month.
  ModelState read(double time) const;

 private:
  struct Source {
    std::string path;
    ModelVariable variable;
    std::vector<double> times;
  };
  struct Pick {
    const Source* source;
    size_t time_index;
  };

  bool has(Quantity quantity) const { return !sources_[quantity].empty(); }
  std::vector<Pick> pick(Quantity quantity, double time) const;
  void load(const Pick& pick, double time, ModelState& state) const;

  Context context_;
  ModelGrid grid_;
  std::array<std::vector<Source>, kQuantities> sources_;
  std::array<std::vector<float>, kQuantities> defaults_;
  std::map<int, std::vector<double>> months_;
  double top_ = 1e9;  // hPa
  Names assumptions_;
};

}  // namespace mwcdr::forward
