/* The layer temperatures that MSU would see over one model column: the US standard atmosphere. */
#include "check.h"

enum { kLevels = 8 };

static void put_value(mwcdr_dataset* column, const char* name, double value) {
  check(mwcdr_dataset_put(column, name, MWCDR_FLOAT64, "", 0, NULL, &value));
}

int main(void) {
  const double pressure[kLevels] = {1000, 700, 500, 350, 226.32, 54.75, 8.68, 1.11}; /* hPa */
  const double kelvin[kLevels] = {287.43, 268.57, 251.92, 235.39, 216.65, 216.65, 228.65, 270.65};
  mwcdr_dataset* column = NULL;
  check(mwcdr_dataset_create(&column));
  check(mwcdr_dataset_put(column, "pressure", MWCDR_FLOAT64, "level", 1, (int64_t[]){kLevels},
                          pressure));
  check(mwcdr_dataset_put(column, "temperature", MWCDR_FLOAT64, "level", 1, (int64_t[]){kLevels},
                          kelvin));
  put_value(column, "surface_pressure", 1013.25);
  put_value(column, "skin_temperature", 288.15);
  put_value(column, "land_fraction", 1);

  mwcdr_session* session = NULL;
  mwcdr_job* job = NULL;
  mwcdr_dataset* result = NULL;
  check(mwcdr_session_create(NULL, &session));
  check(mwcdr_job_create(session, NULL, &job));
  check(mwcdr_job_add_dataset(job, column));
  check(mwcdr_job_add_step(job, "forward-column:instrument=MSU"));
  check(mwcdr_job_configure(job, "keep-results", "true"));
  check(mwcdr_job_run(job));
  check(mwcdr_job_take_result(job, &result));

  const char* const layers[] = {"TLT", "TMT", "TTS", "TLS"};
  for (int i = 0; i < 4; ++i) {
    double value = 0;
    check(mwcdr_dataset_get(result, layers[i], 0, NULL, &value));
    printf("%s %.2f K\n", layers[i], value);
  }

  mwcdr_dataset_destroy(result);
  mwcdr_dataset_destroy(column);
  mwcdr_job_destroy(job);
  mwcdr_session_destroy(session);
  return EXIT_SUCCESS;
}
