// Copies what toml++ parses into a tree, whose getters name the place of a wrong value.
#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <mwcdr/error.hpp>
#include <mwcdr/settings.hpp>
#include <mwcdr/text.hpp>

#include "toml_limits.hpp"

namespace mwcdr {

struct SettingsBuilder {
  static Settings build(const toml::node& node, std::string_view key, const std::string& path) {
    Settings settings;
    settings.key_ = key;
    settings.where_ = fmt::format("{}, line {}", path, node.source().begin.line);
    if (const toml::table* table = node.as_table()) {
      settings.kind_ = Settings::Kind::kTable;
      add_members(settings, *table, path);
    } else if (const toml::array* array = node.as_array()) {
      settings.kind_ = Settings::Kind::kList;
      for (const toml::node& item : *array) settings.items_.push_back(build(item, key, path));
    } else if (const auto* text = node.as_string()) {
      settings.value_ = text->get();
    } else if (const auto* integer = node.as_integer()) {
      settings.value_ = std::to_string(integer->get());
    } else if (const auto* number = node.as_floating_point()) {
      settings.value_ = fmt::format("{}", number->get());
    } else if (const auto* flag = node.as_boolean()) {
      settings.value_ = flag->get() ? "true" : "false";
    } else {
      throw BadInput(fmt::format("{}: put the date or time of {} in quotes", settings.where_, key));
    }
    return settings;
  }

  // The parser sorts a table's keys; this restores the order of the file.
  static void add_members(Settings& settings, const toml::table& table, const std::string& path) {
    std::vector<std::pair<const toml::key*, const toml::node*>> members;
    for (auto&& [key, value] : table) members.emplace_back(&key, &value);
    std::sort(members.begin(), members.end(), [](const auto& a, const auto& b) {
      return a.first->source().begin < b.first->source().begin;
    });
    for (const auto& [key, value] : members) {
      Settings member = build(*value, key->str(), path);
      if (settings.find(member.key_) != nullptr) {
        throw BadInput(fmt::format("{}: {} is given twice", member.where_, member.key_));
      }
      settings.items_.push_back(std::move(member));
    }
  }
};

Settings Settings::read(const std::string& path) {
  return parse(read_file_up_to(path, kMostTomlBytes), path);
}

Settings Settings::parse(std::string_view bytes, const std::string& path) {
  const std::string text = decode_text(bytes);
  try {
    check_toml_limits(text);
  } catch (const BadInput& error) {
    throw BadInput(fmt::format("{}, {}", path, error.what()));
  }
  try {
    return SettingsBuilder::build(toml::parse(text, std::string_view(path)), "", path);
  } catch (const toml::parse_error& error) {
    throw BadInput(
        fmt::format("{}, line {}: {}", path, error.source().begin.line, error.description()));
  }
}

const Settings* Settings::find(std::string_view key) const {
  if (!is_table()) throw BadInput(fmt::format("{}: {} must be a table", where_, key_));
  for (const Settings& item : items_) {
    if (same_name(item.key_, key)) return &item;
  }
  return nullptr;
}

const Settings& Settings::operator[](std::string_view key) const {
  if (const Settings* item = find(key)) return *item;
  throw BadInput(fmt::format("{}: {} is missing", where_, key));
}

const std::vector<Settings>& Settings::items(std::string_view key) const {
  static const std::vector<Settings> none;
  const Settings* item = find(key);
  if (item != nullptr && item->kind_ == Kind::kValue) {
    throw BadInput(fmt::format("{}: {} must be a table or a list", item->where_, key));
  }
  return item != nullptr ? item->items_ : none;
}

void Settings::allow_only(const std::vector<std::string>& keys) const {
  for (const Settings& item : items_) {
    if (std::none_of(keys.begin(), keys.end(),
                     [&](const std::string& key) { return same_name(key, item.key_); })) {
      throw BadInput(fmt::format("{}: unknown key \"{}\"{}", item.where_, item.key_,
                                 suggestion(item.key_, keys)));
    }
  }
}

const std::string& Settings::text() const {
  if (kind_ != Kind::kValue) throw BadInput(fmt::format("{}: {} must be one value", where_, key_));
  return value_;
}

double Settings::number() const {
  if (const std::optional<double> value = parse_number(text())) return *value;
  throw BadInput(fmt::format("{}: {} must be a number, not \"{}\"", where_, key_, value_));
}

int Settings::integer() const {
  const double value = number();
  if (value == std::floor(value) && std::abs(value) < 2e9) return static_cast<int>(value);
  throw BadInput(fmt::format("{}: {} must be a whole number, not {}", where_, key_, value_));
}

bool Settings::flag() const {
  if (const std::optional<bool> value = parse_flag(text())) return *value;
  throw BadInput(fmt::format("{}: {} must be true or false, not \"{}\"", where_, key_, value_));
}

std::vector<std::string> Settings::texts() const {
  if (!is_list()) return {text()};
  std::vector<std::string> values(items_.size());
  for (size_t i = 0; i < values.size(); ++i) values[i] = items_[i].text();
  return values;
}

std::vector<double> Settings::numbers() const {
  if (!is_list()) return {number()};
  std::vector<double> values(items_.size());
  for (size_t i = 0; i < values.size(); ++i) values[i] = items_[i].number();
  return values;
}

std::string Settings::text_or(std::string_view key, std::string_view fallback) const {
  const Settings* item = find(key);
  return item != nullptr ? item->text() : std::string(fallback);
}

double Settings::number_or(std::string_view key, double fallback) const {
  const Settings* item = find(key);
  return item != nullptr ? item->number() : fallback;
}

bool Settings::flag_or(std::string_view key, bool fallback) const {
  const Settings* item = find(key);
  return item != nullptr ? item->flag() : fallback;
}

}  // namespace mwcdr
