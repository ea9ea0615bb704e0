// Turns a C++ class into a term of the merge. merge_term.h says what each part means.
//
//   using namespace mwcdr::merge;
//   class Ageing : public Term {
//    public:
//     using Term::Term;
//     static mwcdr::StepInfo info() { return {.name = "ageing", .summary = "A linear drift"}; }
//     TermDesign design() const override { return {.flags = MWCDR_TERM_RELATIVE, .units = "K"}; }
//     bool basis(const TermSample& sample, std::span<double> values) const override {
//       values[0] = (sample.month - 2000 * 12) / 120.0;
//       return true;
//     }
//   };
//   MWCDR_PLUGIN("ageing", "1.0", describe_term<Ageing>())
//
// A class may also have the public functions
//
//   void prepare();
//   void judge(int family, std::span<int8_t> fitted);
//   void plant(const TermDraw& draw, std::span<Zonal> planted) const;
#pragma once

#include <mwcdr/merge_term.h>

#include <mwcdr/step.hpp>
#include <mwcdr/zonal.hpp>

namespace mwcdr::merge {

static_assert(kSlots == MWCDR_PROFILE_SIZE);

using TermSample = mwcdr_term_sample;

// See mwcdr_term_design.
struct TermDesign {
  uint32_t flags = 0;
  std::string variable{};
  std::string label{};
  std::string long_name{};
  std::string units{};
  std::string quantity{};
  std::string remedy{};
  std::string columns{};
  std::string amplitude{};
  int32_t group = MWCDR_GROUP_SATELLITE;
  int32_t basis = MWCDR_BASIS_UNIFORM;
  int32_t fit = MWCDR_FIT_MEAN;
  int32_t surfaces = MWCDR_SURFACES_TOGETHER;
  double latitude = 0;
  int32_t band_rows = 0;
  int32_t boxcar_rows = 0;
  std::vector<double> prior{};  // by column and surface
  double pull = 0;
  int64_t fewest_months = 0;
  double largest_error = 0;
};

// See mwcdr_term_satellite.
struct TermSatellite {
  // "NOAA-6 (1979-07 to 1983-04)"
  std::string with_months() const;
  // "NOAA-6 (overlap in 1979-07 to 1979-12)"
  std::string with_overlaps() const;

  int index;
  std::string name;
  int family;
  int chain;
  double mean_target;  // K
  std::vector<int> months;
  std::vector<int> overlap_months;
};

// See mwcdr_term_key. The checks throw Error, with the file and line.
struct TermKey {
  [[noreturn]] void refuse(const std::string& wanted) const;
  double number(double least, double most) const;
  // The index of the option's choice.
  int choice() const;
  bool flag() const { return choice() != 0; }
  // A count of rows about a middle one.
  int odd_rows() const;

  std::string name;
  std::string where;
  Names texts;
  Names names;
  std::vector<double> numbers;
};

// See mwcdr_merge.trial.
struct TrialFit {
  double covariance(size_t first, size_t second) const { return matrix[first * columns + second]; }

  double variance;  // K^2
  size_t columns;
  std::vector<double> matrix;
};

// See mwcdr_term_draw.
struct TermDraw {
  double normal() const { return plain->normal(plain); }

  std::span<const Zonal> best;  // by group and column
  std::span<const Zonal> own;
  double phase;
  float sign;
  const mwcdr_term_draw* plain;
};

class Term {
 public:
  explicit Term(const mwcdr_merge& merge) : merge_(merge) {}
  Term(const Term&) = delete;
  Term& operator=(const Term&) = delete;
  virtual ~Term() = default;

  // Asked for once. It may read keys and options, as the constructor may.
  virtual TermDesign design() const = 0;
  // False if the sample lacks what it needs.
  virtual bool basis(const TermSample& sample, std::span<double> values) const = 0;

 protected:
  Context context() const { return {merge_.host, merge_.context}; }
  TermKey key(const char* name) const;
  std::string option(const char* name) const;
  bool is_in_base_period(int month) const;

  Names families() const;
  std::vector<TermSatellite> satellites() const;
  std::vector<TermSatellite> satellites_of(int family) const;
  std::span<const TermSample* const> samples() const;

  void note(const std::string& text) const;
  void warn(const std::string& text) const;
  void fix(int group, std::span<const double> values) const;
  void go_without(const std::string& cause, const std::string& instead) const;
  TrialFit trial(int group, bool with_others = false, double pull = 0) const;

 private:
  friend struct TermCalls;

  const mwcdr_merge& merge_;
  TermDesign design_;  // what the C design points into
  size_t columns_ = 1;
};

// The months in which any of these overlaps another of its family.
std::vector<int> overlap_months(const std::vector<TermSatellite>& satellites);
// How many of the twelve calendar months are among these.
size_t count_calendar_months(const std::vector<int>& months);
// Each one's with_overlaps, in a list.
std::string list_overlaps(const std::vector<TermSatellite>& satellites);

// The C functions of a Term.
struct TermCalls {
  static mwcdr_status create(const mwcdr_merge* merge, mwcdr_term_design* design, void** instance,
                             Term* (*make)(const mwcdr_merge&)) noexcept;
  static void destroy(void* instance) noexcept;
  static mwcdr_status basis(void* instance, const TermSample* sample, double* values) noexcept;
  static std::span<int8_t> groups(const Term& term, int8_t* fitted);
  static TermDraw draw(const mwcdr_term_draw& plain);

  template <class T, class Action>
  static mwcdr_status call(void* instance, const Action& action) noexcept {
    T& term = static_cast<T&>(*static_cast<Term*>(instance));
    return guarded(static_cast<Term&>(term).merge_, [&] { action(term); });
  }

  template <class T>
  static mwcdr_merge_term table() {
    mwcdr_merge_term calls{sizeof calls, 0, nullptr, destroy, basis, nullptr, nullptr, nullptr};
    calls.create = [](const mwcdr_merge* merge, mwcdr_term_design* design, void** instance) {
      return create(merge, design, instance,
                    [](const mwcdr_merge& m) -> Term* { return new T(m); });
    };
    if constexpr (requires { &T::prepare; }) {
      calls.prepare = [](void* self) { return call<T>(self, [](T& term) { term.prepare(); }); };
    }
    if constexpr (requires { &T::judge; }) {
      calls.judge = [](void* self, int32_t family, int8_t* fitted) {
        return call<T>(self, [&](T& term) { term.judge(family, groups(term, fitted)); });
      };
    }
    if constexpr (requires { &T::plant; }) {
      calls.plant = [](void* self, const mwcdr_term_draw* plain, float* planted) {
        const std::span profiles(reinterpret_cast<Zonal*>(planted), plain->count / kSlots);
        return call<T>(self, [&](T& term) { term.plant(draw(*plain), profiles); });
      };
    }
    return calls;
  }

 private:
  template <class Action>
  static mwcdr_status guarded(const mwcdr_merge& merge, const Action& action) noexcept {
    try {
      action();
      return MWCDR_OK;
    } catch (const Error& error) {
      return merge.fail(&merge, error.status(), error.what());
    } catch (const std::exception& error) {
      return merge.fail(&merge, MWCDR_FAILED, error.what());
    } catch (...) {
      return merge.fail(&merge, MWCDR_FAILED, "unknown exception");
    }
  }
};

// For the list of MWCDR_PLUGIN. Of T::info, the name, summary, citation and options count.
template <class T>
const mwcdr_step* describe_term() {
  static const mwcdr_merge_term calls = TermCalls::table<T>();
  static const detail::Descriptor descriptor(T::info(), nullptr, nullptr);
  static const mwcdr_step component = [] {
    mwcdr_step step = descriptor.step;
    step.kind = MWCDR_KIND_COMPONENT;
    step.extension = [](const char* id, int32_t revision) -> const void* {
      return std::string_view(id) == MWCDR_MERGE_TERM && revision == 1 ? &calls : nullptr;
    };
    return step;
  }();
  return &component;
}

}  // namespace mwcdr::merge
