/* What these examples do with a status. */
#ifndef EXAMPLE_CHECK_H
#define EXAMPLE_CHECK_H

#include <mwcdr/host.h>
#include <stdio.h>
#include <stdlib.h>

static inline void check(mwcdr_status status) {
  if (status == MWCDR_OK) return;
  fprintf(stderr, "%s\n", mwcdr_last_error());
  exit(EXIT_FAILURE);
}

#endif
