// What the steps that decode swaths have in common.
#pragma once

#include <functional>
#include <mwcdr/instrument.hpp>
#include <mwcdr/scan_times.hpp>
#include <mwcdr/step.hpp>
#include <mwcdr/swath_arrays.hpp>

namespace mwcdr {

// The optional variables that a format can give.
struct Offers {
  bool target_temperature = false;
  bool solar_zenith_angle = false;
  bool quality_flag = false;
  bool counts = false;
};

// An all-missing swath of a part, with the channels and optional variables that the chain wants.
struct NewSwath {
  NewSwath(const Context& context, const Part& part, const std::string& kind, size_t scans,
           const Offers& offers);

  // Flags temperatures out of range, warns if there is none at all, reports a file in which no scan
  // has a time, and passes the swath on.
  void emit(const Context& context);
  // A number that is not positive is unknown, and is left out.
  void set_orbit_numbers(int first, int last);

  Dataset dataset;
  SwathArrays arrays;
};

// Adds the counts of the space and warm views alone, for a chain that wants no others.
void add_view_counts(Dataset& swath, CountArrays& counts);

// The platform with this code in a column of satellites.csv. Throws BadInput if there is none.
std::string platform_by_code(const Context& context, const std::string& column, int code);

// The pieces of a file's name, without its folder, between dots and underscores.
Names words_in_name(std::string_view path);
// The platform whose code in a column of satellites.csv is a word of the name; "" if there is none.
std::string platform_in_name(const Context& context, const std::string& column,
                             std::string_view path);

// Says in the swath, and so in all that is made of it, that its format has met no real file.
void mark_unverified(Dataset& swath, const std::string& format);

// For a format that does not say which kind of temperature it holds: the option, and its note.
inline constexpr Option kAssumedKind{
    "kind",    MWCDR_OPTION_TEXT,
    "antenna", "what IODA files and NCEP's MSU dumps hold, which they do not say",
    "",        "antenna brightness"};
void mark_assumed_kind(Dataset& swath, const std::string& format);

// What the start of a file, or all of it, says of its times.
struct FileTimes {
  TimeSpan header;   // NaN where it is garbled
  size_t announced;  // scans; 0 if unknown
  std::vector<double> scans;
};
// The span for a part: the header's if the first scans bear it out, and else that of the sound
// scans of the whole file. `read` is given the head, and then perhaps all the bytes.
TimeSpan survey_span(const Context& context, const Input& input, double scan_period,
                     const std::function<FileTimes(std::span<const uint8_t>)>& read);
// Warns of a header that the scans overruled. Reports a file with fewer scans than it announces,
// or with more that do not belong to the part.
void report_times(const Context& context, const Input& input, const Part& part,
                  const FileTimes& times);
// Reports that what follows the first `scans` was not read.
void report_joined(const Context& context, size_t scans);
// The same for a container such as HDF, if its first eight bytes come again.
void report_if_joined(const Context& context, size_t scans);

// Reports a file that holds fewer scans than it announces.
void report_if_cut(const Context& context, size_t scans, size_t announced);

}  // namespace mwcdr
