// The rule that no step may come after one that would lose or spoil its work. plugin.h has the
// flags.
#pragma once

#include "core/provenance.hpp"
#include "loader/registry.hpp"

namespace mwcdr::host {

struct Link;

// Throws UsageError if the links cannot work in this order. Tells each link which steps its data
// must not have been through, for files that an earlier run has made.
void check_order(const Registry& registry, std::vector<Link>& links);

// Throws BadInput if the dataset has been through a step that this one should have come before.
void check_history(const Link& link, const mwcdr_dataset& dataset);

// For a step that has not declared what it edits: if a FINAL step has been before it, `note_final`
// remembers the values, and `check_final` throws UsageError if it has changed them in vain.
void note_final(const Link& link, mwcdr_dataset& dataset);
void check_final(const Link& link, mwcdr_dataset& dataset);

}  // namespace mwcdr::host
