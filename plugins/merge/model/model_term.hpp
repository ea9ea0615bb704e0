// One instance of a term, built in or not, as the merge sees it through the table of merge_term.h.
#pragma once

#include <functional>
#include <mwcdr/merge_term.hpp>

#include "input/constellation.hpp"
#include "model/term_keys.hpp"

namespace mwcdr::merge {

// A component that has the table of a term.
struct TermOffer {
  std::span<const mwcdr_option* const> options() const {
    return {component->options, static_cast<size_t>(component->option_count)};
  }

  const mwcdr_step* component;
  std::string plugin;  // its name and version
};

struct TermSetting {
  Context context;
  const MethodKeys& keys;
  bool takes_options;  // of the step `merge`; the error model's terms do not
  std::string layer;
  Months base;
};

// A term's failures are thrown as Error.
class ModelTerm : private mwcdr_merge {
 public:
  // See mwcdr_merge.trial.
  using Trial = std::function<TrialFit(int group, bool with_others, double pull)>;

  ModelTerm(const TermOffer& offer, const TermSetting& setting);
  ModelTerm(const ModelTerm&) = delete;
  ModelTerm& operator=(const ModelTerm&) = delete;
  ~ModelTerm();

  const std::string& name() const { return name_; }
  const std::string& plugin() const { return plugin_; }
  const TermDesign& design() const { return design_; }
  size_t columns() const { return design_.prior.size() / 2; }
  bool is_by_family() const { return design_.group == MWCDR_GROUP_FAMILY; }
  bool is_relative() const { return (design_.flags & MWCDR_TERM_RELATIVE) != 0; }
  bool is_offsets() const { return (design_.flags & MWCDR_TERM_OFFSETS) != 0; }
  bool is_seasonal() const { return (design_.flags & MWCDR_TERM_SEASONAL) != 0; }
  bool detrends() const { return (design_.flags & MWCDR_TERM_DETREND) != 0; }
  // Whether it makes a pair's mean difference change with time.
  bool moves_means() const { return !is_offsets() && design_.fit != MWCDR_FIT_PATTERN; }

  size_t groups(const Constellation& constellation) const {
    return is_by_family() ? constellation.families.size() : constellation.satellites.size();
  }
  int group_of(const Constellation& constellation, int satellite) const {
    return is_by_family() ? constellation.satellites[satellite].family : satellite;
  }
  // The coefficients that the term holds fixed, by group.
  const std::map<int, std::vector<double>>& fixed() const { return fixed_; }
  void fix_as(const ModelTerm& other) { fixed_ = other.fixed_; }

  // The constellation must keep its maps until the term has been judged.
  void prepare(const Constellation& constellation, MergeLog& log);
  // Its values by column, zero where there is no temperature. False, with all zero, if unknown.
  bool basis(const Constellation& constellation, const Sample& sample,
             std::vector<double>& values) const;
  // These two return false if the term leaves the matter to the merge.
  bool judge(int family, std::vector<bool>& fitted, const Trial& trial, MergeLog& log);
  bool plant(const mwcdr_term_draw& draw, std::span<Zonal> planted) const;

 private:
  friend struct TermServices;

  void check(mwcdr_status status, bool name_term) const;

  std::string name_, plugin_, layer_;
  mwcdr_merge_term calls_{};
  bool takes_options_;
  std::map<std::string, TermKeyValue> keys_;
  void* instance_ = nullptr;
  TermDesign design_;
  std::map<int, std::vector<double>> fixed_;

  // What the term may use in the call at hand.
  MergeLog* log_ = nullptr;
  const Trial* trial_ = nullptr;

  std::vector<const char*> family_names_;
  std::vector<mwcdr_term_satellite> satellites_;
  std::vector<mwcdr_term_sample> samples_;
  std::vector<const mwcdr_term_satellite*> satellite_pointers_;
  std::vector<const mwcdr_term_sample*> sample_pointers_;
};

using Terms = std::vector<std::shared_ptr<ModelTerm>>;

}  // namespace mwcdr::merge
