/* Every offset, size and constant of the ABI on a 64-bit machine. Lines are only ever added here,
 * apart from a struct's size, which grows with a new last member. */
#include <mwcdr/files.h>
#include <mwcdr/findings.h>
#include <mwcdr/host.h>
#include <mwcdr/merge_term.h>
#include <mwcdr/output.h>
#include <mwcdr/period_state.h>
#include <mwcdr/plugin.h>
#include <mwcdr/provider.h>
#include <mwcdr/task.h>

#define MEMBER(type, member, offset, bytes)                                                    \
  _Static_assert(                                                                              \
      offsetof(type, member) == (offset) && sizeof(__typeof__(((type*)0)->member)) == (bytes), \
      #type "." #member)
#define SIZE(type, bytes) _Static_assert(sizeof(type) == (bytes), #type)
#define VALUE(name, value) _Static_assert(sizeof(char[(name) + 1]) == (value) + 1, #name)

MEMBER(mwcdr_array, size, 0, 4);
MEMBER(mwcdr_array, type, 4, 4);
MEMBER(mwcdr_array, name, 8, 8);
MEMBER(mwcdr_array, rank, 16, 8);
MEMBER(mwcdr_array, dimensions, 24, 8);
MEMBER(mwcdr_array, shape, 32, 8);
MEMBER(mwcdr_array, count, 40, 8);
MEMBER(mwcdr_array, data, 48, 8);
SIZE(mwcdr_array, 56);

MEMBER(mwcdr_dataset_api, size, 0, 4);
MEMBER(mwcdr_dataset_api, reserved, 4, 4);
MEMBER(mwcdr_dataset_api, last_error, 8, 8);
MEMBER(mwcdr_dataset_api, create, 16, 8);
MEMBER(mwcdr_dataset_api, clone, 24, 8);
MEMBER(mwcdr_dataset_api, destroy, 32, 8);
MEMBER(mwcdr_dataset_api, set_dimension, 40, 8);
MEMBER(mwcdr_dataset_api, dimension_at, 48, 8);
MEMBER(mwcdr_dataset_api, add_variable, 56, 8);
MEMBER(mwcdr_dataset_api, find_variable, 64, 8);
MEMBER(mwcdr_dataset_api, variable_at, 72, 8);
MEMBER(mwcdr_dataset_api, remove_variable, 80, 8);
MEMBER(mwcdr_dataset_api, set_attribute, 88, 8);
MEMBER(mwcdr_dataset_api, find_attribute, 96, 8);
MEMBER(mwcdr_dataset_api, attribute_at, 104, 8);
MEMBER(mwcdr_dataset_api, remove_attribute, 112, 8);
SIZE(mwcdr_dataset_api, 120);

MEMBER(mwcdr_option, size, 0, 4);
MEMBER(mwcdr_option, type, 4, 4);
MEMBER(mwcdr_option, name, 8, 8);
MEMBER(mwcdr_option, default_value, 16, 8);
MEMBER(mwcdr_option, help, 24, 8);
MEMBER(mwcdr_option, unit, 32, 8);
MEMBER(mwcdr_option, choices, 40, 8);
SIZE(mwcdr_option, 48);

MEMBER(mwcdr_input, size, 0, 4);
MEMBER(mwcdr_input, reserved, 4, 4);
MEMBER(mwcdr_input, name, 8, 8);
MEMBER(mwcdr_input, head, 16, 8);
MEMBER(mwcdr_input, head_size, 24, 8);
SIZE(mwcdr_input, 32);

MEMBER(mwcdr_part, size, 0, 4);
MEMBER(mwcdr_part, flags, 4, 4);
MEMBER(mwcdr_part, content, 8, 8);
MEMBER(mwcdr_part, platform, 16, 8);
MEMBER(mwcdr_part, instrument, 24, 8);
MEMBER(mwcdr_part, start, 32, 8);
MEMBER(mwcdr_part, end, 40, 8);
MEMBER(mwcdr_part, index, 48, 8);
MEMBER(mwcdr_part, key, 56, 8);
SIZE(mwcdr_part, 64);

MEMBER(mwcdr_host, size, 0, 4);
MEMBER(mwcdr_host, abi_minor, 4, 4);
MEMBER(mwcdr_host, datasets, 8, 8);
MEMBER(mwcdr_host, fail, 16, 8);
MEMBER(mwcdr_host, message, 24, 8);
MEMBER(mwcdr_host, skip, 32, 8);
MEMBER(mwcdr_host, cancelled, 40, 8);
MEMBER(mwcdr_host, option, 48, 8);
MEMBER(mwcdr_host, workers, 56, 8);
MEMBER(mwcdr_host, emit, 64, 8);
MEMBER(mwcdr_host, month, 72, 8);
MEMBER(mwcdr_host, find_data, 80, 8);
MEMBER(mwcdr_host, output, 88, 8);
MEMBER(mwcdr_host, stage_file, 96, 8);
MEMBER(mwcdr_host, lock, 104, 8);
MEMBER(mwcdr_host, unlock, 112, 8);
MEMBER(mwcdr_host, add_part, 120, 8);
MEMBER(mwcdr_host, input_bytes, 128, 8);
MEMBER(mwcdr_host, input_path, 136, 8);
MEMBER(mwcdr_host, companion_path, 144, 8);
MEMBER(mwcdr_host, wants_channel, 152, 8);
MEMBER(mwcdr_host, wants_variable, 160, 8);
MEMBER(mwcdr_host, need_channel, 168, 8);
MEMBER(mwcdr_host, extension, 176, 8);
SIZE(mwcdr_host, 184);

MEMBER(mwcdr_step, size, 0, 4);
MEMBER(mwcdr_step, kind, 4, 4);
MEMBER(mwcdr_step, scope, 8, 4);
MEMBER(mwcdr_step, flags, 12, 4);
MEMBER(mwcdr_step, name, 16, 8);
MEMBER(mwcdr_step, summary, 24, 8);
MEMBER(mwcdr_step, citation, 32, 8);
MEMBER(mwcdr_step, accepts, 40, 8);
MEMBER(mwcdr_step, yields, 48, 8);
MEMBER(mwcdr_step, required, 56, 8);
MEMBER(mwcdr_step, optional, 64, 8);
MEMBER(mwcdr_step, produced, 72, 8);
MEMBER(mwcdr_step, options, 80, 8);
MEMBER(mwcdr_step, option_count, 88, 8);
MEMBER(mwcdr_step, create, 96, 8);
MEMBER(mwcdr_step, destroy, 104, 8);
MEMBER(mwcdr_step, push, 112, 8);
MEMBER(mwcdr_step, finish, 120, 8);
MEMBER(mwcdr_step, needs, 128, 8);
MEMBER(mwcdr_step, probe, 136, 8);
MEMBER(mwcdr_step, survey, 144, 8);
MEMBER(mwcdr_step, decode, 152, 8);
MEMBER(mwcdr_step, extension, 160, 8);
SIZE(mwcdr_step, 168);

MEMBER(mwcdr_plugin, size, 0, 4);
MEMBER(mwcdr_plugin, abi_major, 4, 4);
MEMBER(mwcdr_plugin, abi_minor, 8, 4);
MEMBER(mwcdr_plugin, reserved, 12, 4);
MEMBER(mwcdr_plugin, name, 16, 8);
MEMBER(mwcdr_plugin, version, 24, 8);
MEMBER(mwcdr_plugin, steps, 32, 8);
MEMBER(mwcdr_plugin, step_count, 40, 8);
SIZE(mwcdr_plugin, 48);

MEMBER(mwcdr_period_state, size, 0, 4);
MEMBER(mwcdr_period_state, reserved, 4, 4);
MEMBER(mwcdr_period_state, describe, 8, 8);
SIZE(mwcdr_period_state, 16);

MEMBER(mwcdr_files, size, 0, 4);
MEMBER(mwcdr_files, reserved, 4, 4);
MEMBER(mwcdr_files, file_at, 8, 8);
MEMBER(mwcdr_files, open, 16, 8);
MEMBER(mwcdr_files, close, 24, 8);
SIZE(mwcdr_files, 32);

MEMBER(mwcdr_file_endings, size, 0, 4);
MEMBER(mwcdr_file_endings, flags, 4, 4);
MEMBER(mwcdr_file_endings, endings, 8, 8);
SIZE(mwcdr_file_endings, 16);
MEMBER(mwcdr_components, size, 0, 4);
MEMBER(mwcdr_components, reserved, 4, 4);
MEMBER(mwcdr_components, component_at, 8, 8);
MEMBER(mwcdr_components, failures, 16, 8);
SIZE(mwcdr_components, 24);

MEMBER(mwcdr_term_design, size, 0, 4);
MEMBER(mwcdr_term_design, flags, 4, 4);
MEMBER(mwcdr_term_design, variable, 8, 8);
MEMBER(mwcdr_term_design, label, 16, 8);
MEMBER(mwcdr_term_design, long_name, 24, 8);
MEMBER(mwcdr_term_design, units, 32, 8);
MEMBER(mwcdr_term_design, quantity, 40, 8);
MEMBER(mwcdr_term_design, remedy, 48, 8);
MEMBER(mwcdr_term_design, columns, 56, 8);
MEMBER(mwcdr_term_design, amplitude, 64, 8);
MEMBER(mwcdr_term_design, group, 72, 4);
MEMBER(mwcdr_term_design, basis, 76, 4);
MEMBER(mwcdr_term_design, fit, 80, 4);
MEMBER(mwcdr_term_design, surfaces, 84, 4);
MEMBER(mwcdr_term_design, latitude, 88, 8);
MEMBER(mwcdr_term_design, band_rows, 96, 4);
MEMBER(mwcdr_term_design, boxcar_rows, 100, 4);
MEMBER(mwcdr_term_design, prior, 104, 8);
MEMBER(mwcdr_term_design, pull, 112, 8);
MEMBER(mwcdr_term_design, fewest_months, 120, 8);
MEMBER(mwcdr_term_design, largest_error, 128, 8);
SIZE(mwcdr_term_design, 136);

MEMBER(mwcdr_term_satellite, size, 0, 4);
MEMBER(mwcdr_term_satellite, family, 4, 4);
MEMBER(mwcdr_term_satellite, chain, 8, 4);
MEMBER(mwcdr_term_satellite, reserved, 12, 4);
MEMBER(mwcdr_term_satellite, name, 16, 8);
MEMBER(mwcdr_term_satellite, mean_target, 24, 8);
MEMBER(mwcdr_term_satellite, months, 32, 8);
MEMBER(mwcdr_term_satellite, month_count, 40, 8);
MEMBER(mwcdr_term_satellite, overlap_months, 48, 8);
MEMBER(mwcdr_term_satellite, overlap_month_count, 56, 8);
SIZE(mwcdr_term_satellite, 64);

MEMBER(mwcdr_term_sample, size, 0, 4);
MEMBER(mwcdr_term_sample, satellite, 4, 4);
MEMBER(mwcdr_term_sample, family, 8, 4);
MEMBER(mwcdr_term_sample, month, 12, 4);
MEMBER(mwcdr_term_sample, crossing_time, 16, 8);
MEMBER(mwcdr_term_sample, places, 24, 8);
MEMBER(mwcdr_term_sample, temperature, 32, 8);
MEMBER(mwcdr_term_sample, target, 40, 8);
SIZE(mwcdr_term_sample, 48);

MEMBER(mwcdr_term_key, size, 0, 4);
MEMBER(mwcdr_term_key, reserved, 4, 4);
MEMBER(mwcdr_term_key, where, 8, 8);
MEMBER(mwcdr_term_key, count, 16, 8);
MEMBER(mwcdr_term_key, texts, 24, 8);
MEMBER(mwcdr_term_key, names, 32, 8);
MEMBER(mwcdr_term_key, numbers, 40, 8);
SIZE(mwcdr_term_key, 48);

MEMBER(mwcdr_merge, size, 0, 4);
MEMBER(mwcdr_merge, reserved, 4, 4);
MEMBER(mwcdr_merge, host, 8, 8);
MEMBER(mwcdr_merge, context, 16, 8);
MEMBER(mwcdr_merge, layer, 24, 8);
MEMBER(mwcdr_merge, base_first, 32, 4);
MEMBER(mwcdr_merge, base_last, 36, 4);
MEMBER(mwcdr_merge, families, 40, 8);
MEMBER(mwcdr_merge, family_count, 48, 8);
MEMBER(mwcdr_merge, satellites, 56, 8);
MEMBER(mwcdr_merge, satellite_count, 64, 8);
MEMBER(mwcdr_merge, samples, 72, 8);
MEMBER(mwcdr_merge, sample_count, 80, 8);
MEMBER(mwcdr_merge, fail, 88, 8);
MEMBER(mwcdr_merge, key, 96, 8);
MEMBER(mwcdr_merge, option, 104, 8);
MEMBER(mwcdr_merge, remark, 112, 8);
MEMBER(mwcdr_merge, fix, 120, 8);
MEMBER(mwcdr_merge, go_without, 128, 8);
MEMBER(mwcdr_merge, trial, 136, 8);
SIZE(mwcdr_merge, 144);

MEMBER(mwcdr_term_draw, size, 0, 4);
MEMBER(mwcdr_term_draw, reserved, 4, 4);
MEMBER(mwcdr_term_draw, count, 8, 8);
MEMBER(mwcdr_term_draw, best, 16, 8);
MEMBER(mwcdr_term_draw, own, 24, 8);
MEMBER(mwcdr_term_draw, phase, 32, 8);
MEMBER(mwcdr_term_draw, sign, 40, 8);
MEMBER(mwcdr_term_draw, normal, 48, 8);
SIZE(mwcdr_term_draw, 56);

MEMBER(mwcdr_merge_term, size, 0, 4);
MEMBER(mwcdr_merge_term, reserved, 4, 4);
MEMBER(mwcdr_merge_term, create, 8, 8);
MEMBER(mwcdr_merge_term, destroy, 16, 8);
MEMBER(mwcdr_merge_term, basis, 24, 8);
MEMBER(mwcdr_merge_term, prepare, 32, 8);
MEMBER(mwcdr_merge_term, judge, 40, 8);
MEMBER(mwcdr_merge_term, plant, 48, 8);
SIZE(mwcdr_merge_term, 56);

VALUE(MWCDR_WRITER, 1);
VALUE(MWCDR_WRITER_DEFAULT, 2);

MEMBER(mwcdr_output, size, 0, 4);
MEMBER(mwcdr_output, reserved, 4, 4);
MEMBER(mwcdr_output, file_ending, 8, 8);
MEMBER(mwcdr_output, file_name, 16, 8);
SIZE(mwcdr_output, 24);

MEMBER(mwcdr_finding, size, 0, 4);
MEMBER(mwcdr_finding, flags, 4, 4);
MEMBER(mwcdr_finding, action, 8, 4);
MEMBER(mwcdr_finding, channel, 12, 4);
MEMBER(mwcdr_finding, check, 16, 8);
MEMBER(mwcdr_finding, platform, 24, 8);
MEMBER(mwcdr_finding, instrument, 32, 8);
MEMBER(mwcdr_finding, layers, 40, 8);
MEMBER(mwcdr_finding, start, 48, 8);
MEMBER(mwcdr_finding, end, 56, 8);
MEMBER(mwcdr_finding, input, 64, 8);
MEMBER(mwcdr_finding, note, 72, 8);
SIZE(mwcdr_finding, 80);

MEMBER(mwcdr_findings, size, 0, 4);
MEMBER(mwcdr_findings, reserved, 4, 4);
MEMBER(mwcdr_findings, record, 8, 8);
MEMBER(mwcdr_findings, each, 16, 8);
SIZE(mwcdr_findings, 24);

MEMBER(mwcdr_task, size, 0, 4);
MEMBER(mwcdr_task, reserved, 4, 4);
MEMBER(mwcdr_task, progress, 8, 8);
MEMBER(mwcdr_task, redo, 16, 8);
SIZE(mwcdr_task, 24);

MEMBER(mwcdr_offered_file, size, 0, 4);
MEMBER(mwcdr_offered_file, reserved, 4, 4);
MEMBER(mwcdr_offered_file, path, 8, 8);
MEMBER(mwcdr_offered_file, version, 16, 8);
MEMBER(mwcdr_offered_file, start, 24, 8);
MEMBER(mwcdr_offered_file, end, 32, 8);
MEMBER(mwcdr_offered_file, bytes, 40, 8);
SIZE(mwcdr_offered_file, 48);

MEMBER(mwcdr_offer, size, 0, 4);
MEMBER(mwcdr_offer, reserved, 4, 4);
MEMBER(mwcdr_offer, name, 8, 8);
MEMBER(mwcdr_offer, start, 16, 8);
MEMBER(mwcdr_offer, end, 24, 8);
MEMBER(mwcdr_offer, files, 32, 8);
MEMBER(mwcdr_offer, file_count, 40, 8);
SIZE(mwcdr_offer, 48);

MEMBER(mwcdr_provider, size, 0, 4);
MEMBER(mwcdr_provider, reserved, 4, 4);
MEMBER(mwcdr_provider, implied, 8, 8);
MEMBER(mwcdr_provider, list, 16, 8);
MEMBER(mwcdr_provider, bring, 24, 8);
MEMBER(mwcdr_provider, release, 32, 8);
SIZE(mwcdr_provider, 40);

VALUE(MWCDR_ABI_MAJOR, 1);
VALUE(MWCDR_OK, 0);
VALUE(MWCDR_FAILED, 1);
VALUE(MWCDR_USAGE, 2);
VALUE(MWCDR_SKIPPED, 3);
VALUE(MWCDR_BAD_INPUT, 4);
VALUE(MWCDR_NOT_FOUND, 5);
VALUE(MWCDR_CANCELLED, 6);
VALUE(MWCDR_CHAR, 1);
VALUE(MWCDR_INT8, 2);
VALUE(MWCDR_UINT8, 3);
VALUE(MWCDR_INT16, 4);
VALUE(MWCDR_UINT16, 5);
VALUE(MWCDR_INT32, 6);
VALUE(MWCDR_INT64, 7);
VALUE(MWCDR_FLOAT32, 8);
VALUE(MWCDR_FLOAT64, 9);
VALUE(MWCDR_RESULT, 1);
VALUE(MWCDR_NOTE, 2);
VALUE(MWCDR_WARNING, 3);
VALUE(MWCDR_OPTION_TEXT, 0);
VALUE(MWCDR_OPTION_FLAG, 1);
VALUE(MWCDR_OPTION_INTEGER, 2);
VALUE(MWCDR_OPTION_NUMBER, 3);
VALUE(MWCDR_OPTION_PATH, 4);
VALUE(MWCDR_PART_COMPANION, 1);
VALUE(MWCDR_KIND_FILTER, 0);
VALUE(MWCDR_KIND_DECODER, 1);
VALUE(MWCDR_KIND_SOURCE, 2);
VALUE(MWCDR_KIND_SINK, 3);
VALUE(MWCDR_SCOPE_DATASET, 0);
VALUE(MWCDR_SCOPE_MONTH, 1);
VALUE(MWCDR_SCOPE_ALL, 2);
VALUE(MWCDR_STEP_ONCE, 1);
VALUE(MWCDR_STEP_SOME_CHANNELS, 2);
VALUE(MWCDR_STEP_EDITS, 4);
VALUE(MWCDR_STEP_FINAL, 8);
VALUE(MWCDR_STEP_AS_MEASURED, 16);
VALUE(MWCDR_STEP_NORMALISES, 32);
VALUE(MWCDR_STEP_EACH_ARGUMENT, 64);
VALUE(MWCDR_FORMAT_TEXT, 0);
VALUE(MWCDR_FORMAT_JSON, 1);
VALUE(MWCDR_FORMAT_MARKDOWN, 2);
VALUE(MWCDR_KIND_COMPONENT, 4);
VALUE(MWCDR_PROFILE_SIZE, 144);
VALUE(MWCDR_GROUP_SATELLITE, 0);
VALUE(MWCDR_GROUP_FAMILY, 1);
VALUE(MWCDR_BASIS_UNIFORM, 0);
VALUE(MWCDR_BASIS_PROFILE, 1);
VALUE(MWCDR_BASIS_MAP, 2);
VALUE(MWCDR_FIT_MEAN, 0);
VALUE(MWCDR_FIT_BANDS, 1);
VALUE(MWCDR_FIT_PATTERN, 2);
VALUE(MWCDR_SURFACES_TOGETHER, 0);
VALUE(MWCDR_SURFACES_OCEAN, 1);
VALUE(MWCDR_SURFACES_APART, 2);
VALUE(MWCDR_TERM_RELATIVE, 1);
VALUE(MWCDR_TERM_OFFSETS, 2);
VALUE(MWCDR_TERM_DETREND, 4);
VALUE(-MWCDR_ALL_ROWS, 1);
VALUE(MWCDR_STEP_CHECKS, 128);
VALUE(MWCDR_STEP_TASK, 256);
VALUE(MWCDR_ACTION_DROP, 0);
VALUE(MWCDR_ACTION_DOUBT, 1);
VALUE(MWCDR_ACTION_REPAIR, 2);
VALUE(MWCDR_FINDING_MONTHS, 1);
