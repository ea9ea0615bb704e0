// Brings the attributes of a file that an earlier release wrote up to date.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr {

// The first release stated some facts only in its notes. This gives each its attribute, unless the
// dataset has that already. A reader of files calls it once mwcdr_content is set; nothing else may
// look at the wording of a note.
void add_attributes_from_notes(Dataset& dataset);

}  // namespace mwcdr
