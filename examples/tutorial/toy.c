/* A decoder for a made-up instrument. docs/tutorial.md goes through it. */
#include <mwcdr/plugin.h>
#include <stdlib.h>
#include <string.h>

enum { kViews = 9 };

/* The format, little-endian and without padding: one header, then scans. */
typedef struct {
  char magic[8];     /* "TOYSOUND" */
  double start, end; /* seconds since 1970 */
} Header;

typedef struct __attribute__((packed)) {
  double time;
  float height; /* km */
  struct {
    float latitude, longitude, zenith;
    uint32_t centikelvin; /* 0 if missing */
  } views[kViews];
} Scan;

typedef struct {
  const mwcdr_host* host;
  mwcdr_context* context;
} Decoder;

static mwcdr_status create(const mwcdr_host* host, mwcdr_context* context, void** instance) {
  Decoder* self = malloc(sizeof *self);
  if (self == NULL) return host->fail(context, MWCDR_FAILED, "out of memory");
  *self = (Decoder){host, context};
  *instance = self;
  return MWCDR_OK;
}

static int32_t probe(const mwcdr_input* input, const char** reason) {
  *reason = "no TOYSOUND header";
  return input->head_size >= (int64_t)sizeof(Header) && memcmp(input->head, "TOYSOUND", 8) == 0
             ? 100
             : 0;
}

static mwcdr_status survey(void* instance, const mwcdr_input* input) {
  const Decoder* self = instance;
  const char* reason = NULL;
  if (probe(input, &reason) == 0) return self->host->fail(self->context, MWCDR_NOT_FOUND, reason);
  Header header;
  memcpy(&header, input->head, sizeof header);
  const mwcdr_part part = {.size = sizeof part,
                           .content = "swath",
                           .platform = "ToySat",
                           .instrument = "TOY",
                           .start = header.start,
                           .end = header.end};
  return self->host->add_part(self->context, &part);
}

/* A new variable's values, all missing; NULL if it cannot be made. */
static void* add(const mwcdr_dataset_api* api, mwcdr_dataset* swath, const char* name, int32_t type,
                 const char* units, int64_t rank, const char* const* dimensions) {
  mwcdr_array view = {.size = sizeof view};
  if (api->add_variable(swath, name, type, rank, dimensions, &view) != MWCDR_OK) return NULL;
  api->set_attribute(swath, name, "units", MWCDR_CHAR, (int64_t)strlen(units), units);
  return view.data;
}

static int fill_swath(const mwcdr_dataset_api* api, mwcdr_dataset* swath, const uint8_t* bytes,
                      int64_t scans) {
  static const char* const axes[] = {"channel", "scan", "fov"};
  api->set_dimension(swath, "channel", 1);
  api->set_dimension(swath, "scan", scans);
  api->set_dimension(swath, "fov", kViews);
  int32_t* channel = add(api, swath, "channel", MWCDR_INT32, "1", 1, axes);
  double* frequency = add(api, swath, "frequency", MWCDR_FLOAT64, "GHz", 1, axes);
  double* time =
      add(api, swath, "scan_time", MWCDR_FLOAT64, "seconds since 1970-01-01", 1, axes + 1);
  float* height = add(api, swath, "height", MWCDR_FLOAT32, "km", 1, axes + 1);
  float* north = add(api, swath, "latitude", MWCDR_FLOAT32, "degrees_north", 2, axes + 1);
  float* east = add(api, swath, "longitude", MWCDR_FLOAT32, "degrees_east", 2, axes + 1);
  float* zenith = add(api, swath, "zenith_angle", MWCDR_FLOAT32, "degree", 2, axes + 1);
  float* kelvin = add(api, swath, "brightness_temperature", MWCDR_FLOAT32, "K", 3, axes);
  if (!channel || !frequency || !time || !height || !north || !east || !zenith || !kelvin) return 0;
  api->set_attribute(swath, NULL, "platform", MWCDR_CHAR, 6, "ToySat");
  api->set_attribute(swath, NULL, "instrument", MWCDR_CHAR, 3, "TOY");
  api->set_attribute(swath, "brightness_temperature", "kind", MWCDR_CHAR, 7, "antenna");

  channel[0] = 1;
  frequency[0] = 53.74;
  for (int64_t row = 0, i = 0; row < scans; ++row) {
    Scan scan;
    memcpy(&scan, bytes + row * sizeof scan, sizeof scan);
    time[row] = scan.time;
    height[row] = scan.height;
    for (int view = 0; view < kViews; ++view, ++i) {
      north[i] = scan.views[view].latitude;
      east[i] = scan.views[view].longitude;
      zenith[i] = scan.views[view].zenith;
      if (scan.views[view].centikelvin != 0) kelvin[i] = (float)scan.views[view].centikelvin / 100;
    }
  }
  return 1;
}

static mwcdr_status decode(void* instance, const mwcdr_input* input, const mwcdr_part* part) {
  const Decoder* self = instance;
  const mwcdr_host* host = self->host;
  const uint8_t* bytes = NULL;
  int64_t size = 0;
  const mwcdr_status status = host->input_bytes(self->context, &bytes, &size);
  if (status != MWCDR_OK) return status;
  size -= (int64_t)sizeof(Header);
  const int64_t scans = size / (int64_t)sizeof(Scan);
  if (scans <= 0) return host->fail(self->context, MWCDR_BAD_INPUT, "has no whole scan");
  if (size % (int64_t)sizeof(Scan) != 0) host->skip(self->context, NULL, "is cut short");

  mwcdr_dataset* swath = NULL;
  if (host->datasets->create(&swath) != MWCDR_OK ||
      !fill_swath(host->datasets, swath, bytes + sizeof(Header), scans)) {
    host->datasets->destroy(swath);
    return host->fail(self->context, MWCDR_FAILED, host->datasets->last_error());
  }
  (void)input;
  (void)part;
  return host->emit(self->context, swath);
}

static const mwcdr_step toy_step = {
    .size = sizeof toy_step,
    .kind = MWCDR_KIND_DECODER,
    .name = "toy",
    .summary = "Decodes the files of the TOY sounder",
    .yields = "swath",
    .create = create,
    .destroy = free,
    .probe = probe,
    .survey = survey,
    .decode = decode,
};
static const mwcdr_step* const steps[] = {&toy_step};

const mwcdr_plugin* mwcdr_plugin_entry(uint32_t host_major, uint32_t host_minor) {
  static const mwcdr_plugin plugin = {sizeof plugin, MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR, 0,
                                      "toy",         "1.0",           steps,           1};
  (void)host_major;
  (void)host_minor;
  return &plugin;
}
