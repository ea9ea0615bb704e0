/* An extension for a step that makes no datasets, such as one that downloads files. */
#ifndef MWCDR_TASK_H
#define MWCDR_TASK_H

#include "plugin.h"

/* For the mwcdr_step.flags of a source: it does all its work in one call of `survey`, and stands
 * alone in its job. It keeps the files under mwcdr_host.output, which may be "", by itself. On the
 * command line, a recipe of such a step takes its first parameter in place of inputs. */
#define MWCDR_STEP_TASK 256U

/* The id for mwcdr_host.extension; the revision is 1. */
#define MWCDR_TASK "mwcdr.task"

/* For any thread, until the call that the host made returns. */
typedef struct mwcdr_task {
  uint32_t size;
  uint32_t reserved;
  /* Shows how far a phase of the work has come. It ends when `done` reaches `total`. */
  void (*progress)(mwcdr_context* context, const char* phase, int64_t done, int64_t total);
  /* Non-zero if the user asks that work be done again even where it is up to date. */
  int32_t (*redo)(mwcdr_context* context);
} mwcdr_task;

#endif
