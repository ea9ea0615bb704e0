// The C++ face of a term of the merge, over the tables of merge_term.h.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/merge_term.hpp>
#include <mwcdr/text.hpp>
#include <set>

namespace mwcdr::merge {
namespace {

// The merge has noted the cause of its own failures.
void check(mwcdr_status status) {
  if (status != MWCDR_OK) throw Error("", status);
}

void fill_in(mwcdr_term_design& plain, const TermDesign& design) {
  plain.flags = design.flags;
  plain.variable = design.variable.c_str();
  plain.label = design.label.c_str();
  plain.long_name = design.long_name.c_str();
  plain.units = design.units.c_str();
  plain.quantity = design.quantity.c_str();
  plain.remedy = design.remedy.c_str();
  plain.columns = design.columns.c_str();
  plain.amplitude = design.amplitude.c_str();
  plain.group = design.group;
  plain.basis = design.basis;
  plain.fit = design.fit;
  plain.surfaces = design.surfaces;
  plain.latitude = design.latitude;
  plain.band_rows = design.band_rows;
  plain.boxcar_rows = design.boxcar_rows;
  plain.prior = design.prior.empty() ? nullptr : design.prior.data();
  plain.pull = design.pull;
  plain.fewest_months = design.fewest_months;
  plain.largest_error = design.largest_error;
}

}  // namespace

std::string TermSatellite::with_months() const {
  return fmt::format("{} ({})", name, format_months(months));
}

std::string TermSatellite::with_overlaps() const {
  return fmt::format("{} (overlap in {})", name, format_months(overlap_months));
}

std::vector<int> overlap_months(const std::vector<TermSatellite>& satellites) {
  std::set<int> months;
  for (const TermSatellite& satellite : satellites) {
    months.insert(satellite.overlap_months.begin(), satellite.overlap_months.end());
  }
  return {months.begin(), months.end()};
}

size_t count_calendar_months(const std::vector<int>& months) {
  std::set<int> calendar;
  for (const int month : months) calendar.insert(month % 12);
  return calendar.size();
}

std::string list_overlaps(const std::vector<TermSatellite>& satellites) {
  Names texts;
  for (const TermSatellite& satellite : satellites) texts.push_back(satellite.with_overlaps());
  return join(texts);
}

void TermKey::refuse(const std::string& wanted) const {
  throw Error(fmt::format("{}: {} must be {}", where, name, wanted));
}

double TermKey::number(double least, double most) const {
  if (numbers.size() != 1) refuse("one value");
  if (!(numbers[0] >= least && numbers[0] <= most))
    refuse(fmt::format("from {} to {}", least, most));
  return numbers[0];
}

int TermKey::choice() const { return static_cast<int>(number(0, INFINITY)); }

int TermKey::odd_rows() const {
  const double rows = number(1, kRows);
  if (std::fmod(rows, 2) != 1) refuse("odd");
  return static_cast<int>(rows);
}

TermKey Term::key(const char* name) const {
  const mwcdr_term_key* key = merge_.key(&merge_, name);
  if (key == nullptr) throw Error(fmt::format("it reads the undeclared key {}", name));
  return {name,
          key->where,
          {key->texts, key->texts + key->count},
          {key->names, key->names + key->count},
          {key->numbers, key->numbers + key->count}};
}

std::string Term::option(const char* name) const {
  const char* value = merge_.option(&merge_, name);
  if (value == nullptr) throw Error(fmt::format("the merge has no option {}", name));
  return value;
}

bool Term::is_in_base_period(int month) const {
  return month >= merge_.base_first && month <= merge_.base_last;
}

Names Term::families() const { return {merge_.families, merge_.families + merge_.family_count}; }

std::vector<TermSatellite> Term::satellites() const {
  std::vector<TermSatellite> all;
  for (int i = 0; i < merge_.satellite_count; ++i) {
    const mwcdr_term_satellite& plain = *merge_.satellites[i];
    all.push_back({i,
                   plain.name,
                   plain.family,
                   plain.chain,
                   plain.mean_target,
                   {plain.months, plain.months + plain.month_count},
                   {plain.overlap_months, plain.overlap_months + plain.overlap_month_count}});
  }
  return all;
}

std::vector<TermSatellite> Term::satellites_of(int family) const {
  std::vector<TermSatellite> members = satellites();
  std::erase_if(members, [&](const TermSatellite& member) { return member.family != family; });
  return members;
}

std::span<const TermSample* const> Term::samples() const {
  return {merge_.samples, static_cast<size_t>(merge_.sample_count)};
}

void Term::note(const std::string& text) const { merge_.remark(&merge_, MWCDR_NOTE, text.c_str()); }

void Term::warn(const std::string& text) const {
  merge_.remark(&merge_, MWCDR_WARNING, text.c_str());
}

void Term::fix(int group, std::span<const double> values) const {
  if (values.size() != columns_) throw Error("it must fix one value for each column");
  check(merge_.fix(&merge_, group, values.data()));
}

void Term::go_without(const std::string& cause, const std::string& instead) const {
  check(merge_.go_without(&merge_, cause.c_str(), instead.c_str()));
}

TrialFit Term::trial(int group, bool with_others, double pull) const {
  TrialFit fit{kMissing, columns_, std::vector<double>(columns_ * columns_)};
  check(merge_.trial(&merge_, group, with_others ? 1 : 0, pull, &fit.variance, fit.matrix.data()));
  return fit;
}

mwcdr_status TermCalls::create(const mwcdr_merge* merge, mwcdr_term_design* design, void** instance,
                               Term* (*make)(const mwcdr_merge&)) noexcept {
  if (merge->size < sizeof *merge || design->size < sizeof *design) {
    return merge->fail(merge, MWCDR_FAILED, "this plugin was built for a newer mwcdr");
  }
  if (merge->host != nullptr) {
    host_api = merge->host;
    dataset_api = merge->host->datasets;
  }
  return guarded(*merge, [&] {
    std::unique_ptr<Term> term(make(*merge));
    term->design_ = term->design();
    term->columns_ = std::max<size_t>(split(term->design_.columns).size(), 1);
    if (!term->design_.prior.empty() && term->design_.prior.size() != 2 * term->columns_) {
      throw Error("its prior needs two values for each column");
    }
    fill_in(*design, term->design_);
    *instance = term.release();
  });
}

void TermCalls::destroy(void* instance) noexcept { delete static_cast<Term*>(instance); }

mwcdr_status TermCalls::basis(void* instance, const TermSample* sample, double* values) noexcept {
  bool is_known = false;
  const mwcdr_status status = call<Term>(instance, [&](const Term& term) {
    size_t width = 1;
    if (term.design_.basis == MWCDR_BASIS_PROFILE) width = kSlots;
    if (term.design_.basis == MWCDR_BASIS_MAP) width = sample->places;
    is_known = term.basis(*sample, {values, term.columns_ * width});
  });
  return status == MWCDR_OK && !is_known ? MWCDR_NOT_FOUND : status;
}

std::span<int8_t> TermCalls::groups(const Term& term, int8_t* fitted) {
  const bool by_family = term.design_.group == MWCDR_GROUP_FAMILY;
  return {fitted,
          static_cast<size_t>(by_family ? term.merge_.family_count : term.merge_.satellite_count)};
}

TermDraw TermCalls::draw(const mwcdr_term_draw& plain) {
  const auto profiles = [&](const float* values) {
    return std::span(reinterpret_cast<const Zonal*>(values), plain.count / kSlots);
  };
  return {profiles(plain.best), profiles(plain.own), plain.phase, static_cast<float>(plain.sign),
          &plain};
}

}  // namespace mwcdr::merge
