/* decode_orbit FILE: the mean temperature of each channel of a level 1 file. */
#include <math.h>

#include "check.h"

int main(int count, char** words) {
  if (count != 2) return fputs("usage: decode_orbit FILE\n", stderr), EXIT_FAILURE;
  mwcdr_session* session = NULL;
  mwcdr_job* job = NULL;
  mwcdr_dataset* swath = NULL;
  check(mwcdr_session_create(NULL, &session));
  check(mwcdr_job_create(session, NULL, &job));
  check(mwcdr_job_add_input(job, words[1]));
  check(mwcdr_job_configure(job, "keep-results", "true"));
  check(mwcdr_job_run(job));
  check(mwcdr_job_take_result(job, &swath));

  mwcdr_array channel = {.size = sizeof channel};
  mwcdr_array kelvin = {.size = sizeof kelvin};
  check(mwcdr_dataset_find_variable(swath, "channel", &channel));
  check(mwcdr_dataset_find_variable(swath, "brightness_temperature", &kelvin));
  const int64_t footprints = kelvin.shape[1] * kelvin.shape[2];
  for (int64_t index = 0; index < channel.count; ++index) {
    const float* values = (const float*)kelvin.data + index * footprints;
    double sum = 0;
    int used = 0;
    for (int64_t i = 0; i < footprints; ++i) {
      if (isnan(values[i])) continue;
      sum += values[i];
      ++used;
    }
    if (used > 0) printf("channel %d %.3f K\n", ((const int32_t*)channel.data)[index], sum / used);
  }

  mwcdr_dataset_destroy(swath);
  mwcdr_job_destroy(job);
  mwcdr_session_destroy(session);
  return EXIT_SUCCESS;
}
