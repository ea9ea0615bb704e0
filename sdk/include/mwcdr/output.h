/* Two extensions for output: a sink declares its file endings, so that the ending of -o can choose
 * it; and any step can ask what the output is. docs/writers.md has the rules. */
#ifndef MWCDR_OUTPUT_H
#define MWCDR_OUTPUT_H

#include "plugin.h"

/* The id for a sink's mwcdr_step.extension; the revision is 1. */
#define MWCDR_FILE_ENDINGS "mwcdr.file-endings"

/* A writer: it stores each dataset as one file, and the host may end any chain with it. It is given
 * no dataset of a kind that it does not accept, and none of MWCDR_RUN_ATTRIBUTES. */
#define MWCDR_WRITER 1U
/* The writer for a folder where the user chooses none, and between the stages of a recipe. It
 * accepts every kind of dataset, and a decoder reads its files back whole. */
#define MWCDR_WRITER_DEFAULT 2U

typedef struct mwcdr_file_endings {
  uint32_t size;
  uint32_t flags; /* MWCDR_WRITER*; 0 for a sink with files of its own, such as a report */
  /* Such as ".tif .tiff": each a dot and lower-case letters or digits. A writer's files in a folder
   * get the first. "" for a sink that only writes into a folder. */
  const char* endings;
} mwcdr_file_endings;

/* The attributes that steer a run, and belong in no file. */
#define MWCDR_RUN_ATTRIBUTES                                                                \
  "mwcdr_file_name mwcdr_input mwcdr_argument mwcdr_span mwcdr_neighbour mwcdr_supersedes " \
  "mwcdr_earlier_steps"

/* The id for mwcdr_host.extension; the revision is 1. */
#define MWCDR_OUTPUT "mwcdr.output"

typedef struct mwcdr_output {
  uint32_t size;
  uint32_t reserved;
  /* The ending of mwcdr_host.output, in lower case, if it is one file; "" if it is a folder or
   * there is none. Holds as long as the context. */
  const char* (*file_ending)(mwcdr_context* context);
  /* From a writer's `push`: the name that the dataset has in a folder, with the writer's ending.
   * Holds until that call returns. Elsewhere it is "". */
  const char* (*file_name)(mwcdr_context* context);
} mwcdr_output;

#endif
