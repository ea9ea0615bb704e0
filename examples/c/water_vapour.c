/* Water vapour and cloud liquid from a program's own arrays: three AMSU-A footprints over the sea.
 */
#include "check.h"

enum { kViews = 3 };

static void put_views(mwcdr_dataset* swath, const char* name, const float* values) {
  check(
      mwcdr_dataset_put(swath, name, MWCDR_FLOAT32, "scan fov", 2, (int64_t[]){1, kViews}, values));
}

int main(void) {
  const float kelvin[2][1][kViews] = {{{211.89F, 221.87F, 239.85F}}, {{181.38F, 198.84F, 225.04F}}};
  mwcdr_dataset* swath = NULL;
  check(mwcdr_swath_create("NOAA-15", "AMSU-A", "brightness", 2, (int32_t[]){1, 2},
                           (double[]){23.8, 31.4}, 1, kViews, &swath));
  check(mwcdr_dataset_put(swath, "brightness_temperature", MWCDR_FLOAT32, "channel scan fov", 3,
                          (int64_t[]){2, 1, kViews}, kelvin));
  put_views(swath, "latitude", (float[]){5, 5, 5});
  put_views(swath, "longitude", (float[]){-150, -149, -148});
  put_views(swath, "zenith_angle", (float[]){28, 28, 28});
  put_views(swath, "model_temperature", (float[]){301, 301, 301});
  put_views(swath, "model_wind", (float[]){6, 8, 10});
  check(mwcdr_dataset_put(swath, "surface_type", MWCDR_INT8, "scan fov", 2, (int64_t[]){1, kViews},
                          (int8_t[]){0, 0, 0}));

  mwcdr_session* session = NULL;
  mwcdr_job* job = NULL;
  mwcdr_dataset* result = NULL;
  check(mwcdr_session_create(NULL, &session));
  check(mwcdr_job_create(session, NULL, &job));
  check(mwcdr_job_add_dataset(job, swath));
  check(mwcdr_job_add_step(job, "retrieve-a"));
  check(mwcdr_job_configure(job, "keep-results", "true"));
  check(mwcdr_job_run(job));
  check(mwcdr_job_take_result(job, &result));

  int64_t shape[2];
  double vapour[kViews];
  double liquid[kViews];
  check(mwcdr_dataset_get(result, "TPW", 2, shape, vapour));
  check(mwcdr_dataset_get(result, "CLW", 2, shape, liquid));
  for (int view = 0; view < kViews; ++view)
    printf("vapour %.1f mm, liquid %.2f mm\n", vapour[view], liquid[view]);

  mwcdr_dataset_destroy(result);
  mwcdr_dataset_destroy(swath);
  mwcdr_job_destroy(job);
  mwcdr_session_destroy(session);
  return EXIT_SUCCESS;
}
