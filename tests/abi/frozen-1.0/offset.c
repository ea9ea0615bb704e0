/* A plugin as it was written for ABI 1.0, beside that version's headers. Never change this folder:
 * every later host must run it. */
#include <mwcdr/plugin.h>
#include <stdlib.h>

typedef struct {
  const mwcdr_host* host;
  mwcdr_context* context;
  float kelvin;
} Offset;

static mwcdr_status create(const mwcdr_host* host, mwcdr_context* context, void** instance) {
  Offset* self = malloc(sizeof *self);
  if (self == NULL) return host->fail(context, MWCDR_FAILED, "out of memory");
  *self = (Offset){host, context, strtof(host->option(context, "kelvin"), NULL)};
  *instance = self;
  return MWCDR_OK;
}

static mwcdr_status push(void* instance, mwcdr_dataset* swath) {
  const Offset* self = instance;
  mwcdr_array view = {.size = sizeof view};
  self->host->datasets->find_variable(swath, "brightness_temperature", &view);
  if (view.type != MWCDR_FLOAT32) {
    self->host->datasets->destroy(swath);
    return self->host->fail(self->context, MWCDR_BAD_INPUT, "it has no temperatures");
  }
  for (int64_t i = 0; i < view.count; ++i) ((float*)view.data)[i] += self->kelvin;
  return self->host->emit(self->context, swath);
}

static const mwcdr_option kelvin = {
    sizeof kelvin, MWCDR_OPTION_NUMBER, "kelvin", "1", "what to add", "K", NULL};
static const mwcdr_option* const options[] = {&kelvin};
static const mwcdr_step step = {.size = sizeof step,
                                .flags = MWCDR_STEP_ONCE,
                                .name = "offset",
                                .summary = "Adds a constant",
                                .accepts = "swath",
                                .options = options,
                                .option_count = 1,
                                .create = create,
                                .destroy = free,
                                .push = push};
static const mwcdr_step* const steps[] = {&step};
static const mwcdr_plugin plugin = {sizeof plugin, MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR, 0,
                                    "frozen",      "1.0",           steps,           1};

const mwcdr_plugin* mwcdr_plugin_entry(uint32_t host_major, uint32_t host_minor) {
  (void)host_major;
  (void)host_minor;
  return &plugin;
}
