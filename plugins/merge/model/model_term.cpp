// Calls into a term, and serves its calls back.
#include "model/model_term.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>

#include "model/term_design.hpp"

namespace mwcdr::merge {
namespace {

constexpr size_t kFirstTermTableSize = offsetof(mwcdr_merge_term, plant) + sizeof(void*);

// Why the term's call on this thread is failing.
thread_local std::string term_failure;

mwcdr_merge_term calls_of(const mwcdr_step& component) {
  const auto* given =
      static_cast<const mwcdr_merge_term*>(component.extension(MWCDR_MERGE_TERM, 1));
  mwcdr_merge_term calls{};
  if (given->size >= kFirstTermTableSize) {
    std::memcpy(&calls, given, std::min<size_t>(given->size, sizeof calls));
  }
  if (calls.create != nullptr && calls.basis != nullptr) return calls;
  throw Error(
      fmt::format("the term {}: its table needs its size, create and basis", component.name));
}

mwcdr_term_sample view_of(const Constellation& constellation, const Sample& sample) {
  return {sizeof(mwcdr_term_sample),    sample.satellite,
          constellation.family(sample), sample.month,
          sample.crossing_time,         std::ssize(sample.temperature),
          sample.temperature.data(),    sample.target.empty() ? nullptr : sample.target.data()};
}

template <class Item>
std::vector<const Item*> pointers_to(const std::vector<Item>& items) {
  std::vector<const Item*> pointers;
  pointers.reserve(items.size());
  for (const Item& item : items) pointers.push_back(&item);
  return pointers;
}

bool all_finite(std::span<const double> values) {
  double sum = 0;  // NaN unless each is finite as a float
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < values.size(); ++i) sum += 0 * static_cast<float>(values[i]);
  return sum == 0;
}

}  // namespace

// The functions of mwcdr_merge.
struct TermServices {
  static ModelTerm& term(const mwcdr_merge* merge) {
    return static_cast<ModelTerm&>(*const_cast<mwcdr_merge*>(merge));
  }
  static const char* text(const char* given) { return given != nullptr ? given : ""; }

  template <class Action>
  static mwcdr_status serve(const Action& action) noexcept {
    try {
      action();
      return MWCDR_OK;
    } catch (const std::exception& error) {
      return fail(nullptr, MWCDR_FAILED, error.what());
    }
  }

  // Without a message, the cause that a service gave stands.
  static mwcdr_status fail(const mwcdr_merge* /*merge*/, mwcdr_status status,
                           const char* message) noexcept {
    try {
      if (*text(message) != 0) term_failure = message;
    } catch (const std::bad_alloc&) {
      term_failure.clear();
    }
    return status;
  }

  static const mwcdr_term_key* key(const mwcdr_merge* merge, const char* name) noexcept {
    for (const auto& [declared, value] : term(merge).keys_) {
      if (declared == text(name)) return value.abi();
    }
    return nullptr;
  }

  static const char* option(const mwcdr_merge* merge, const char* name) noexcept {
    return term(merge).takes_options_ ? merge->host->option(merge->context, name) : "";
  }

  static void remark(const mwcdr_merge* merge, int32_t level, const char* message) noexcept {
    MergeLog* log = term(merge).log_;
    if (log == nullptr) return merge->host->message(merge->context, level, message);
    serve([&] {
      level == MWCDR_WARNING ? log->warn("steps", text(message))
                             : log->note("steps", text(message));
    });
  }

  static void check_group(const ModelTerm& self, int32_t group) {
    const int64_t count = self.is_by_family() ? self.family_count : self.satellite_count;
    if (group < 0 || group >= count) throw Error(fmt::format("there is no group {}", group));
  }

  static mwcdr_status fix(const mwcdr_merge* merge, int32_t group, const double* values) noexcept {
    return serve([&] {
      ModelTerm& self = term(merge);
      if (self.log_ == nullptr || self.trial_ != nullptr) throw Error("fix is for prepare");
      if (self.is_relative()) throw Error("a relative term cannot be fixed");
      check_group(self, group);
      if (values == nullptr || !all_finite({values, self.columns()})) {
        throw Error("a fixed value must be finite");
      }
      self.fixed_[group].assign(values, values + self.columns());
    });
  }

  static mwcdr_status go_without(const mwcdr_merge* merge, const char* cause,
                                 const char* instead) noexcept {
    return serve([&] {
      if (term(merge).trial_ == nullptr) throw Error("go_without is for judge");
      term(merge).log_->go_without("steps", text(cause), text(instead));
    });
  }

  static mwcdr_status trial(const mwcdr_merge* merge, int32_t group, int32_t with_others,
                            double pull, double* variance, double* covariance) noexcept {
    return serve([&] {
      if (term(merge).trial_ == nullptr) throw Error("trial is for judge");
      check_group(term(merge), group);
      if (!(pull >= 0 && std::isfinite(pull)))
        throw Error("a pull must be finite, and not negative");
      const TrialFit fit = (*term(merge).trial_)(group, with_others != 0, pull);
      if (variance != nullptr) *variance = fit.variance;
      if (covariance != nullptr) std::ranges::copy(fit.matrix, covariance);
    });
  }
};

ModelTerm::ModelTerm(const TermOffer& offer, const TermSetting& setting)
    : mwcdr_merge(),
      name_(offer.component->name),
      plugin_(offer.plugin),
      layer_(setting.layer),
      calls_(calls_of(*offer.component)),
      takes_options_(setting.takes_options) {
  for (const mwcdr_option* declared : offer.options()) {
    keys_.try_emplace(declared->name, *declared, setting.keys);
  }
  size = sizeof(mwcdr_merge);
  host = setting.context.host();
  context = setting.context.handle();
  layer = layer_.c_str();
  base_first = setting.base.first;
  base_last = setting.base.last;
  fail = TermServices::fail;
  key = TermServices::key;
  option = TermServices::option;
  remark = TermServices::remark;
  fix = TermServices::fix;
  go_without = TermServices::go_without;
  trial = TermServices::trial;

  mwcdr_term_design given{};
  given.size = sizeof given;
  check(calls_.create(this, &given, &instance_), false);
  try {
    design_ = checked_design(given, name_);
  } catch (const Error& error) {
    if (calls_.destroy != nullptr) calls_.destroy(instance_);
    throw Error(fmt::format("the term {}: {}", name_, error.what()));
  }
}

ModelTerm::~ModelTerm() {
  if (calls_.destroy != nullptr) calls_.destroy(instance_);
}

void ModelTerm::check(mwcdr_status status, bool name_term) const {
  std::string cause = std::exchange(term_failure, {});
  if (status == MWCDR_OK) return;
  if (cause.empty() || name_term) {
    cause = fmt::format(
        "the term {}: {}", name_,
        cause.empty() ? fmt::format("it returned status {} and gave no cause", status) : cause);
  }
  throw Error(cause, status == MWCDR_USAGE || status == MWCDR_CANCELLED ? status : MWCDR_FAILED);
}

void ModelTerm::prepare(const Constellation& constellation, MergeLog& log) {
  for (const std::string& family : constellation.families) family_names_.push_back(family.c_str());
  for (const Satellite& satellite : constellation.satellites) {
    satellites_.push_back({sizeof(mwcdr_term_satellite), satellite.family, satellite.chain, 0,
                           satellite.name.c_str(), satellite.mean_target, satellite.months.data(),
                           std::ssize(satellite.months), satellite.overlap_months.data(),
                           std::ssize(satellite.overlap_months)});
  }
  for (const Sample& sample : constellation.samples) {
    samples_.push_back(view_of(constellation, sample));
  }
  satellite_pointers_ = pointers_to(satellites_);
  sample_pointers_ = pointers_to(samples_);
  families = family_names_.data();
  family_count = std::ssize(family_names_);
  satellites = satellite_pointers_.data();
  satellite_count = std::ssize(satellites_);
  samples = sample_pointers_.data();
  sample_count = std::ssize(samples_);
  if (calls_.prepare == nullptr) return;
  log_ = &log;
  const mwcdr_status status = calls_.prepare(instance_);
  log_ = nullptr;
  check(status, true);
}

bool ModelTerm::basis(const Constellation& constellation, const Sample& sample,
                      std::vector<double>& values) const {
  const bool is_map = design_.basis == MWCDR_BASIS_MAP;
  const size_t places = sample.temperature.size();
  const size_t profile = design_.basis == MWCDR_BASIS_PROFILE ? kSlots : 1;
  values.assign(columns() * (is_map ? places : profile), 0);
  const mwcdr_term_sample view = view_of(constellation, sample);
  const mwcdr_status status = calls_.basis(instance_, &view, values.data());
  check(status == MWCDR_NOT_FOUND ? MWCDR_OK : status, true);
  if (status == MWCDR_NOT_FOUND) {
    std::ranges::fill(values, 0);
    return false;
  }
  if (all_finite(values)) return true;
  for (size_t i = 0; i < values.size() && is_map; ++i) {
    if (std::isnan(sample.temperature[i % places])) values[i] = 0;
  }
  if (all_finite(values)) return true;
  throw Error(fmt::format("the term {}: its basis is not finite for {} in {}", name_,
                          constellation.satellites[sample.satellite].name,
                          format_month(sample.month)));
}

bool ModelTerm::judge(int family, std::vector<bool>& fitted, const Trial& run_trial,
                      MergeLog& log) {
  if (calls_.judge == nullptr) return false;
  std::vector<int8_t> marks(fitted.size());
  log_ = &log;
  trial_ = &run_trial;
  const mwcdr_status status = calls_.judge(instance_, family, marks.data());
  log_ = nullptr;
  trial_ = nullptr;
  check(status, false);
  for (int group = 0; group < std::ssize(marks); ++group) {
    if ((is_by_family() ? group : satellites_[group].family) != family) continue;
    fitted[group] = marks[group] != 0 && !fixed_.contains(group);
  }
  return true;
}

bool ModelTerm::plant(const mwcdr_term_draw& draw, std::span<Zonal> planted) const {
  if (calls_.plant == nullptr) return false;
  check(calls_.plant(instance_, &draw, reinterpret_cast<float*>(planted.data())), true);
  for (const Zonal& profile : planted) {
    if (std::ranges::all_of(profile, [](float value) { return std::isfinite(value); })) continue;
    throw Error(fmt::format("the term {}: the errors that it plants are not finite", name_));
  }
  return true;
}

}  // namespace mwcdr::merge
