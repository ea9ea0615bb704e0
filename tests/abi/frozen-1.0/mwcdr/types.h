/* What the plugin ABI (plugin.h) and the host API (host.h) have in common: statuses, datasets and
 * options. docs/abi.md has the rules by which these declarations may change.
 *
 * All text is UTF-8 and ends with a zero byte. A struct that starts with `size` may grow at its
 * end: whoever declares one sets `size` to its sizeof, and the other side touches no more. */
#ifndef MWCDR_TYPES_H
#define MWCDR_TYPES_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MWCDR_ABI_MAJOR 1
#define MWCDR_ABI_MINOR 0

/* True if the size-first struct at `pointer` is long enough to hold `member`. */
#define MWCDR_HAS_MEMBER(type, pointer, member) \
  ((pointer)->size >= offsetof(type, member) + sizeof(((type*)0)->member))

/* Every call that can fail returns one of these. The first four are the command's exit statuses. */
typedef int32_t mwcdr_status;
#define MWCDR_OK 0
#define MWCDR_FAILED 1    /* the run cannot go on */
#define MWCDR_USAGE 2     /* wrong option, argument or order of calls */
#define MWCDR_SKIPPED 3   /* a job is done, but some inputs were skipped or cut short */
#define MWCDR_BAD_INPUT 4 /* this input is unusable; the host names it and goes on */
#define MWCDR_NOT_FOUND 5 /* no such name or index; from a decoder, "not my format" */
#define MWCDR_CANCELLED 6

/* Element types. A missing floating-point value is NaN. */
#define MWCDR_CHAR 1
#define MWCDR_INT8 2
#define MWCDR_UINT8 3
#define MWCDR_INT16 4
#define MWCDR_UINT16 5
#define MWCDR_INT32 6
#define MWCDR_INT64 7
#define MWCDR_FLOAT32 8
#define MWCDR_FLOAT64 9

/* Levels of message. */
#define MWCDR_RESULT 1  /* what the user asked to see; the command sends it to stdout as it is */
#define MWCDR_NOTE 2    /* worth a line on stderr */
#define MWCDR_WARNING 3 /* the result is not what the user may assume */

/* Named dimensions, typed arrays and attributes, in the host's memory. One thread at a time may
 * change a dataset; several may read it. */
typedef struct mwcdr_dataset mwcdr_dataset;

/* A view of one variable, attribute or dimension. The caller sets `size`, and the host the rest.
 * The pointers hold until that item is replaced or removed, or its dataset is destroyed. */
typedef struct mwcdr_array {
  uint32_t size;
  int32_t type; /* MWCDR_FLOAT32, ...; 0 for a dimension */
  const char* name;
  int64_t rank;                  /* 0 for a scalar, an attribute or a dimension */
  const char* const* dimensions; /* `rank` names, slowest first */
  const int64_t* shape;          /* `rank` lengths */
  int64_t count;                 /* number of elements; of a dimension, its length */
  void* data;                    /* contiguous; a text attribute also has a closing zero byte */
} mwcdr_array;

/* The operations on datasets. `variable` is NULL for the attributes of the dataset itself.
 * The *_at calls count from 0 in order of creation, and end with MWCDR_NOT_FOUND. */
typedef struct mwcdr_dataset_api {
  uint32_t size;
  uint32_t reserved;
  /* The cause of this thread's latest failed call into the host; holds until the next one. */
  const char* (*last_error)(void);
  mwcdr_status (*create)(mwcdr_dataset** created);
  mwcdr_status (*clone)(const mwcdr_dataset* dataset, mwcdr_dataset** copy);
  void (*destroy)(mwcdr_dataset* dataset); /* NULL is allowed */
  /* A dimension that a variable uses cannot change its length. */
  mwcdr_status (*set_dimension)(mwcdr_dataset* dataset, const char* name, int64_t length);
  mwcdr_status (*dimension_at)(const mwcdr_dataset* dataset, int64_t index, mwcdr_array* view);
  /* Allocates a variable full of NaN, or of 0 if it is not floating-point, in place of any other
   * of that name. A name like "group/name" is written to a NetCDF group. `view` may be NULL. */
  mwcdr_status (*add_variable)(mwcdr_dataset* dataset, const char* name, int32_t type, int64_t rank,
                               const char* const* dimensions, mwcdr_array* view);
  mwcdr_status (*find_variable)(const mwcdr_dataset* dataset, const char* name, mwcdr_array* view);
  mwcdr_status (*variable_at)(const mwcdr_dataset* dataset, int64_t index, mwcdr_array* view);
  mwcdr_status (*remove_variable)(mwcdr_dataset* dataset, const char* name);
  /* Copies `count` values. Text is MWCDR_CHAR, counted without its zero byte. */
  mwcdr_status (*set_attribute)(mwcdr_dataset* dataset, const char* variable, const char* name,
                                int32_t type, int64_t count, const void* values);
  mwcdr_status (*find_attribute)(const mwcdr_dataset* dataset, const char* variable,
                                 const char* name, mwcdr_array* view);
  mwcdr_status (*attribute_at)(const mwcdr_dataset* dataset, const char* variable, int64_t index,
                               mwcdr_array* view);
  mwcdr_status (*remove_attribute)(mwcdr_dataset* dataset, const char* variable, const char* name);
} mwcdr_dataset_api;

/* Types of option. The host checks each value, and hands it on in the form given here. */
#define MWCDR_OPTION_TEXT 0
#define MWCDR_OPTION_FLAG 1    /* "true" or "false" */
#define MWCDR_OPTION_INTEGER 2 /* decimal digits */
#define MWCDR_OPTION_NUMBER 3  /* finite, with a decimal point */
#define MWCDR_OPTION_PATH 4    /* a file or folder to read: it exists, and the path is absolute */

/* An option of a step, or a parameter of a recipe. */
typedef struct mwcdr_option {
  uint32_t size;
  int32_t type;              /* MWCDR_OPTION_* */
  const char* name;          /* lower case, words joined by "-" */
  const char* default_value; /* NULL or "": no value unless the user gives one */
  const char* help;
  const char* unit;    /* may be NULL */
  const char* choices; /* the allowed values, separated by blanks; NULL or "" allows any */
} mwcdr_option;

#ifdef __cplusplus
}
#endif

#endif
