// Angle and diurnal tables: the terms of a curve for each channel, month and zone of cells.
// docs/tables.md gives the file layout.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr {

struct TableKind {
  const char* name;
  size_t terms;
  const char* formula;
};

inline constexpr TableKind kAngleTable{
    "angle", 4,
    "T(incidence) - T(nadir) = c0 v + c1 v^2 + c2 v^3 + c3 v^4, with v = 1 - cos(incidence)"};

// The mean of an orbit's two nodes keeps only the even harmonics, so the fourth and sixth matter.
inline constexpr int kHarmonics = 6;
// The terms are the cosine and sine of each harmonic at nadir, and then their change with
// sin^2(incidence). A file has the first three harmonics in one variable, and the rest in another.
inline constexpr TableKind kDiurnalTable{
    "diurnal", size_t{4} * kHarmonics,
    "T(hour) - daily mean = sum over j = 0 to 5 of (c[j] + c[j + 6] sin^2(incidence)) w[j], with "
    "w = cos x, sin x, cos 2x, sin 2x, cos 3x, sin 3x and x = 2 pi (local solar hour) / 24"};
// The first variable alone, which is all that version 0.1 had.
inline constexpr TableKind kShortDiurnalTable{"diurnal", 12, kDiurnalTable.formula};

struct AdjustmentTable {
  // A table with every term missing. With no zones given, each cell is its own.
  AdjustmentTable(const TableKind& table_kind, std::string instrument_name,
                  std::vector<int32_t> channel_numbers, std::vector<int32_t> zone_map = {});
  static AdjustmentTable read(const std::string& path, const TableKind& kind);
  // Named <kind>/<instrument>.nc.
  Dataset to_dataset() const;

  // Months count from 0, and `channel` is a place in `channels`.
  std::span<float> at(size_t channel, int month, size_t zone) {
    return {&values[offset(channel, month, zone)], kind.terms};
  }
  std::span<const float> at(size_t channel, int month, size_t zone) const {
    return {&values[offset(channel, month, zone)], kind.terms};
  }
  // Throws Error, naming the file, if the table lacks the channel or that month of it.
  size_t index_of(int channel_number, int month) const;
  bool has_month(size_t channel, int month) const;
  // Whether it is the one that a swath or grid names in its attribute diurnal_table.
  bool is_named_by(const std::string& attribute) const {
    return attribute == checksum || attribute == "origin=" + origin;
  }

  TableKind kind;
  std::string instrument;
  std::string path;
  std::string origin;  // a phrase that says what it was made from, and if it is approximate
  std::vector<int32_t> channels;
  std::vector<int32_t> zone_of_cell;
  size_t zones;
  std::vector<float> values;
  std::string checksum{};  // of the numbers that were read, as "crc32=1bb7944a"

 private:
  size_t offset(size_t channel, int month, size_t zone) const {
    return ((channel * 12 + month) * zones + zone) * kind.terms;
  }
};

inline constexpr Option kAngleTableOption{
    "table", MWCDR_OPTION_PATH, "",
    "an angle table, or a folder from mwcdr tables, in place of the approximate default"};
inline constexpr Option kDiurnalTableOption{
    "table", MWCDR_OPTION_PATH, "",
    "a diurnal table, or a folder from mwcdr tables, in place of the approximate default"};

// The instrument's table: from the user's file or folder, or if that is "", the default.
const AdjustmentTable& find_table(const Context& context, const TableKind& kind,
                                  const std::string& instrument, const std::string& users_path);

// The channels of the instrument's layers, in rising order. See find_layers for `definitions`.
std::vector<int32_t> layer_channels(const Context& context, const std::string& instrument,
                                    const std::string& definitions = {});

}  // namespace mwcdr
