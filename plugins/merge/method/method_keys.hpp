// The [merge] keys of a method for one layer: the layer's own, then the method's, then those of the
// methods that it is based on.
#pragma once

#include <mwcdr/context.hpp>
#include <mwcdr/settings.hpp>

namespace mwcdr::merge {

// Errors name the file and line.
class MethodKeys {
 public:
  // The first table that has a key gives it. They must outlive this object.
  explicit MethodKeys(std::vector<const Settings*> tables) : tables_(std::move(tables)) {}
  static MethodKeys read(const Context& context, std::string method, const std::string& layer);

  void allow_only(const Names& keys) const;
  const Settings* find(std::string_view key) const;
  const Settings& operator[](std::string_view key) const;
  bool flag(std::string_view key) const { return find(key) != nullptr && find(key)->flag(); }
  double number(std::string_view key, double fallback, double least, double most) const;
  // Of the method's own table.
  const std::string& where() const { return tables_.front()->where(); }

 private:
  std::vector<const Settings*> tables_;
};

// The place of a name among the known ones. Throws Error with this status, starting with `where`.
int choice(const std::string& typed, const Names& known, const std::string& where,
           mwcdr_status status = MWCDR_FAILED);

}  // namespace mwcdr::merge
