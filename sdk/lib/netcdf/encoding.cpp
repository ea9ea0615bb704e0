// How a variable's stored numbers stand for physical values.
#include "encoding.hpp"

#include <mwcdr/text.hpp>

namespace mwcdr::stored {
namespace {

struct TypeFacts {
  int bits;  // 0 for a floating-point type
  bool is_signed;
  double default_fill;  // bytes have none: their range is too small to spare a value
};

TypeFacts facts_of(nc_type type) {
  switch (type) {
    case NC_BYTE: return {8, true, kMissing};
    case NC_UBYTE: return {8, false, kMissing};
    case NC_SHORT: return {16, true, NC_FILL_SHORT};
    case NC_USHORT: return {16, false, NC_FILL_USHORT};
    case NC_INT: return {32, true, NC_FILL_INT};
    case NC_UINT: return {32, false, NC_FILL_UINT};
    case NC_INT64: return {64, true, static_cast<double>(NC_FILL_INT64)};
    case NC_UINT64: return {64, false, static_cast<double>(NC_FILL_UINT64)};
    default: return {0, true, NC_FILL_DOUBLE};
  }
}

// Some programs write a number as text.
std::vector<double> stated_numbers(Place place, const char* attribute) {
  std::vector<double> values = attribute_numbers(place, attribute);
  for (std::string word : split(attribute_text(place, attribute), " ,")) {
    if (word.ends_with('f')) word.pop_back();
    if (const std::optional<double> value = parse_number(word)) values.push_back(*value);
  }
  return values;
}

bool is_floating(Place place, const char* attribute) {
  nc_type type = NC_NAT;
  nc_inq_atttype(place.group, place.id, attribute, &type);
  return type == NC_FLOAT || type == NC_DOUBLE;
}

bool is_coordinate(Place place) {
  std::array<char, NC_MAX_NAME + 1> name{};
  nc_inq_varname(place.group, place.id, name.data());
  const auto axes = axes_of(place);
  return axes.size() == 1 && axes[0].first == name.data();
}

}  // namespace

Encoding::Encoding(Place place) : type_(stored_type(place)) {
  const TypeFacts facts = facts_of(type_);
  fits_float_ = type_ == NC_FLOAT || (facts.bits > 0 && facts.bits <= 16);
  for (const double scale : stated_numbers(place, "scale_factor")) scale_ = scale;
  for (const double offset : stated_numbers(place, "add_offset")) offset_ = offset;
  if (facts.bits > 0 && parse_flag(attribute_text(place, "_Unsigned")) == facts.is_signed)
    wrap_ = std::ldexp(facts.is_signed ? 1 : -1, facts.bits);
  fills_ = stored_numbers(place, "_FillValue");
  // With the other sign, the default would lie amid the data.
  if (fills_.empty() && wrap_ == 0) fills_ = {facts.default_fill};
  for (const double value : stored_numbers(place, "missing_value")) fills_.push_back(value);
  std::erase_if(fills_, [](double value) { return std::isnan(value); });
  set_valid_range(place);
}

std::vector<double> Encoding::stored_numbers(Place place, const char* attribute) const {
  std::vector<double> values = stated_numbers(place, attribute);
  for (double& value : values) {
    if (type_ == NC_FLOAT) value = static_cast<float>(value);
    if (wrap_ != 0 && !is_floating(place, attribute)) value = wrapped(value);
  }
  return values;
}

void Encoding::set_valid_range(Place place) {
  const std::vector<double> range = stored_numbers(place, "valid_range");
  const bool has_range = range.size() == 2;
  for (const double value : stored_numbers(place, "valid_min")) low_ = value;
  for (const double value : stored_numbers(place, "valid_max")) high_ = value;
  if (has_range) std::tie(low_, high_) = std::minmax(range[0], range[1]);
  if (std::isinf(low_) && std::isinf(high_)) return;
  // A coordinate has no missing values, and often keeps the range that it had in other units.
  if (is_coordinate(place)) {
    low_ = -HUGE_VAL;
    high_ = HUGE_VAL;
    return;
  }
  // The conventions want packed limits, but NCEP's files and others give them unpacked, as floats.
  // Limits far wider than anything that the packing can hold are packed all the same.
  const int bits = facts_of(type_).bits;
  const bool floating = has_range
                            ? is_floating(place, "valid_range")
                            : is_floating(place, "valid_min") || is_floating(place, "valid_max");
  const bool far_wider =
      std::isfinite(high_ - low_) && high_ - low_ > 10 * std::ldexp(std::abs(scale_), bits);
  if (bits == 0 || !floating || far_wider || scale_ == 0) return;
  const double first = (low_ - offset_) / scale_;
  const double second = (high_ - offset_) / scale_;
  low_ = std::min(first, second) - 0.5;  // packing has rounded the values
  high_ = std::max(first, second) + 0.5;
}

}  // namespace mwcdr::stored
