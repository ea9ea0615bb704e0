/* An outsider's sink, which writes its own name and those of each dataset's attributes. With
 * ENDINGS it is a writer; without, it is as the first release had them, and writes to -o itself. */
#include <mwcdr/output.h>
#include <stdio.h>
#include <string.h>

#ifndef NAME
#define NAME "list"
#endif
#ifndef ACCEPTS
#define ACCEPTS ""
#endif

static const mwcdr_host* _Atomic host;

static mwcdr_status create(const mwcdr_host* given, mwcdr_context* context, void** instance) {
  host = given;
  *instance = context;
  return MWCDR_OK;
}

static void destroy(void* context) { (void)context; }

static mwcdr_status write_names(mwcdr_context* context, const mwcdr_dataset* dataset) {
  const mwcdr_output* output = host->extension(MWCDR_OUTPUT, 1);
  const char* name = *output->file_ending(context) != 0 ? "" : output->file_name(context);
  char path[4096];
  snprintf(path, sizeof path, "%s%s%s", host->output(context), *name != 0 ? "/" : "", name);
  const char* temporary = NULL;
  const mwcdr_status status = host->stage_file(context, path, &temporary);
  if (status != MWCDR_OK) return status;
  FILE* file = fopen(temporary, "w");
  if (file == NULL) return MWCDR_FAILED;
  fprintf(file, "%s\n", NAME);
  mwcdr_array view = {.size = sizeof view};
  for (int64_t i = 0; host->datasets->attribute_at(dataset, NULL, i, &view) == MWCDR_OK; ++i)
    fprintf(file, "%s\n", view.name);
  return fclose(file) == 0 ? MWCDR_OK : MWCDR_FAILED;
}

static mwcdr_status push(void* context, mwcdr_dataset* dataset) {
  const mwcdr_status status = write_names(context, dataset);
  if (status == MWCDR_OK) return host->emit(context, dataset);
  host->datasets->destroy(dataset);
  return status;
}

#ifdef ENDINGS
static const void* extension(const char* id, int32_t revision) {
  static const mwcdr_file_endings endings = {sizeof endings, MWCDR_WRITER, ENDINGS};
  return strcmp(id, MWCDR_FILE_ENDINGS) == 0 && revision == 1 ? &endings : NULL;
}
#endif

static const mwcdr_step sink = {.size = sizeof sink,
                                .kind = MWCDR_KIND_SINK,
                                .name = NAME,
                                .summary = "Writes the names of the attributes",
                                .accepts = ACCEPTS,
                                .create = create,
                                .destroy = destroy,
#ifdef ENDINGS
                                .extension = extension,
#endif
                                .push = push};
static const mwcdr_step* const steps[] = {&sink};

const mwcdr_plugin* mwcdr_plugin_entry(uint32_t host_major, uint32_t host_minor) {
  static const mwcdr_plugin plugin = {sizeof plugin, MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR, 0,
                                      "mock-writer", "1.0",           steps,           1};
  (void)host_major;
  (void)host_minor;
  return &plugin;
}
