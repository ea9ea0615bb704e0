/* Steps that stand in for libraries. What they do with a file is written in it, after "MOCK ". The
 * decoder does it while it decodes; the sink, with each file that it opens by name. */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <mwcdr/files.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
  const mwcdr_host* host;
  mwcdr_context* context;
} Instance;

static double processor_time(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int descend(volatile const char* above) {
  volatile char frame[1000] = {*above};
  return frame[0] == 0 ? 0 : descend(frame) + frame[1];
}

static void act(const Instance* self, const char* text) {
  const double start = processor_time();
  if (strstr(text, "compute") != NULL) {
    while (processor_time() < start + 1) continue;
  }
  self->host->lock("mock");
  if (strstr(text, "abort") != NULL) abort();
  if (strstr(text, "segfault") != NULL) raise(SIGSEGV);
  if (strstr(text, "bus") != NULL) raise(SIGBUS);
  if (strstr(text, "recurse") != NULL) descend(text);
  if (strstr(text, "sleep") != NULL) nanosleep(&(struct timespec){1, 0}, NULL);
  while (strstr(text, "hang") != NULL) processor_time();
  while (strstr(text, "toil") != NULL && processor_time() < start + 1) {
    self->host->cancelled(self->context);
  }
  self->host->unlock("mock");
}

static mwcdr_status create(const mwcdr_host* host, mwcdr_context* context, void** instance) {
  Instance* self = malloc(sizeof *self);
  if (self == NULL) return MWCDR_FAILED;
  *self = (Instance){host, context};
  *instance = self;
  return MWCDR_OK;
}

static int32_t probe(const mwcdr_input* input, const char** reason) {
  *reason = "no mock";
  return input->head_size > 5 && memcmp(input->head, "MOCK ", 5) == 0 ? 100 : 0;
}

/* A file that says "data" or "companion" has the key that follows that word. */
static mwcdr_status survey(void* instance, const mwcdr_input* input) {
  const Instance* self = instance;
  char word[16] = "";
  char key[16] = "";
  char text[64] = "";
  memcpy(text, input->head, input->head_size < 63 ? (size_t)input->head_size : 63);
  sscanf(text, "MOCK %15s %15s", word, key);
  const uint32_t flags = strcmp(word, "companion") == 0 ? MWCDR_PART_COMPANION : 0;
  const mwcdr_part part = {sizeof part, flags, "mock", "", "", NAN, NAN, 0, key};
  return self->host->add_part(self->context, &part);
}

static void read_start(const char* path, char text[64]) {
  FILE* file = fopen(path, "r");
  text[file != NULL ? fread(text, 1, 63, file) : 0] = 0;
  if (file != NULL) fclose(file);
}

static mwcdr_status decode(void* instance, const mwcdr_input* input, const mwcdr_part* part) {
  const Instance* self = instance;
  const char* path = NULL;
  char text[64];
  (void)input;
  (void)part;
  if (self->host->companion_path(self->context, &path) == MWCDR_OK) {
    read_start(path, text);
    self->host->message(self->context, MWCDR_RESULT, text);
  }
  mwcdr_status status = self->host->input_path(self->context, &path);
  if (status != MWCDR_OK) return status;
  read_start(path, text);
  if (strstr(text, "staged") != NULL) {
    status = self->host->stage_file(self->context, self->host->output(self->context), &path);
    if (status != MWCDR_OK) return status;
    fclose(fopen(path, "w"));
  }
  act(self, text);
  mwcdr_dataset* dataset = NULL;
  status = self->host->datasets->create(&dataset);
  const char* attribute = strstr(text, "mwcdr_");
  if (status == MWCDR_OK && attribute != NULL)
    self->host->datasets->set_attribute(dataset, NULL, attribute, MWCDR_CHAR, 4, "true");
  return status == MWCDR_OK ? self->host->emit(self->context, dataset) : status;
}

/* Prints the name, version, path and text of a file, or the name, version and problem. */
static void show(const Instance* self, const char* name, const char* version, const char* problem) {
  const mwcdr_files* files = self->host->extension(MWCDR_FILES, 1);
  mwcdr_plain_file* file = NULL;
  const char* path = "";
  char text[64] = "";
  char line[4096];
  if (*problem == 0 && files->open(self->context, name, &file, &path) != MWCDR_OK) {
    problem = self->host->datasets->last_error();
  }
  read_start(path, text);
  snprintf(line, sizeof line, "%s|%s|%s|%s%s", name, version, path, text, problem);
  self->host->message(self->context, MWCDR_RESULT, line);
  act(self, text);
  files->close(file);
}

static mwcdr_status push(void* instance, mwcdr_dataset* dataset) {
  const Instance* self = instance;
  const mwcdr_files* files = self->host->extension(MWCDR_FILES, 1);
  const char* path = self->host->option(self->context, "path");
  const char* name = NULL;
  const char* version = NULL;
  const char* problem = NULL;
  mwcdr_array input = {.size = sizeof input};
  self->host->datasets->find_attribute(dataset, NULL, "mwcdr_input", &input);
  if (*path == 0) show(self, input.data, "", "");
  for (int64_t i = 0;
       *path != 0 && files->file_at(self->context, path, i, &name, &version, &problem) == MWCDR_OK;
       ++i) {
    show(self, name, version, problem);
  }
  self->host->datasets->destroy(dataset);
  return MWCDR_OK;
}

#ifndef SINK_FLAGS
#define SINK_FLAGS 0
#endif

const mwcdr_plugin* mwcdr_plugin_entry(uint32_t host_major, uint32_t host_minor) {
  static const mwcdr_option path = {
      sizeof path, MWCDR_OPTION_PATH, "path", "", "files to open in place of the input", NULL,
      NULL};
  static const mwcdr_option* const options[] = {&path};
  static const mwcdr_step decoder = {.size = sizeof decoder,
                                     .kind = MWCDR_KIND_DECODER,
                                     .name = "mock",
                                     .summary = "Does what a file says",
                                     .create = create,
                                     .destroy = free,
                                     .probe = probe,
                                     .survey = survey,
                                     .decode = decode};
  static const mwcdr_step sink = {.size = sizeof sink,
                                  .kind = MWCDR_KIND_SINK,
                                  .flags = SINK_FLAGS,
                                  .name = "show",
                                  .summary = "Opens files by name",
                                  .options = options,
                                  .option_count = 1,
                                  .create = create,
                                  .destroy = free,
                                  .push = push};
  static const mwcdr_step* const steps[] = {&decoder, &sink};
  static const mwcdr_plugin plugin = {
      sizeof plugin, MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR, 0, "mock", "1", steps, 2};
  (void)host_major;
  (void)host_minor;
  return &plugin;
}
