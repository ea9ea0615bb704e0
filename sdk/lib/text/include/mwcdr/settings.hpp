// A TOML file as a tree, without the parser's large headers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mwcdr {

// Keys match in any letter case, with "_" and "-" alike. Errors are BadInput, and name the file,
// the line and the key.
class Settings {
 public:
  static Settings read(const std::string& path);
  // `path` labels the text in messages.
  static Settings parse(std::string_view bytes, const std::string& path);

  bool is_table() const { return kind_ == Kind::kTable; }
  bool is_list() const { return kind_ == Kind::kList; }
  // Its key in its table, as written.
  const std::string& key() const { return key_; }
  // "file, line 12", to start a message.
  const std::string& where() const { return where_; }
  // The members of a table or list, in the file's order.
  const std::vector<Settings>& items() const { return items_; }

  const Settings* find(std::string_view key) const;
  const Settings& operator[](std::string_view key) const;
  // The members of the table or list under `key`; none if there is no such key.
  const std::vector<Settings>& items(std::string_view key) const;
  // Refuses any other key, so that a misspelt one is not passed over.
  void allow_only(const std::vector<std::string>& keys) const;

  // Any single value as text.
  const std::string& text() const;
  double number() const;
  int integer() const;
  bool flag() const;
  // A list of values; a single value counts as a list of one.
  std::vector<std::string> texts() const;
  std::vector<double> numbers() const;

  std::string text_or(std::string_view key, std::string_view fallback) const;
  double number_or(std::string_view key, double fallback) const;
  bool flag_or(std::string_view key, bool fallback) const;

 private:
  friend struct SettingsBuilder;
  enum class Kind { kValue, kList, kTable };

  Kind kind_ = Kind::kValue;
  std::string key_;
  std::string where_;
  std::string value_;
  std::vector<Settings> items_;
};

}  // namespace mwcdr
