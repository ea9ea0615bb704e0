// Knowing a quantity among the fields of a file.
#include <fmt/core.h>
#include <fnmatch.h>

#include <cmath>
#include <mwcdr/field_names.hpp>
#include <mwcdr/text.hpp>

#include "cf_axes.hpp"

namespace mwcdr {
namespace {

constexpr size_t kGeneralRank = 10000;
constexpr size_t kNamesInMessage = 4;

Names listed_texts(const Settings& section, std::initializer_list<const char*> keys) {
  Names all;
  for (const char* key : keys) {
    if (section.find(key) == nullptr) continue;
    for (const std::string& text : section[key].texts()) all.push_back(text);
  }
  return all;
}

// A variable's own name counts for more than its standard_name, and that more than its long_name.
std::optional<size_t> rank_among(const Names& names, const MapField& field) {
  size_t rank = 0;
  for (const std::string& text :
       {cf::plain_name(field.name), field.standard_name, field.long_name}) {
    for (const std::string& name : names) {
      ++rank;
      if (same_name(name, text) || fnmatch(name.c_str(), text.c_str(), FNM_CASEFOLD) == 0)
        return rank;
    }
  }
  return std::nullopt;
}

bool is_in_the_air(LevelKind kind) {
  return kind == LevelKind::kPressure || kind == LevelKind::kHybrid || kind == LevelKind::kNumbered;
}

}  // namespace

FieldName::FieldName(const Settings& section, bool on_levels)
    : names_(listed_texts(section, {"names", "netcdf", "standard_names"})),
      general_names_(listed_texts(section, {"general_names"})),
      height_(section.number_or("level", 0)),
      on_levels_(on_levels) {
  for (size_t i = 0; i < grib_codes_.size(); ++i) {
    if (const Settings* codes = section.find(fmt::format("grib{}", i + 1)))
      grib_codes_[i] = codes->numbers();
  }
}

void FieldName::choose(const std::string& variable) {
  names_ = {variable};
  general_names_ = {};
  grib_codes_ = {};
  chosen_ = true;
}

std::optional<size_t> FieldName::own_rank(const MapField& field) const {
  if (chosen_) {
    const bool named = field.name == names_[0] || cf::plain_name(field.name) == lower(names_[0]);
    return named ? std::optional<size_t>(field.name == names_[0] ? 0 : 1) : std::nullopt;
  }
  if (!field.grib_codes.empty() && field.grib_codes == grib_codes_[field.grib_edition - 1])
    return 0;
  return rank_among(names_, field);
}

bool FieldName::may_be(const MapField& field) const {
  return own_rank(field) || rank_among(general_names_, field);
}

std::optional<size_t> FieldName::place_of_height(const Levels& levels) const {
  for (size_t i = 0; i < levels.size() && levels.kind == LevelKind::kHeight; ++i) {
    if (std::abs(levels.values[i] - height_) <= height_ / 4) return i;  // 1.5 m will do for 2 m
  }
  return std::nullopt;
}

std::optional<FieldMatch> FieldName::match(const MapField& field) const {
  const Levels& levels = field.levels;
  const std::optional<size_t> own = own_rank(field);
  const std::optional<size_t> general = rank_among(general_names_, field);
  if ((!own && !general) || (field.statistic == Statistic::kOther && !chosen_)) return std::nullopt;
  // So that the user learns what is wrong with it, and not that it is absent.
  if (own && !field.problem.empty() && levels.kind == LevelKind::kOther) return FieldMatch{*own};
  if (on_levels_) {
    const bool by_own_name = own && *own <= names_.size();
    if (!own || !is_in_the_air(levels.kind) || (levels.is_scalar && !by_own_name))
      return std::nullopt;
    return FieldMatch{*own};
  }
  const size_t rank = own ? *own : kGeneralRank + *general;
  if (const std::optional<size_t> level = place_of_height(levels))
    return FieldMatch{rank, *level, !own};
  if (levels.kind == LevelKind::kUnstated) return FieldMatch{rank, 0, !own, !own};
  if (!own || levels.size() > 1) return std::nullopt;
  // ECMWF puts its fields at 2 and 10 m on "the surface", and one of them on the first model level.
  const bool elsewhere = levels.kind == LevelKind::kPressure ||
                         (levels.kind == LevelKind::kHeight && levels.values[0] != 0) ||
                         (levels.kind == LevelKind::kOther && field.grib_edition != 0 && rank != 0);
  return elsewhere && !levels.is_scalar ? std::nullopt : std::optional(FieldMatch{rank});
}

std::string FieldName::some_names() const {
  if (names_.size() <= kNamesInMessage) return join(names_);
  return join({names_.begin(), names_.begin() + kNamesInMessage}) + ", ...";
}

void choose_variables(const std::string& option, const Names& quantities,
                      std::span<FieldName> names) {
  for (const std::string& choice : split(option, ",")) {
    Names words = split(choice, "=:");
    if (words.size() == 1 && words[0] == choice) words.insert(words.begin(), quantities.front());
    const auto quantity = std::ranges::find_if(quantities, [&](const std::string& known) {
      return words.size() == 2 && same_name(known, words[0]);
    });
    if (quantity == quantities.end()) {
      throw UsageError(fmt::format("variable: \"{}\" is not QUANTITY=NAME with one of {}", choice,
                                   join(quantities)));
    }
    names[quantity - quantities.begin()].choose(words[1]);
  }
}

}  // namespace mwcdr
