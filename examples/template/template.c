/* A plugin to copy, in plain C. Its one step multiplies a swath's temperatures by a gain. */
#include <mwcdr/plugin.h>
#include <stdlib.h>

/* One instance of the step. The host makes several, so keep nothing in globals. */
typedef struct {
  const mwcdr_host* host;
  mwcdr_context* context;
  double gain;
} Gain;

static mwcdr_status create(const mwcdr_host* host, mwcdr_context* context, void** instance) {
  const double gain = strtod(host->option(context, "gain"), NULL);
  if (gain <= 0) return host->fail(context, MWCDR_USAGE, "gain must be above 0");
  Gain* self = malloc(sizeof *self);
  if (self == NULL) return host->fail(context, MWCDR_FAILED, "out of memory");
  *self = (Gain){host, context, gain};
  *instance = self;
  return MWCDR_OK;
}

/* The swath is ours now: it must be emitted or destroyed. */
static mwcdr_status push(void* instance, mwcdr_dataset* swath) {
  const Gain* self = instance;
  mwcdr_array kelvin = {.size = sizeof kelvin};
  self->host->datasets->find_variable(swath, "brightness_temperature", &kelvin);
  if (kelvin.type != MWCDR_FLOAT32) {
    self->host->datasets->destroy(swath);
    return self->host->fail(self->context, MWCDR_BAD_INPUT, "its temperatures are not 32-bit");
  }
  float* values = kelvin.data;
  for (int64_t i = 0; i < kelvin.count; ++i) values[i] = (float)(values[i] * self->gain);
  return self->host->emit(self->context, swath);
}

static const mwcdr_option gain_option = {
    .size = sizeof gain_option,
    .type = MWCDR_OPTION_NUMBER,
    .name = "gain",
    .default_value = "1",
    .help = "the factor",
};
static const mwcdr_option* const options[] = {&gain_option};

static const mwcdr_step gain_step = {
    .size = sizeof gain_step,
    .kind = MWCDR_KIND_FILTER,
    .scope = MWCDR_SCOPE_DATASET,
    .flags = MWCDR_STEP_ONCE | MWCDR_STEP_SOME_CHANNELS,
    .name = "gain",
    .summary = "Multiplies each temperature by a gain",
    .accepts = "swath",
    .required = "brightness_temperature",
    .options = options,
    .option_count = 1,
    .create = create,
    .destroy = free,
    .push = push,
};
static const mwcdr_step* const steps[] = {&gain_step};

const mwcdr_plugin* mwcdr_plugin_entry(uint32_t host_major, uint32_t host_minor) {
  static const mwcdr_plugin plugin = {sizeof plugin, MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR, 0,
                                      "template",    "1.0",           steps,           1};
  (void)host_major;
  (void)host_minor;
  return &plugin;
}
