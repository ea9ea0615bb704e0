/* Calls the host API wrongly in every way, and prints each call that does not refuse as it should.
 */
#include <mwcdr/host.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int failures = 0;

static void expect(mwcdr_status status, mwcdr_status wanted, const char* words, const char* call) {
  if (status == wanted && (wanted == MWCDR_OK || strstr(mwcdr_last_error(), words) != NULL)) return;
  printf("%s gave %d: %s\n", call, status, mwcdr_last_error());
  ++failures;
}
#define WORKS(call) expect(call, MWCDR_OK, "", #call)
#define REFUSED(call, words) expect(call, MWCDR_USAGE, words, #call)
#define ENDS(call, status, words) expect(call, status, words, #call)

static void misuse_datasets(void) {
  const float values[6] = {0.5F};
  const char* const axes[] = {"y"};
  mwcdr_dataset* data = NULL;
  mwcdr_array view = {.size = sizeof view};
  mwcdr_array unsized = {0};
  int64_t shape[2] = {2, 3};
  REFUSED(mwcdr_dataset_create(NULL), "NULL");
  REFUSED(mwcdr_dataset_clone(NULL, &data), "NULL");
  REFUSED(mwcdr_dataset_set_dimension(NULL, "x", 1), "NULL");
  REFUSED(mwcdr_dataset_dimension_at(NULL, 0, &view), "NULL");
  REFUSED(mwcdr_dataset_variable_at(NULL, 0, &view), "NULL");
  REFUSED(mwcdr_dataset_attribute_at(NULL, NULL, 0, &view), "NULL");
  REFUSED(mwcdr_dataset_remove_variable(NULL, "x"), "NULL");
  REFUSED(mwcdr_dataset_remove_attribute(NULL, NULL, "x"), "NULL");
  REFUSED(mwcdr_dataset_put(NULL, "a", MWCDR_FLOAT32, "y x", 2, shape, values), "NULL");
  REFUSED(mwcdr_swath_create("P", "I", "warm", 1, (int32_t[]){1}, (double[]){1}, 1, 1, &data),
          "antenna or brightness");
  WORKS(mwcdr_swath_create("P", "I", "antenna", 1, (int32_t[]){1}, (double[]){1}, 2, 3, &data));
  WORKS(mwcdr_dataset_put(data, "a", MWCDR_FLOAT32, "y x", 2, shape, values));
  REFUSED(mwcdr_dataset_put(data, "b", MWCDR_FLOAT32, "x y", 2, shape, values),
          "cannot have length");
  REFUSED(mwcdr_dataset_put(data, "b", MWCDR_FLOAT32, "y", 2, shape, values),
          "2 dimensions, but 1");
  REFUSED(mwcdr_dataset_put(data, "b", 77, "y x", 2, shape, values), "unknown element type");
  REFUSED(mwcdr_dataset_put(data, "b", MWCDR_FLOAT32, "y x", 2, shape, NULL), "NULL");
  REFUSED(mwcdr_dataset_put(data, "latitude", MWCDR_FLOAT32, "y x", 2, shape, values),
          "(scan, fov)");
  REFUSED(mwcdr_dataset_put(data, "ascending", MWCDR_FLOAT32, "scan", 1, shape, values),
          "whole numbers");
  REFUSED(mwcdr_dataset_put(data, "b", MWCDR_FLOAT32, "n n", 2, (int64_t[]){1, 4000}, values),
          "both lengths 1 and 4000");
  REFUSED(mwcdr_dataset_put(data, "b", MWCDR_FLOAT32, "n y n", 3, (int64_t[]){3, 2, 1}, values),
          "both lengths 3 and 1");
  WORKS(mwcdr_dataset_put(data, "square", MWCDR_FLOAT32, "y y", 2, (int64_t[]){2, 2}, values));
  REFUSED(mwcdr_dataset_get(data, "a", 1, shape, NULL), "has 2 dimensions");
  REFUSED(mwcdr_dataset_add_variable(data, "c", MWCDR_INT8, -1, axes, NULL), "0 to 16 dimensions");
  REFUSED(mwcdr_dataset_add_variable(data, "c", MWCDR_INT8, 1, NULL, NULL), "NULL");
  REFUSED(mwcdr_dataset_find_variable(data, "a", &unsized), "sizeof(mwcdr_array)");
  REFUSED(mwcdr_dataset_set_attribute(data, NULL, "n", MWCDR_CHAR, -1, "x"), "impossible length");
  ENDS(mwcdr_dataset_set_dimension(data, "z", INT64_MAX), MWCDR_BAD_INPUT, "must be 0 to");
  ENDS(mwcdr_dataset_find_attribute(data, "absent", "n", &view), MWCDR_NOT_FOUND,
       "no variable absent");
  mwcdr_dataset_destroy(data);
  mwcdr_dataset_destroy(NULL);
}

static void fail_without_a_trace(void) {
  const float values[6] = {0};
  mwcdr_dataset* data = NULL;
  mwcdr_array view = {.size = sizeof view};
  WORKS(mwcdr_dataset_create(&data));
  WORKS(mwcdr_dataset_set_dimension(data, "x", 5));
  REFUSED(mwcdr_dataset_put(data, "a", MWCDR_FLOAT32, "x y x", 3, (int64_t[]){1, 2, 3}, values),
          "both lengths");
  REFUSED(mwcdr_dataset_put(data, "a", MWCDR_FLOAT32, "x y", 2, (int64_t[]){1, -2}, values),
          "must be 0 to");
  REFUSED(mwcdr_dataset_put(data, "a", 77, "x y", 2, (int64_t[]){2, 3}, values), "element type");
  WORKS(mwcdr_dataset_dimension_at(data, 0, &view));
  failures += view.count != 5;
  ENDS(mwcdr_dataset_dimension_at(data, 1, &view), MWCDR_NOT_FOUND, "no more");
  ENDS(mwcdr_dataset_variable_at(data, 0, &view), MWCDR_NOT_FOUND, "no more");
  mwcdr_dataset_destroy(data);
}

/* Each worker would need the lock to open one of these. */
static void hold_a_lock_round_a_job(void) {
  mwcdr_session* session = NULL;
  mwcdr_job* job = NULL;
  const char* text = "";
  int32_t level = 0;
  WORKS(mwcdr_session_create(NULL, &session));
  WORKS(mwcdr_job_create(session, NULL, &job));
  for (int i = 0; i < 50; ++i) WORKS(mwcdr_job_add_bytes(job, "cut", "\x89HDF\r\n\x1A\n", 8));
  WORKS(mwcdr_job_configure(job, "keep-results", "true"));
  WORKS(mwcdr_job_configure(job, "jobs", "4"));
  alarm(120);
  mwcdr_lock("netcdf");
  ENDS(mwcdr_job_run(job), MWCDR_FAILED, "no input could be used");
  mwcdr_unlock("netcdf");
  WORKS(mwcdr_job_message_at(job, 0, &level, &text));
  failures += strstr(text, "on one thread") == NULL;
  mwcdr_job_destroy(job);
  mwcdr_session_destroy(session);
}

static void misuse_jobs(void) {
  mwcdr_session* session = NULL;
  mwcdr_job* job = NULL;
  mwcdr_dataset* result = NULL;
  const mwcdr_option* option = NULL;
  const char* text = NULL;
  int32_t level = 0;
  REFUSED(mwcdr_session_create(NULL, NULL), "NULL");
  REFUSED(mwcdr_session_create("no/such/folder", &session), "no/such/folder");
  REFUSED(mwcdr_session_describe(NULL, NULL, 0, &text), "NULL");
  REFUSED(mwcdr_session_recipe_at(NULL, 0, &text, &text), "NULL");
  REFUSED(mwcdr_check_plugin(NULL, NULL, 0, 1, &text), "NULL");
  REFUSED(mwcdr_job_create(NULL, NULL, &job), "NULL");
  REFUSED(mwcdr_job_add_step(NULL, "screen"), "NULL");
  REFUSED(mwcdr_job_add_input(NULL, "x"), "NULL");
  REFUSED(mwcdr_job_add_bytes(NULL, "x", "x", 1), "NULL");
  REFUSED(mwcdr_job_listen(NULL, NULL, NULL, NULL), "NULL");
  REFUSED(mwcdr_job_parameter_at(NULL, 0, &option), "NULL");
  REFUSED(mwcdr_job_run(NULL), "NULL");
  REFUSED(mwcdr_job_info(NULL, 0, &text), "NULL");
  mwcdr_job_cancel(NULL);

  WORKS(mwcdr_session_create(NULL, &session));
  REFUSED(mwcdr_session_describe(session, NULL, 9, &text), "unknown format");
  REFUSED(mwcdr_job_create(session, "gird", &job), "did you mean \"grid\"");
  WORKS(mwcdr_job_create(session, "grid", &job));
  REFUSED(mwcdr_job_add_step(job, "screen"), "either a recipe or steps");
  REFUSED(mwcdr_job_set_parameter(job, "keep-thin", "perhaps"), "true or false");
  WORKS(mwcdr_job_add_bytes(job, "page", "<html>", 6));
  WORKS(mwcdr_job_configure(job, "keep-results", "true"));
  mwcdr_job_cancel(job);
  ENDS(mwcdr_job_run(job), MWCDR_CANCELLED, "cancelled");
  mwcdr_job_destroy(job);

  WORKS(mwcdr_job_create(session, NULL, &job));
  mwcdr_session_destroy(session);
  REFUSED(mwcdr_job_set_parameter(job, "layer", "TMT"), "no recipe");
  REFUSED(mwcdr_job_recipe_help(job, &text), "no recipe");
  REFUSED(mwcdr_job_add_dataset(job, NULL), "NULL");
  REFUSED(mwcdr_job_configure(job, "ouput", "x"), "did you mean \"output\"");
  REFUSED(mwcdr_job_take_result(job, &result), "not been run");
  REFUSED(mwcdr_job_output_at(job, 0, &text), "not been run");
  WORKS(mwcdr_job_add_bytes(job, "page", "<html>", 6));
  WORKS(mwcdr_job_configure(job, "keep-results", "true"));
  ENDS(mwcdr_job_run(job), MWCDR_FAILED, "no input could be used");
  WORKS(mwcdr_job_message_at(job, 0, &level, &text));
  failures += strstr(text, "skipped page: is a web page") == NULL;
  REFUSED(mwcdr_job_run(job), "has been run");
  REFUSED(mwcdr_job_add_input(job, "x"), "has been run");
  ENDS(mwcdr_job_take_result(job, &result), MWCDR_NOT_FOUND, "no more");
  mwcdr_job_destroy(job);
}

int main(void) {
  misuse_datasets();
  fail_without_a_trace();
  hold_a_lock_round_a_job();
  misuse_jobs();
  return failures;
}
