/* Components: pieces that one plugin offers to a step of another, such as a term of the merge.
 *
 * A component is listed among its plugin's steps, with the kind below, but stands in no chain. The
 * host reads only its name, summary, citation, options and extension, and never creates it. The
 * step that uses it asks that extension for a table, whose header says the rest. Components have
 * names of their own, so one may share its name with a step. */
#ifndef MWCDR_COMPONENTS_H
#define MWCDR_COMPONENTS_H

#include "plugin.h"

#define MWCDR_KIND_COMPONENT 4

/* The id for mwcdr_host.extension; the revision is 1. */
#define MWCDR_COMPONENTS "mwcdr.components"

typedef struct mwcdr_components {
  uint32_t size;
  uint32_t reserved;
  /* Gives component number `index`, from 0 and in order of name, or MWCDR_NOT_FOUND. Of two with
   * one name, that of the earlier plugin folder counts. `plugin` is its plugin's name and version.
   * Both hold as long as the context. */
  mwcdr_status (*component_at)(mwcdr_context* context, int64_t index, const mwcdr_step** component,
                               const char** plugin);
  /* Gives a line for each plugin that failed to load, with the cause, or "": for a message about a
   * component that is not there. It holds until this thread asks again. */
  const char* (*failures)(mwcdr_context* context);
} mwcdr_components;

#endif
