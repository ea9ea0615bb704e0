// The step behind --source, which brings an archive's files to a chain; see mwcdr/provider.h.
#pragma once

#include <mwcdr/plugin.h>

namespace mwcdr::fetch {

const mwcdr_step* download_step();

}  // namespace mwcdr::fetch
