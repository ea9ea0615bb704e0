#include <mwcdr/text.hpp>

#include "steps.hpp"

namespace mwcdr::orbit {

void TrackSink::deliver(const std::string& table) const {
  if (context().output().empty()) return context().print(table);
  write_file(context().stage_file(context().output()), table);
}

}  // namespace mwcdr::orbit

MWCDR_PLUGIN("locate", MWCDR_VERSION, mwcdr::orbit::locate_step(), mwcdr::orbit::exclude_step(),
             mwcdr::orbit::orbits_step(), mwcdr::orbit::orbit_table_step(),
             mwcdr::orbit::crossings_step(), mwcdr::orbit::fit_heights_step(),
             mwcdr::orbit::extras_step())
