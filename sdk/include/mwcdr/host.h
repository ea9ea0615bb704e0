/* The host API: all that the mwcdr command does, for C and Fortran programs. Link with -lmwcdr.
 *
 * The library never prints or exits. A call that fails returns a status, and mwcdr_last_error gives
 * the cause. Floating-point traps are masked during a call and restored after it. A session or job
 * is for one thread at a time, apart from mwcdr_job_cancel and mwcdr_job_inputs_at_hand. It
 * installs no signal handler. */
#ifndef MWCDR_HOST_H
#define MWCDR_HOST_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

const char* mwcdr_version(void);
/* The cause of this thread's latest failed call; holds until the next one fails. */
const char* mwcdr_last_error(void);

/* A program that calls NetCDF or HDF5 on other threads while a job runs holds "netcdf" to do so. */
void mwcdr_lock(const char* name);
void mwcdr_unlock(const char* name);

/* Datasets. mwcdr_dataset_api in types.h describes each call. */
const mwcdr_dataset_api* mwcdr_dataset_functions(void);
mwcdr_status mwcdr_dataset_create(mwcdr_dataset** created);
mwcdr_status mwcdr_dataset_clone(const mwcdr_dataset* dataset, mwcdr_dataset** copy);
void mwcdr_dataset_destroy(mwcdr_dataset* dataset);
mwcdr_status mwcdr_dataset_set_dimension(mwcdr_dataset* dataset, const char* name, int64_t length);
mwcdr_status mwcdr_dataset_dimension_at(const mwcdr_dataset* dataset, int64_t index,
                                        mwcdr_array* view);
mwcdr_status mwcdr_dataset_add_variable(mwcdr_dataset* dataset, const char* name, int32_t type,
                                        int64_t rank, const char* const* dimensions,
                                        mwcdr_array* view);
mwcdr_status mwcdr_dataset_find_variable(const mwcdr_dataset* dataset, const char* name,
                                         mwcdr_array* view);
mwcdr_status mwcdr_dataset_variable_at(const mwcdr_dataset* dataset, int64_t index,
                                       mwcdr_array* view);
mwcdr_status mwcdr_dataset_remove_variable(mwcdr_dataset* dataset, const char* name);
mwcdr_status mwcdr_dataset_set_attribute(mwcdr_dataset* dataset, const char* variable,
                                         const char* name, int32_t type, int64_t count,
                                         const void* values);
mwcdr_status mwcdr_dataset_find_attribute(const mwcdr_dataset* dataset, const char* variable,
                                          const char* name, mwcdr_array* view);
mwcdr_status mwcdr_dataset_attribute_at(const mwcdr_dataset* dataset, const char* variable,
                                        int64_t index, mwcdr_array* view);
mwcdr_status mwcdr_dataset_remove_attribute(mwcdr_dataset* dataset, const char* variable,
                                            const char* name);

/* Copies the caller's array into a variable, making its dimensions, which `dimensions` names
 * slowest first and separated by blanks. Lengths that disagree with other variables are refused.
 * A variable that is there already keeps its attributes and its type. */
mwcdr_status mwcdr_dataset_put(mwcdr_dataset* dataset, const char* name, int32_t type,
                               const char* dimensions, int64_t rank, const int64_t* shape,
                               const void* values);
/* Gives the lengths of a variable that must have `rank` dimensions. Unless `values` is NULL, also
 * copies it there as doubles; call it with NULL first, to learn how many there are. */
mwcdr_status mwcdr_dataset_get(const mwcdr_dataset* dataset, const char* name, int64_t rank,
                               int64_t* shape, double* values);
/* A swath with every variable of docs/files.md, all missing, to fill in. `kind` is "antenna" or
 * "brightness"; `channels` and `frequencies` (GHz) have `channel_count` entries. */
mwcdr_status mwcdr_swath_create(const char* platform, const char* instrument, const char* kind,
                                int64_t channel_count, const int32_t* channels,
                                const double* frequencies, int64_t scans, int64_t views,
                                mwcdr_dataset** created);

/* A session holds the plugins and recipes. They are looked for in the folders of `plugin_path`
 * (separated by ":"; may be NULL), then in those of MWCDR_PLUGIN_PATH, then in the install. */
typedef struct mwcdr_session mwcdr_session;
mwcdr_status mwcdr_session_create(const char* plugin_path, mwcdr_session** created);
void mwcdr_session_destroy(mwcdr_session* session); /* its jobs stay usable */

/* Formats of text. What these calls give holds until the next of them on that session or job. */
#define MWCDR_FORMAT_TEXT 0
#define MWCDR_FORMAT_JSON 1
#define MWCDR_FORMAT_MARKDOWN 2 /* for the steps alone */

/* One step and its options; or, if `step` is NULL, all steps, folders and load failures. */
mwcdr_status mwcdr_session_describe(mwcdr_session* session, const char* step, int32_t format,
                                    const char** text);
/* The names of the recipes in order, from 0, ending with MWCDR_NOT_FOUND. */
mwcdr_status mwcdr_session_recipe_at(mwcdr_session* session, int64_t index, const char** name,
                                     const char** summary);

/* Tests a plugin against the rules of the ABI. Each check runs in a child process for at most
 * `timeout` seconds, so a crash is a finding. `samples` are files that the plugin should handle.
 * MWCDR_FAILED if any check fails. The report holds until this thread's next call of this. */
mwcdr_status mwcdr_check_plugin(const char* plugin, const char* const* samples,
                                int64_t sample_count, double timeout, const char** report);

/* A job is one run of a recipe (a name, or the path of a file), or with NULL of a chain of steps.
 */
typedef struct mwcdr_job mwcdr_job;
mwcdr_status mwcdr_job_create(mwcdr_session* session, const char* recipe, mwcdr_job** created);
void mwcdr_job_destroy(mwcdr_job* job);

/* The recipe's summary and description, and its parameters, which hold as long as the job. */
mwcdr_status mwcdr_job_recipe_help(mwcdr_job* job, const char** text);
mwcdr_status mwcdr_job_parameter_at(mwcdr_job* job, int64_t index, const mwcdr_option** parameter);
mwcdr_status mwcdr_job_set_parameter(mwcdr_job* job, const char* name, const char* value);
/* "name" or "name:key=value,key=value", for a job without a recipe. */
mwcdr_status mwcdr_job_add_step(mwcdr_job* job, const char* step);

/* A file, a bundle, a folder, or "@list". */
mwcdr_status mwcdr_job_add_input(mwcdr_job* job, const char* input);
/* The content of a file, or a dataset. Both are copied. A dataset without the attribute
 * "mwcdr_content" is taken to be of the kind that the chain starts with. */
mwcdr_status mwcdr_job_add_bytes(mwcdr_job* job, const char* name, const void* bytes,
                                 int64_t count);
mwcdr_status mwcdr_job_add_dataset(mwcdr_job* job, const mwcdr_dataset* dataset);

/* "output"        file or folder to write, as -o
 * "output-format" the file ending of the writer for a folder, such as "csv"
 * "keep-results"  "true" keeps what leaves the chain, for mwcdr_job_take_result
 * "jobs"          number of worker threads; 1 unless set
 * "shard"         "K/N": only share K, from 1, of N shares of the satellite-months
 * "decoder"       the only decoder to try
 * "redo"          "true" redoes satellite-months whose outputs are up to date
 * "command"       what the outputs' history records
 * "patience"      seconds of processor time that reading an input may take with no sign of
 *                 progress before a warning names it, and as many again for each 20 MB; 5 unless
 * set */
mwcdr_status mwcdr_job_configure(mwcdr_job* job, const char* setting, const char* value);
/* MWCDR_NOT_FOUND if the recipe would refuse "output-format", might refuse "shard", or would ignore
 * "redo" whatever its parameters. */
mwcdr_status mwcdr_job_has_use_for(mwcdr_job* job, const char* setting);

/* Called one at a time, from any of the job's threads. `level` is MWCDR_RESULT, _NOTE or _WARNING.
 * Either may be NULL. They must not call into the job, except to cancel it. */
typedef void (*mwcdr_message_callback)(void* user, int32_t level, const char* text);
typedef void (*mwcdr_progress_callback)(void* user, const char* phase, int64_t done, int64_t total);
mwcdr_status mwcdr_job_listen(mwcdr_job* job, mwcdr_message_callback on_message,
                              mwcdr_progress_callback on_progress, void* user);

/* Called once, on a thread of its own, when an input has used up the patience four times over. A
 * thread that hangs in a library cannot be stopped, so this should cancel the job and end the
 * program. */
typedef void (*mwcdr_hang_callback)(void* user, const char* cause);
mwcdr_status mwcdr_job_on_hang(mwcdr_job* job, mwcdr_hang_callback on_hang, void* user);
/* The input that the calling thread is working on, or "". Safe in a signal handler. */
const char* mwcdr_input_at_hand(void);
/* Those of all the job's threads, one a line. From any thread, but not a signal handler. The text
 * holds until that thread's next call of this. */
mwcdr_status mwcdr_job_inputs_at_hand(mwcdr_job* job, const char** names);

/* Runs the job, once. MWCDR_SKIPPED means done, with the inputs that were lost named in warnings.
 */
mwcdr_status mwcdr_job_run(mwcdr_job* job);
/* Instead of running: says what each input is. MWCDR_SKIPPED and MWCDR_FAILED give a text too. */
mwcdr_status mwcdr_job_info(mwcdr_job* job, int32_t format, const char** text);
/* Before the run: the stages and steps as they are assembled, with the parameters set so far.
 * It needs no input or output, and writes nothing. MWCDR_USAGE may give a text too. */
mwcdr_status mwcdr_job_show_chain(mwcdr_job* job, const char** text);
/* From any thread, but not a signal handler. Stops the job and removes its unfinished files. */
void mwcdr_job_cancel(mwcdr_job* job);

/* After the run; each ends with MWCDR_NOT_FOUND. The caller destroys a result that it has taken.
 * Messages and paths count from 0, and hold as long as the job. */
mwcdr_status mwcdr_job_take_result(mwcdr_job* job, mwcdr_dataset** result);
mwcdr_status mwcdr_job_message_at(mwcdr_job* job, int64_t index, int32_t* level, const char** text);
mwcdr_status mwcdr_job_output_at(mwcdr_job* job, int64_t index, const char** path);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
