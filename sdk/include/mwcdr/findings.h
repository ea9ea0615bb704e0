/* An extension by which a step tells what it has dropped, doubted or repaired. Each finding is one
 * row of the run's quality.csv, which docs/quality.md describes. */
#ifndef MWCDR_FINDINGS_H
#define MWCDR_FINDINGS_H

#include "plugin.h"

/* The id for mwcdr_host.extension; the revision is 1. */
#define MWCDR_FINDINGS "mwcdr.findings"

/* For mwcdr_step.flags: the step checks quality, so a run with it writes quality.csv into its
 * output folder even if nothing is found. */
#define MWCDR_STEP_CHECKS 128U

#define MWCDR_ACTION_DROP 0
#define MWCDR_ACTION_DOUBT 1
#define MWCDR_ACTION_REPAIR 2

/* The finding is about the monthly means of its period, and not about single scans. */
#define MWCDR_FINDING_MONTHS 1U

/* A text may be NULL, which is as "". */
typedef struct mwcdr_finding {
  uint32_t size;
  uint32_t flags;         /* MWCDR_FINDING_* */
  int32_t action;         /* MWCDR_ACTION_* */
  int32_t channel;        /* 0 for all */
  const char* check;      /* a fixed word, such as "orbit" */
  const char* platform;   /* "" if it is unknown */
  const char* instrument; /* "" for all */
  const char* layers;     /* with blanks between them; "" for all */
  double start;           /* seconds since 1970 UTC; there is no period unless start < end */
  double end;             /* the first time after the period */
  const char* input;      /* the file, if it is one file's */
  const char* note;       /* the cause, with numbers, for people */
} mwcdr_finding;

typedef struct mwcdr_findings {
  uint32_t size;
  uint32_t reserved;
  /* Copies the finding, and prints nothing. */
  mwcdr_status (*record)(mwcdr_context* context, const mwcdr_finding* finding);
  /* Calls `visit` for each finding of the job so far, in the table's order: those of its steps, and
   * those that its inputs brought. The list is whole in `finish` of a step of scope ALL. */
  mwcdr_status (*each)(mwcdr_context* context,
                       void (*visit)(void* user, const mwcdr_finding* finding), void* user);
} mwcdr_findings;

#endif
