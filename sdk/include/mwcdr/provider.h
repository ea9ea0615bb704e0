/* An extension for a step that brings a job its input files, as from an archive on the network.
 *
 * The step is of the kind MWCDR_KIND_SOURCE, and the host calls neither its `survey` nor its
 * `decode`. It lists the files once. The host then works a month at a time: it asks for the next
 * month's files while it reads this month's, releases each when no month needs it any more, and
 * asks for none where its outputs are up to date. A file in which a decoder's `survey` finds no
 * part counts as a gap, and not as a lost input. */
#ifndef MWCDR_PROVIDER_H
#define MWCDR_PROVIDER_H

#include "types.h"

/* The id for mwcdr_step.extension; the revision is 1. */
#define MWCDR_PROVIDER "mwcdr.provider"

typedef struct mwcdr_offered_file {
  uint32_t size;
  uint32_t reserved;
  const char* path;    /* where it will lie */
  const char* version; /* changes with its content; "" if unknown, and it is then never reused */
  double start;        /* between which its data lie, in the seconds of mwcdr_part */
  double end;
  int64_t bytes; /* that are still to be brought */
} mwcdr_offered_file;

typedef struct mwcdr_offer {
  uint32_t size;
  uint32_t reserved;
  const char* name; /* of this choice of files; the same for any months */
  double start;     /* the months to work on, as [start, end) */
  double end;
  /* Those that reach into the months, and those within an hour of one that does. */
  const mwcdr_offered_file* const* files;
  int64_t file_count;
} mwcdr_offer;

/* The calls come one at a time, on any thread. What they give holds as long as the instance.
 * `files` are places in mwcdr_offer.files. A failure ends the job. */
typedef struct mwcdr_provider {
  uint32_t size;
  uint32_t reserved;
  /* Lines of "name=value": what these files call for. The host gives each to a recipe that has a
   * parameter of that name, unless the user has set it. */
  mwcdr_status (*implied)(void* instance, const char** parameters);
  /* Must fail rather than give a list that may lack some files. `folder` is for the files, unless
   * the user wants them kept. The host makes it before `bring` and removes it when the months are
   * done; until then it keeps what a stopped run has left there. */
  mwcdr_status (*list)(void* instance, const char* folder, const mwcdr_offer** offer);
  /* Puts the files at their paths. It warns of each that it cannot, and counts those in `lacking`;
   * the host then leaves their month undone. `phase` is a title for mwcdr_task.progress. */
  mwcdr_status (*bring)(void* instance, const int64_t* files, int64_t count, const char* phase,
                        int64_t* lacking);
  /* Frees the room that the files take, whole or unfinished. They may never have been brought. */
  mwcdr_status (*release)(void* instance, const int64_t* files, int64_t count);
} mwcdr_provider;

#endif
