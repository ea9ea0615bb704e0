// An index of model files, with variables, levels and times spread over them in any way.
#pragma once

#include <list>
#include <mwcdr/model/state.hpp>
#include <mwcdr/model/timeline.hpp>
#include <set>

namespace mwcdr::model {

// `own`, and those of a step that reads model files.
std::vector<Option> archive_options(std::vector<Option> own = {});

// Every fault is an Error that names the file: a result without one of its fields would mislead.
// It heeds the step's options of archive_options.
class ModelArchive {
 public:
  explicit ModelArchive(Context context);

  void add(const std::string& file);
  // After the last file: checks that enough is there and that it belongs together, and says what
  // will be assumed.
  void complete();

  const ModelGrid& grid() const { return grid_; }
  // The times of the air temperature, by month number.
  const std::map<int, MonthSample>& months() const { return months_; }
  // "" if nothing is assumed.
  std::string assumptions() const;
  // With the other fields at the times that go with it.
  ModelState read(const Moment& moment) const;
  // "" if the surface temperatures are given at the month's times of day; else what is not.
  std::string without_daily_cycle(int month) const;

 private:
  bool has(Quantity quantity) const { return !timelines_[quantity].empty(); }
  void add_source(const std::string& file, ModelField found);
  void require_fields() const;
  void settle_levels();
  void choose_months();
  void check_unmixed(int month, const MonthSample& sample) const;
  void check_sampling() const;
  void check_partners(Quantity quantity, int month) const;
  void note_assumptions();
  // A warning with the option keep-thin, and else an Error.
  void object(const std::string& fault) const;

  float nominal_pressure(const Levels& levels, size_t level) const;
  std::set<float> levels_at(const Moment& moment) const;
  std::vector<const Moment*> moments_for(Quantity quantity, const Moment& moment) const;
  void load(Quantity quantity, const Moment& moment, ModelState& state) const;
  ModelState assemble(const Moment& moment) const;

  Context context_;
  ModelVocabulary vocabulary_;
  std::optional<int> stated_month_;
  std::list<ModelSource> sources_;
  std::array<Timeline, kQuantities> timelines_;
  std::string first_contents_;  // for a message
  ModelGrid grid_;
  std::map<int, MonthSample> months_;
  std::map<double, float> numbered_levels_;  // their mean pressures, in hPa
  std::array<std::vector<float>, kQuantities> defaults_;
  std::set<float> levels_;  // those with temperatures at the first time
  Names assumptions_;
};

}  // namespace mwcdr::model
