/* An outsider's sink, which writes an empty file OUT/<the dataset's attribute "label">.txt. */
#include <mwcdr/plugin.h>
#include <stdio.h>

static const mwcdr_host* _Atomic host;

static mwcdr_status create(const mwcdr_host* given, mwcdr_context* context, void** instance) {
  host = given;
  *instance = context;
  return MWCDR_OK;
}

static void destroy(void* context) { (void)context; }

static mwcdr_status push(void* context, mwcdr_dataset* dataset) {
  mwcdr_array label = {.size = sizeof label, .data = ""};
  host->datasets->find_attribute(dataset, NULL, "label", &label);
  char path[4096];
  snprintf(path, sizeof path, "%s/%s.txt", host->output(context), (const char*)label.data);
  host->datasets->destroy(dataset);
  const char* temporary = NULL;
  const mwcdr_status status = host->stage_file(context, path, &temporary);
  if (status != MWCDR_OK) return status;
  FILE* file = fopen(temporary, "w");
  return file != NULL && fclose(file) == 0 ? MWCDR_OK : MWCDR_FAILED;
}

static const mwcdr_step sink = {.size = sizeof sink,
                                .kind = MWCDR_KIND_SINK,
                                .name = "text-sink",
                                .summary = "Writes an empty file for each dataset",
                                .create = create,
                                .destroy = destroy,
                                .push = push};
static const mwcdr_step* const steps[] = {&sink};

const mwcdr_plugin* mwcdr_plugin_entry(uint32_t host_major, uint32_t host_minor) {
  static const mwcdr_plugin plugin = {sizeof plugin, MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR, 0,
                                      "text-sink",   "1.0",           steps,           1};
  (void)host_major;
  (void)host_minor;
  return &plugin;
}
