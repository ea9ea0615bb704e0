/* A term of the merge whose design, basis and faults are set by keys of the method. */
#include <math.h>
#include <mwcdr/merge_term.h>
#include <stdlib.h>
#include <string.h>

enum { kAge, kHours, kHoursAndSquare, kTarget, kAgeByLatitude };
enum { kNoFault, kNotFinite, kMute, kComplains, kWildPlant };

typedef struct {
  const mwcdr_merge* merge;
  int shape;
  int fault;
  double epoch;
  double prior[4];
} Trial;

static double number(const mwcdr_merge* merge, const char* key) {
  return merge->key(merge, key)->numbers[0];
}

static mwcdr_status create(const mwcdr_merge* merge, mwcdr_term_design* design, void** instance) {
  Trial* self = malloc(sizeof *self);
  if (self == NULL) return merge->fail(merge, MWCDR_FAILED, "out of memory");
  const double prior = number(merge, "trial_prior");
  *self = (Trial){merge,
                  (int)number(merge, "trial_shape"),
                  (int)number(merge, "trial_fault"),
                  number(merge, "trial_epoch"),
                  {prior, prior, prior, prior}};
  *instance = self;
  design->variable = merge->key(merge, "trial_variable")->texts[0];
  design->label = "<b>trial</b> term";
  design->flags = (uint32_t)number(merge, "trial_flags");
  design->group = (int32_t)number(merge, "trial_group");
  design->fit = (int32_t)number(merge, "trial_fit");
  design->surfaces = MWCDR_SURFACES_APART;
  design->basis = self->shape == kTarget ? MWCDR_BASIS_MAP : MWCDR_BASIS_UNIFORM;
  if (self->shape == kAgeByLatitude) design->basis = MWCDR_BASIS_PROFILE;
  design->columns = self->shape == kHoursAndSquare ? "slope curvature" : NULL;
  design->prior = prior != 0 ? self->prior : NULL;
  return MWCDR_OK;
}

static mwcdr_status basis(void* instance, const mwcdr_term_sample* sample, double* values) {
  const Trial* self = instance;
  if (self->fault == kMute) return MWCDR_FAILED;
  if (self->fault == kComplains) return self->merge->fail(self->merge, MWCDR_BAD_INPUT, "no table");
  const double hours = sample->crossing_time - 14;
  const double age = (sample->month - self->epoch * 12) / 120;
  values[0] = self->shape == kAge ? age : hours;
  for (int i = 0; i < MWCDR_PROFILE_SIZE && self->shape == kAgeByLatitude; ++i) {
    values[i] = age * sin((i % 72 - 35.5) * acos(-1) / 72);
  }
  if (self->shape == kHoursAndSquare) values[1] = hours * hours;
  for (int64_t i = 0; i < sample->places && self->shape == kTarget; ++i) {
    values[i] = isnan(sample->temperature[i]) ? NAN : sample->target[i];
  }
  if (self->fault == kNotFinite && sample->month == 1990 * 12 + 2) values[0] = INFINITY;
  return MWCDR_OK;
}

static mwcdr_status plant(void* instance, const mwcdr_term_draw* draw, float* planted) {
  const Trial* self = instance;
  const double scale = self->fault == kWildPlant ? NAN : draw->normal(draw);
  for (int64_t i = 0; i < draw->count; ++i) planted[i] = (float)(scale * draw->best[i]);
  return MWCDR_OK;
}

static const void* extension(const char* id, int32_t revision) {
  static const mwcdr_merge_term term = {
      .size = sizeof term, .create = create, .destroy = free, .basis = basis, .plant = plant};
  return strcmp(id, MWCDR_MERGE_TERM) == 0 && revision == 1 ? &term : NULL;
}

#define KEY(type, name, value, choices) \
  (&(const mwcdr_option){sizeof(mwcdr_option), type, name, value, "a key", NULL, choices})

static const mwcdr_option* const keys[] = {
    KEY(MWCDR_OPTION_TEXT, "trial_shape", "age",
        "age hours hours-and-square target age-by-latitude"),
    KEY(MWCDR_OPTION_TEXT, "trial_fault", "none", "none not-finite mute complains wild-plant"),
    KEY(MWCDR_OPTION_TEXT, "trial_group", "satellite", "satellite family"),
    KEY(MWCDR_OPTION_TEXT, "trial_fit", "mean", "mean bands pattern"),
    KEY(MWCDR_OPTION_TEXT, "trial_variable", "trial", NULL),
    KEY(MWCDR_OPTION_INTEGER, "trial_flags", "0", NULL),
    KEY(MWCDR_OPTION_NUMBER, "trial_epoch", "1990", NULL),
    KEY(MWCDR_OPTION_NUMBER, "trial_prior", "0", NULL),
};

static const mwcdr_step trial = {.size = sizeof trial,
                                 .kind = MWCDR_KIND_COMPONENT,
                                 .name = "trial",
                                 .summary = "A term for tests",
                                 .options = keys,
                                 .option_count = sizeof keys / sizeof keys[0],
                                 .extension = extension};
static const mwcdr_step* const steps[] = {&trial};

const mwcdr_plugin* mwcdr_plugin_entry(uint32_t host_major, uint32_t host_minor) {
  static const mwcdr_plugin plugin = {sizeof plugin, MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR, 0,
                                      "trial",       "2.5",           steps,           1};
  (void)host_major;
  (void)host_minor;
  return &plugin;
}
