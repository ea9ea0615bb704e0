/* An extension for a step whose path options name a collection that grows with time, such as a
 * folder of model fields. Without it, any change there redoes every satellite-month. */
#ifndef MWCDR_PERIOD_STATE_H
#define MWCDR_PERIOD_STATE_H

#include "types.h"

/* The id for mwcdr_step.extension; the revision is 1. */
#define MWCDR_PERIOD_STATE "mwcdr.period-state"

typedef struct mwcdr_period_state {
  uint32_t size;
  uint32_t reserved;
  /* Points `text` at anything that changes whenever those files would change the step's results for
   * scans from `start` to `end`, in seconds since 1970. It holds until the instance's next call.
   * The period is all of time if the step was given a dataset without "scan_time". */
  mwcdr_status (*describe)(void* instance, double start, double end, const char** text);
} mwcdr_period_state;

#endif
