// The platforms that a typed table names.
#pragma once

#include <map>
#include <mwcdr/context.hpp>
#include <mwcdr/table.hpp>

namespace mwcdr {

// A misspelt name would make its row pass unseen, so one that no satellites.csv lists is refused.
class PlatformColumn {
 public:
  // The row's platform, properly spelt. Throws BadInput if it is not listed.
  const std::string& listed(const Context& context, const Table& table, size_t row);

  // For a table that may also serve a platform of the user's own: a name that is not listed is
  // returned as it is, and remembered for `check`.
  const std::string& any(const Context& context, const Table& table, size_t row,
                         const std::string& typed);
  // Throws Error for a remembered name if the platform at hand is listed. If that is the user's
  // own, other such names may be too, and get only a warning.
  void check(const Context& context, const std::string& platform_at_hand) const;

 private:
  std::map<std::string, std::string> names_;     // by what was typed
  std::map<std::string, std::string> unlisted_;  // a message for each
};

}  // namespace mwcdr
