// The plugin for orbits and geolocation, and how its sinks deliver their tables.
#include <mwcdr/text.hpp>

#include "steps.hpp"

namespace mwcdr::navigation {

void TrackSink::deliver(const std::string& table) const {
  if (context().output().empty()) return context().print(table);
  write_file(context().stage_file(context().output()), table);
}

}  // namespace mwcdr::navigation

MWCDR_PLUGIN("navigation", MWCDR_VERSION, mwcdr::navigation::locate_step(),
             mwcdr::navigation::orbits_step(), mwcdr::navigation::orbit_table_step(),
             mwcdr::navigation::crossings_step(), mwcdr::navigation::fit_heights_step(),
             mwcdr::navigation::repair_heights_step())
