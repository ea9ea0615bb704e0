/* The plugin ABI. A plugin is a shared library that exports mwcdr_plugin_entry and nothing else.
 * It links no part of mwcdr: everything it needs comes in the mwcdr_host table.
 *
 * No exception may leave a plugin, and neither side frees what the other allocated. A pointer
 * passed to a call is borrowed until the call returns, unless its comment says otherwise. */
#ifndef MWCDR_PLUGIN_H
#define MWCDR_PLUGIN_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The host's side of one instance of a step, from `create` until `destroy` returns. */
typedef struct mwcdr_context mwcdr_context;

/* A file, a member of a bundle, or bytes in memory, offered to a decoder. The host has already
 * undone any compression. The name need not be a path: see input_path, and files.h. */
typedef struct mwcdr_input {
  uint32_t size;
  uint32_t reserved;
  const char* name;    /* the path as the user gave it, or the label of the bytes */
  const uint8_t* head; /* the first 16384 bytes, or all if there are fewer */
  int64_t head_size;
} mwcdr_input;

/* The part holds no data of its own: it serves the parts of other inputs that have its `key`. */
#define MWCDR_PART_COMPANION 1U

/* A piece of work that a decoder finds in an input, or that a source can make: usually one
 * instrument's orbit. The host sorts parts into satellite-months by these members alone. */
typedef struct mwcdr_part {
  uint32_t size;
  uint32_t flags;         /* MWCDR_PART_* */
  const char* content;    /* the kind of dataset that it gives: "swath", "grid", "record", ... */
  const char* platform;   /* "" if none */
  const char* instrument; /* "" if none */
  double start;           /* first and last time, in seconds since 1970 UTC without leap seconds; */
  double end;             /* NaN if it has no time */
  int64_t index;          /* the step's own number for the part, handed back to `decode` */
  const char* key;        /* pairs a part with its companion; NULL or "" if it has none */
} mwcdr_part;

/* What the host does for a step. Call these from within a call that the host made, on its thread.
 * `datasets`, `lock`, `unlock` and `cancelled` may be used from any thread. */
typedef struct mwcdr_host {
  uint32_t size;
  uint32_t abi_minor;
  const mwcdr_dataset_api* datasets;

  /* Notes the cause of a failure and returns `status`, for the step to return in turn.
   * The host adds the names of the step and of the input. */
  mwcdr_status (*fail)(mwcdr_context* context, mwcdr_status status, const char* message);
  /* `level` is MWCDR_RESULT, _NOTE or _WARNING. A repeated note or warning is shown once. */
  void (*message)(mwcdr_context* context, int32_t level, const char* text);
  /* Reports an input as wholly or partly lost, so that the job ends with MWCDR_SKIPPED.
   * `input` is its name, or NULL for the one being handled. */
  void (*skip)(mwcdr_context* context, const char* input, const char* cause);
  /* Non-zero once the job is to stop. A step that works for long returns MWCDR_CANCELLED. */
  int32_t (*cancelled)(mwcdr_context* context);
  /* The checked value of a declared option, "" if it has none, NULL if it is not declared.
   * Holds as long as the context. */
  const char* (*option)(mwcdr_context* context, const char* name);
  /* How many threads the step may use now: 1 while its copies work side by side. */
  int32_t (*workers)(mwcdr_context* context);

  /* Passes a dataset on, from `decode`, `push` or `finish`. The host owns it afterwards, whatever
   * the status; a step returns any status but MWCDR_OK as it is. */
  mwcdr_status (*emit)(mwcdr_context* context, mwcdr_dataset* dataset);
  /* The satellite-month being worked on, as [start, end) in the seconds of mwcdr_part;
   * MWCDR_NOT_FOUND if there is none. */
  mwcdr_status (*month)(mwcdr_context* context, double* start, double* end);

  /* Finds match number `index` (from 0) for a name such as "layers/MSU.toml" in the data folders
   * of all plugins; an absolute name stands for itself. The host records the file's checksum in the
   * outputs of this call, so ask each time a table is used and cache what was read by `checksum`.
   * `path` holds as long as the context. */
  mwcdr_status (*find_data)(mwcdr_context* context, const char* name, int64_t index,
                            const char** path, uint64_t* checksum);

  /* The output that the user named; "" if none. Holds as long as the context. */
  const char* (*output)(mwcdr_context* context);
  /* Gives a temporary path to write. When the current call returns MWCDR_OK the host renames it to
   * `path`, making folders as needed; otherwise the host removes it. A name that leads out of the
   * output, or is hidden, gives MWCDR_BAD_INPUT. */
  mwcdr_status (*stage_file)(mwcdr_context* context, const char* path, const char** temporary);

  /* Process-wide recursive locks for libraries that are not thread-safe. Agreed names: "netcdf"
   * (HDF5 too), "hdf4", "eccodes". Do not emit while holding one. */
  void (*lock)(const char* name);
  void (*unlock)(const char* name);

  /* From `survey`: announces a part. The host copies it. */
  mwcdr_status (*add_part)(mwcdr_context* context, const mwcdr_part* part);
  /* From `survey` or `decode`: the whole input in memory, or as a plain file for a library to open.
   * They hold until that call returns. A survey that can do with the head should. */
  mwcdr_status (*input_bytes)(mwcdr_context* context, const uint8_t** bytes, int64_t* count);
  mwcdr_status (*input_path)(mwcdr_context* context, const char** path);
  /* From `decode`: the part's companion as a plain file, or MWCDR_NOT_FOUND. */
  mwcdr_status (*companion_path)(mwcdr_context* context, const char** path);
  /* From `decode`: non-zero if the chain uses this channel (the instrument's own number), or if a
   * step lists this variable as required or optional. Others may be left out. */
  int32_t (*wants_channel)(mwcdr_context* context, int32_t channel);
  int32_t (*wants_variable)(mwcdr_context* context, const char* name);
  /* From `needs`: asks for a channel. */
  void (*need_channel)(mwcdr_context* context, int32_t channel);

  /* An optional table of the host's, by id and revision; NULL if it has none. */
  const void* (*extension)(const char* id, int32_t revision);
} mwcdr_host;

/* Kinds of step. components.h has one more. */
#define MWCDR_KIND_FILTER 0  /* datasets in, datasets out */
#define MWCDR_KIND_DECODER 1 /* inputs in, datasets out; chosen by content */
#define MWCDR_KIND_SOURCE 2  /* makes datasets from its options alone; starts a chain */
#define MWCDR_KIND_SINK 3    /* writes or prints; may pass datasets on */

/* What one instance of a filter or sink sees. An instance is never called by two threads at once.
 *
 * DATASET  any of the datasets, in any order. It keeps nothing between them and emits only from
 *          `push`. The host runs several instances side by side.
 * MONTH    one platform's datasets that start in one month, in order of time, all instruments
 *          together. Neighbours that overlap them or the month come too, with the attribute
 *          "mwcdr_neighbour" set. Sinks and steps of scope ALL never see those.
 * ALL      everything, ordered by platform and then by time. */
#define MWCDR_SCOPE_DATASET 0
#define MWCDR_SCOPE_MONTH 1
#define MWCDR_SCOPE_ALL 2

/* An adjustment: the host refuses to apply it to data that have already had it. */
#define MWCDR_STEP_ONCE 1U
/* It can do without the channels that its `needs` does not ask for. Without this flag a step is
 * given every channel. */
#define MWCDR_STEP_SOME_CHANNELS 2U
/* Order. The host refuses a step that comes too late, in a chain or on a file that it resumes.
 * EDITS        It changes or drops values in place; ONCE implies this. It cannot follow a FINAL
 *              step, unless it lists as required or optional a variable which that step adds.
 * FINAL        The variables that it adds take the place of those that it lists as required or
 *              optional, so a later change to those would be lost. It always adds the first.
 * AS_MEASURED  It needs the values as the instrument gave them, and cannot follow a step that
 * NORMALISES   turns them into what would have been measured at another angle, time or the like. */
#define MWCDR_STEP_EDITS 4U
#define MWCDR_STEP_FINAL 8U
#define MWCDR_STEP_AS_MEASURED 16U
#define MWCDR_STEP_NORMALISES 32U
/* It tells its inputs apart by argument, so a file that two arguments name is read for each. */
#define MWCDR_STEP_EACH_ARGUMENT 64U

/* A step. Lists are separated by blanks, and NULL stands for "". Datasets carry their kind in the
 * attribute "mwcdr_content"; those of a kind that a step does not accept go past it untouched. */
typedef struct mwcdr_step {
  uint32_t size;
  int32_t kind;   /* MWCDR_KIND_* */
  int32_t scope;  /* MWCDR_SCOPE_* */
  uint32_t flags; /* MWCDR_STEP_* */
  const char* name;
  const char* summary;
  const char* citation;
  const char* accepts;  /* kinds of dataset; "" for any */
  const char* yields;   /* kinds of dataset; "" for the kind that it was given */
  const char* required; /* variables; the host skips a dataset that lacks one */
  const char* optional; /* variables that it uses if they are there */
  const char* produced; /* variables that it adds */
  const mwcdr_option* const* options;
  int64_t option_count;

  /* Checks the options and makes an instance; it writes nothing. The host calls it before it reads
   * any data and again for each satellite-month and worker, so keep it cheap. `host` holds for
   * good. `destroy` follows each `create` that returned MWCDR_OK. */
  mwcdr_status (*create)(const mwcdr_host* host, mwcdr_context* context, void** instance);
  void (*destroy)(void* instance);

  /* Filters and sinks. `push` owns the dataset, whatever it returns: it emits, keeps or destroys
   * it. `finish` (may be NULL) follows the last push of a MONTH or ALL step. */
  mwcdr_status (*push)(void* instance, mwcdr_dataset* dataset);
  mwcdr_status (*finish)(void* instance);
  /* May be NULL. Calls need_channel for what it wants of this platform and instrument.
   * The host does not read a swath of which nothing is wanted. */
  mwcdr_status (*needs)(void* instance, const mwcdr_part* part);

  /* Decoders. Judges the head alone, on any thread: 0 for "not mine", up to 100 for "certainly".
   * It may point `reason` at a static text that says why not. */
  int32_t (*probe)(const mwcdr_input* input, const char** reason);
  /* Decoders, surest first, and sources, with a NULL input. `survey` calls add_part for each part,
   * or declines with MWCDR_NOT_FOUND. `decode` emits one part, perhaps on another instance. */
  mwcdr_status (*survey)(void* instance, const mwcdr_input* input);
  mwcdr_status (*decode)(void* instance, const mwcdr_input* input, const mwcdr_part* part);

  /* May be NULL. An optional table of the step's, by id and revision; NULL if it has none. */
  const void* (*extension)(const char* id, int32_t revision);
} mwcdr_step;

/* A plugin. It and all that it points to hold for good: the host never unloads a plugin. */
typedef struct mwcdr_plugin {
  uint32_t size;
  uint32_t abi_major; /* MWCDR_ABI_MAJOR; these first three members never move */
  uint32_t abi_minor; /* MWCDR_ABI_MINOR */
  uint32_t reserved;
  const char* name;
  const char* version;
  const mwcdr_step* const* steps;
  int64_t step_count;
} mwcdr_plugin;

/* Given the host's ABI version. Cheap, safe to repeat, and on any thread. */
__attribute__((visibility("default"))) const mwcdr_plugin* mwcdr_plugin_entry(uint32_t host_major,
                                                                              uint32_t host_minor);

#ifdef __cplusplus
}
#endif

#endif
