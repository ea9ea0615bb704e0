#include "run/attempt.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::host {

Attempt::Attempt(const Chain& chain, const Survey& survey, const std::vector<Output>& outputs) {
  for (const FoundPart& part : survey.parts) {
    if (std::isnan(part.start) || months_.contains(turn_of(part))) continue;
    months_[turn_of(part)] = {part.kind->platform, format_month(month_of(part.start), "")};
  }
  for (const Link& link : chain.links) {
    for (const OptionType& option : link.type->options) {
      const std::string& value = link.options.at(option.name);
      if (value != option.default_value)
        values_[link.type->name + ":" + option.name] = split(lower(value), ",+ ");
    }
  }
  for (const Output& file : outputs) series_.insert(series_of(file));
}

std::string Attempt::series_of(const Output& file) const {
  const auto month = months_.find(file.turn);
  if (month == months_.end()) return "";
  std::string name = file_name(file.path);
  for (const std::string& piece : month->second) {
    if (const size_t at = name.find(piece); at != std::string::npos)
      name.replace(at, piece.size(), "*");
  }
  return name;
}

bool Attempt::shows(const std::string& option, const Output& file) const {
  const Names pieces = split(lower(file_name(file.path)), "_.");
  return std::ranges::find_first_of(pieces, values_.at(option)) != pieces.end();
}

std::set<std::string> Attempt::naming_options(const std::vector<Output>& files) const {
  std::set<std::string> options;
  for (const auto& entry : values_) {
    if (std::ranges::any_of(files, [&](const Output& file) { return shows(entry.first, file); }))
      options.insert(entry.first);
  }
  return options;
}

bool Attempt::includes(const Output& file, const std::set<std::string>& naming) const {
  const std::string series = series_of(file);
  if (series.empty()) return false;
  if (!series_.empty()) return series_.contains(series);
  return std::ranges::all_of(naming, [&](const std::string& option) {
    return !values_.contains(option) || shows(option, file);
  });
}

}  // namespace mwcdr::host
