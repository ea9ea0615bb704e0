/* A plugin with one fault, chosen by -DFAULT=<name>. */
#define _POSIX_C_SOURCE 200809L
#include <mwcdr/plugin.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
  NONE,
  WRONG_ABI,
  NULL_DESCRIPTOR,
  SHORT_STEP,
  NO_PUSH,
  BAD_DEFAULT,
  NO_SUMMARY,
  CRASH_ON_LOAD,
  CRASH_IN_PROBE,
  READS_PAST_HEAD,
  CLAIMS_ALL,
  CRASH_IN_SURVEY,
  CRASH_IN_CREATE,
  CRASH_IN_PUSH,
  EXITS,
  PRINTS,
  HANGS,
  NO_CAUSE,
  UNREPEATABLE,
  FAILS_LATE
};
#ifndef FAULT
#define FAULT NONE
#endif
static const int fault = FAULT;

#ifdef EXTRA_EXPORT
__attribute__((visibility("default"))) int helper(void) { return 0; }
#endif
#ifdef UNDEFINED_SYMBOL
void absent_function(void);
void never_called(void) { absent_function(); }
#endif
#ifdef NO_ENTRY
#define mwcdr_plugin_entry misnamed_entry
#endif

typedef struct {
  const mwcdr_host* host;
  mwcdr_context* context;
} Instance;

static void crash_if(int at) {
  if (fault == at) raise(SIGSEGV);
}

static mwcdr_status create(const mwcdr_host* host, mwcdr_context* context, void** instance) {
  crash_if(CRASH_IN_CREATE);
  Instance* self = malloc(sizeof *self);
  if (self == NULL) return MWCDR_FAILED;
  *self = (Instance){host, context};
  *instance = self;
  return MWCDR_OK;
}

static mwcdr_status push(void* instance, mwcdr_dataset* dataset) {
  static int32_t calls = 0;
  const Instance* self = instance;
  const char* temporary = NULL;
  crash_if(CRASH_IN_PUSH);
  if (fault == EXITS) _exit(0);
  if (fault == PRINTS) puts("debugging");
  if (fault == HANGS) pause();
  if (fault == UNREPEATABLE) {
    ++calls;
    self->host->datasets->set_attribute(dataset, NULL, "calls", MWCDR_INT32, 1, &calls);
  }
  if (fault == FAILS_LATE &&
      self->host->stage_file(self->context, self->host->output(self->context), &temporary) ==
          MWCDR_OK) {
    fclose(fopen(temporary, "w"));
    self->host->datasets->destroy(dataset);
    return self->host->fail(self->context, MWCDR_FAILED, "gave up half way");
  }
  if (fault != NO_CAUSE) return self->host->emit(self->context, dataset);
  self->host->datasets->destroy(dataset);
  return MWCDR_FAILED;
}

static int32_t probe(const mwcdr_input* input, const char** reason) {
  crash_if(CRASH_IN_PROBE);
  *reason = "never mine";
  if (fault == READS_PAST_HEAD) return input->head[99] == 1 && input->head[100] == 2;
  return fault == CLAIMS_ALL ? 100 : 0;
}

static mwcdr_status survey(void* instance, const mwcdr_input* input) {
  const Instance* self = instance;
  crash_if(CRASH_IN_SURVEY);
  return self->host->fail(self->context, MWCDR_NOT_FOUND, input->name);
}

static mwcdr_status decode(void* instance, const mwcdr_input* input, const mwcdr_part* part) {
  (void)part;
  return survey(instance, input);
}

const mwcdr_plugin* mwcdr_plugin_entry(uint32_t host_major, uint32_t host_minor) {
  static mwcdr_option option = {sizeof option, MWCDR_OPTION_INTEGER, "count", "1", "a count", NULL,
                                NULL};
  static const mwcdr_option* const options[] = {&option};
  static mwcdr_step filter = {.size = sizeof filter,
                              .name = "faulty",
                              .summary = "Passes datasets on",
                              .options = options,
                              .option_count = 1,
                              .create = create,
                              .destroy = free,
                              .push = push};
  static const mwcdr_step decoder = {.size = sizeof decoder,
                                     .kind = MWCDR_KIND_DECODER,
                                     .name = "faulty-decoder",
                                     .summary = "Reads nothing",
                                     .create = create,
                                     .destroy = free,
                                     .probe = probe,
                                     .survey = survey,
                                     .decode = decode};
  static const mwcdr_step* const steps[] = {&filter, &decoder};
  static mwcdr_plugin plugin = {
      sizeof plugin, MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR, 0, "faulty", "1", steps, 2};
  (void)host_major;
  (void)host_minor;
  crash_if(CRASH_ON_LOAD);
  if (fault == WRONG_ABI) plugin.abi_major = 99;
  if (fault == SHORT_STEP) filter.size = 16;
  if (fault == NO_PUSH) filter.push = NULL;
  if (fault == NO_SUMMARY) filter.summary = NULL;
  if (fault == BAD_DEFAULT) option.default_value = "many";
  return fault == NULL_DESCRIPTOR ? NULL : &plugin;
}
