// Compares the name of an earlier file with the names and options of the present run.
#include "run/output_scope.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::host {
namespace {

// True if one of the values in an option is a word of the file's name.
bool shows_in(const std::string& value, const Output& file) {
  const Names words = split(lower(file_name(file.path)), "_.");
  return std::ranges::find_first_of(words, split(lower(value), ",+ ")) != words.end();
}

bool shows_in_any(const std::string& value, const std::vector<Output>& files) {
  return std::ranges::any_of(files, [&](const Output& file) { return shows_in(value, file); });
}

// "series_*.txt" for "series_12.txt". Four digits or more would be a date.
std::string without_number(std::string name) {
  const size_t start = name.rfind('_') + 1;
  const size_t end = name.find_first_not_of("0123456789", start);
  const bool is_numbered = start > 0 && end != std::string::npos && end == name.rfind('.') &&
                           end > start && end - start < 4;
  return is_numbered ? name.replace(start, end - start, "*") : "";
}

std::string key_of(const Link& link, const OptionType& option) {
  return link.type->name + ":" + option.name;
}

}  // namespace

OutputScope::OutputScope(const Registry& registry, const Chain& chain, const Survey& survey,
                         const std::vector<Output>& outputs)
    : registry_(registry), survey_(survey), outputs_(outputs) {
  for (const FoundPart& part : survey.parts) {
    if (std::isnan(part.start) || months_.contains(month_key_of(part))) continue;
    months_[month_key_of(part)] = {part.kind->platform, format_month(month_of(part.start), "")};
  }
  for (const Link& link : chain.links) {
    for (const OptionType& option : link.type->options) {
      const std::string& value = link.options.at(option.name);
      if (value != option.default_value) changed_[key_of(link, option)] = value;
      if (option.type == MWCDR_OPTION_TEXT) texts_[key_of(link, option)] = value;
    }
  }
  for (const Output& file : outputs) series_.insert(series_of(file));
}

std::string OutputScope::series_of(const Output& file) const {
  std::string name = file_name(file.path);
  if (file.month_key == Output::kWholeRun) return without_number(name);
  const auto month = months_.find(file.month_key);
  if (month == months_.end()) return "";
  for (const std::string& piece : month->second) {
    if (const size_t at = name.find(piece); !piece.empty() && at != std::string::npos)
      name.replace(at, piece.size(), "*");
  }
  return name;
}

std::set<std::string> OutputScope::naming_options(const std::vector<Output>& files) const {
  std::set<std::string> options;
  for (const auto& [option, value] : changed_) {
    if (shows_in_any(value, files)) options.insert(option);
  }
  return options;
}

bool OutputScope::may_include(const Output& file, const std::set<std::string>& naming) const {
  const std::string series = series_of(file);
  if (series.empty()) return false;
  if (!series_.empty()) return series_.contains(series);
  return std::ranges::all_of(naming, [&](const std::string& option) {
    return !changed_.contains(option) || shows_in(changed_.at(option), file);
  });
}

bool OutputScope::surely_includes(const Output& file, const Names& its_steps) const {
  const std::string series = series_of(file);
  if (series.empty()) return false;
  if (file.month_key == Output::kWholeRun) return series_.contains(series);
  const auto of_its_month = [&](const Output& made) { return made.month_key == file.month_key; };
  const bool is_monthly = std::ranges::count(series, '*') == 2;
  // Other files of its month may be the same orbits under other names.
  if (!is_monthly && std::ranges::any_of(outputs_, of_its_month)) return false;
  for (const auto& [option, value] : texts_) {
    if (!value.empty() && !shows_in(value, file) && shows_in_any(value, outputs_)) return false;
  }
  return series_.contains(series) || asks_for_as_much(file, its_steps);
}

// For a file whose like the run did not make. A new text may select something else, and a table
// that is no longer given may have defined what the file holds.
bool OutputScope::asks_for_as_much(const Output& file, const Names& its_steps) const try {
  OptionValues before;
  for (const std::string& label : its_steps) {
    const Link link = Link::parse(registry_, label.substr(0, label.rfind(" [")));
    if (link.type->abi.kind == MWCDR_KIND_DECODER) continue;
    for (const OptionType& option : link.type->options) {
      const std::string key = key_of(link, option);
      const std::string& value = before[key] = link.options.at(option.name);
      const bool is_kept = changed_.contains(key) && changed_.at(key) == value;
      if (option.type == MWCDR_OPTION_PATH && value != option.default_value && !is_kept)
        return false;
    }
  }
  return !before.empty() && std::ranges::all_of(changed_, [&](const auto& entry) {
    const auto& [key, value] = entry;
    return !texts_.contains(key) || before[key] == value || shows_in(value, file);
  });
} catch (const UsageError&) {
  return false;  // a step or a table of that run has gone
}

bool OutputScope::had_all(const Names& inputs) const {
  if (input_names_.empty()) {
    for (const FoundPart& part : survey_.parts) input_names_.insert(file_name(part.name()));
  }
  return !inputs.empty() && std::ranges::all_of(inputs, [&](const std::string& input) {
    return input_names_.contains(file_name(input));
  });
}

}  // namespace mwcdr::host
