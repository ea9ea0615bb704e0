/* A term of the merge from outside the project, in plain C:
 *
 *     error = factor(satellite) * (target temperature - its mean for the satellite)^2
 *
 * It says what its basis is. The merge does the rest: the test of support, the fit, the errors. */
#include <math.h>
#include <mwcdr/merge_term.h>
#include <stdlib.h>
#include <string.h>

static mwcdr_status create(const mwcdr_merge* merge, mwcdr_term_design* design, void** instance) {
  const mwcdr_term_key* key = merge->key(merge, "target_squared_prior");
  if (key->count > 1 || (key->count == 1 && key->numbers[0] <= 0)) {
    return merge->fail(merge, MWCDR_FAILED, "target_squared_prior must be one number above 0");
  }
  double* prior = malloc(2 * sizeof *prior); /* over ocean and over land */
  if (prior == NULL) return merge->fail(merge, MWCDR_FAILED, "out of memory");
  prior[0] = prior[1] = key->count == 1 ? key->numbers[0] : INFINITY;
  *instance = prior;

  design->variable = "target_squared";
  design->label = "target-squared factor";
  design->long_name = "error for each square kelvin of the target temperature's departure";
  design->units = "K-1";
  design->quantity = "target temperature";
  design->group = MWCDR_GROUP_SATELLITE;
  design->basis = MWCDR_BASIS_MAP;
  design->fit = MWCDR_FIT_MEAN;
  design->prior = prior;
  design->fewest_months = 6; /* four factors of a pair, an offset and one to spare */
  return MWCDR_OK;
}

static mwcdr_status basis(void* instance, const mwcdr_term_sample* sample, double* values) {
  (void)instance;
  if (sample->target == NULL) return MWCDR_NOT_FOUND;
  for (int64_t i = 0; i < sample->places; ++i) {
    values[i] = (double)sample->target[i] * sample->target[i];
  }
  return MWCDR_OK;
}

static const void* extension(const char* id, int32_t revision) {
  static const mwcdr_merge_term term = {
      .size = sizeof term, .create = create, .destroy = free, .basis = basis};
  return strcmp(id, MWCDR_MERGE_TERM) == 0 && revision == 1 ? &term : NULL;
}

/* Its options are keys of a method's [merge] table. */
static const mwcdr_option prior_key = {
    .size = sizeof prior_key,
    .type = MWCDR_OPTION_NUMBER,
    .name = "target_squared_prior",
    .help = "standard deviation of the factors; none if it is left out",
    .unit = "K-1",
};
static const mwcdr_option* const keys[] = {&prior_key};

static const mwcdr_step target_squared = {
    .size = sizeof target_squared,
    .kind = MWCDR_KIND_COMPONENT,
    .name = "target-squared",
    .summary = "A term of the merge: a factor on the square of the target temperature's departure",
    .options = keys,
    .option_count = 1,
    .extension = extension,
};
static const mwcdr_step* const steps[] = {&target_squared};

const mwcdr_plugin* mwcdr_plugin_entry(uint32_t host_major, uint32_t host_minor) {
  static const mwcdr_plugin plugin = {sizeof plugin,    MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR, 0,
                                      "target-squared", "1.0",           steps,           1};
  (void)host_major;
  (void)host_minor;
  return &plugin;
}
