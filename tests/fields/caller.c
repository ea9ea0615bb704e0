/* A program that uses ecCodes and HDF5 itself, before and after a job. Usage: SWATH GRIB STEP */
#include <eccodes.h>
#include <hdf5.h>
#include <mwcdr/host.h>
#include <stdio.h>

static void look(const char* grib) {
  FILE* file = fopen(grib, "rb");
  int messages = 0;
  int status = 0;
  codes_handle* handle = NULL;
  while ((handle = codes_handle_new_from_file(NULL, file, PRODUCT_GRIB, &status)) != NULL) {
    codes_handle_delete(handle);
    ++messages;
  }
  fclose(file);
  H5E_auto2_t printer = NULL;
  void* data = NULL;
  H5Eget_auto2(H5E_DEFAULT, &printer, &data);
  printf("%d messages; HDF5 %s\n", messages, printer != NULL ? "prints" : "is silent");
}

int main(int count, char** words) {
  mwcdr_session* session = NULL;
  mwcdr_job* job = NULL;
  if (count != 4) return 2;
  look(words[2]);
  const int failed = mwcdr_session_create(NULL, &session) ||
                     mwcdr_job_create(session, NULL, &job) || mwcdr_job_add_input(job, words[1]) ||
                     mwcdr_job_add_step(job, words[3]) ||
                     mwcdr_job_configure(job, "output", "again.nc") || mwcdr_job_run(job);
  mwcdr_job_destroy(job);
  mwcdr_session_destroy(session);
  look(words[2]);
  return failed;
}
