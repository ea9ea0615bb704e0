/* An extension of the host's, for a step that opens files by name: those that a path option names,
 * or inputs that it reads a piece at a time. They may be compressed or bundled, as inputs may. */
#ifndef MWCDR_FILES_H
#define MWCDR_FILES_H

#include "plugin.h"

/* The id for mwcdr_host.extension; the revision is 1. */
#define MWCDR_FILES "mwcdr.files"

typedef struct mwcdr_plain_file mwcdr_plain_file;

/* For any call into a step, and any thread. After a failure, mwcdr_dataset_api.last_error gives the
 * cause. */
typedef struct mwcdr_files {
  uint32_t size;
  uint32_t reserved;
  /* Gives file number `index`, from 0 and in order of name, of a file, folder or bundle; or
   * MWCDR_NOT_FOUND. They are listed as inputs are, once in a job. `version` changes whenever the
   * file does. `problem` is "", or why it cannot be read. The texts hold as long as the context. */
  mwcdr_status (*file_at)(mwcdr_context* context, const char* path, int64_t index,
                          const char** name, const char** version, const char** problem);
  /* Gives the path of a plain, uncompressed file with the content of a listed file or of an input
   * (mwcdr_input.name); or MWCDR_BAD_INPUT. It holds until `close`, which must come before the
   * step's `destroy` returns. Meanwhile a hang or crash of this thread is put down to the file. */
  mwcdr_status (*open)(mwcdr_context* context, const char* name, mwcdr_plain_file** file,
                       const char** path);
  void (*close)(mwcdr_plain_file* file);
} mwcdr_files;

#endif
