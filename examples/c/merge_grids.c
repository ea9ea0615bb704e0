/* merge_grids GRIDS OUT: the recipe merge, as the command runs it. */
#include "check.h"

static void show(void* user, int32_t level, const char* text) {
  (void)user;
  if (level == MWCDR_WARNING) fprintf(stderr, "warning: %s\n", text);
}

int main(int count, char** words) {
  if (count != 3) return fputs("usage: merge_grids GRIDS OUT\n", stderr), EXIT_FAILURE;
  mwcdr_session* session = NULL;
  mwcdr_job* job = NULL;
  check(mwcdr_session_create(NULL, &session));
  check(mwcdr_job_create(session, "merge", &job));
  check(mwcdr_job_add_input(job, words[1]));
  check(mwcdr_job_set_parameter(job, "keep-thin", "true"));
  check(mwcdr_job_configure(job, "output", words[2]));
  check(mwcdr_job_listen(job, show, NULL, NULL));
  check(mwcdr_job_run(job));

  const char* path = NULL;
  for (int64_t i = 0; mwcdr_job_output_at(job, i, &path) == MWCDR_OK; ++i) puts(path);

  mwcdr_job_destroy(job);
  mwcdr_session_destroy(session);
  return EXIT_SUCCESS;
}
