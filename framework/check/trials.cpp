// The checks that run a step in a job. A refusal with a cause is always a fair answer.
#include <fmt/core.h>
#include <mwcdr/components.h>

#include <memory>
#include <mwcdr/swath.hpp>

#include "plugin_under_test.hpp"

namespace mwcdr::check {
namespace {

struct Trial {
  bool operator==(const Trial&) const = default;

  mwcdr_status status;
  std::string error;
  std::string results;  // every byte of them
};

struct TrialInput {
  const Dataset* dataset = nullptr;
  std::string_view bytes{};
  std::string name = "sample";
  std::string companion{};  // the path of a second input
};

void append_bytes(const Dataset& dataset, std::string& bytes) {
  const auto append = [&](const Array& array) {
    if (std::string_view(array.name) == "date_created") return;
    bytes.append(array.name).append(static_cast<const char*>(array.data), array.byte_count());
  };
  for (const Array& attribute : dataset.attributes()) append(attribute);
  for (const Array& variable : dataset.variables()) append(variable);
}

Trial try_step(PluginUnderTest& tested, const mwcdr_step& step, const std::string& given,
               const TrialInput& input) {
  tested.announce(fmt::format("step {}, given {}", step.name, given));
  mwcdr_job* job = nullptr;
  mwcdr_job_create(tested.session, nullptr, &job);
  const std::unique_ptr<mwcdr_job, void (*)(mwcdr_job*)> owner(job, mwcdr_job_destroy);
  mwcdr_job_configure(job, "keep-results", "true");
  if (step.kind == MWCDR_KIND_DECODER) mwcdr_job_configure(job, "decoder", step.name);
  if (step.kind == MWCDR_KIND_SINK)
    mwcdr_job_configure(job, "output", (tested.folder + "/out").c_str());
  mwcdr_job_add_step(job, step.name);
  if (input.dataset != nullptr) {
    mwcdr_dataset* copy = input.dataset->clone().release();
    mwcdr_job_add_dataset(job, copy);
    mwcdr_dataset_destroy(copy);
  }
  if (!input.bytes.empty())
    mwcdr_job_add_bytes(job, input.name.c_str(), input.bytes.data(), std::ssize(input.bytes));
  if (!input.companion.empty()) mwcdr_job_add_input(job, input.companion.c_str());

  Trial trial{mwcdr_job_run(job), "", ""};
  if (trial.status != MWCDR_OK) trial.error = mwcdr_last_error();
  int32_t level = 0;
  const char* text = nullptr;
  for (int64_t i = 0; mwcdr_job_message_at(job, i, &level, &text) == MWCDR_OK; ++i) {
    if (level == MWCDR_WARNING) trial.error += std::string("; ") + text;
  }
  for (mwcdr_dataset* result = nullptr; mwcdr_job_take_result(job, &result) == MWCDR_OK;)
    append_bytes(Dataset(result), trial.results);
  if (trial.error.find("gave no cause") != std::string::npos)
    throw Error(tested.activity + ": it failed and gave no cause");
  return trial;
}

// Whole, but with every value missing unless it is `filled`.
Dataset trial_swath(size_t scans, size_t views, bool filled) {
  Dataset dataset =
      make_swath({"Test", "TEST", "antenna", {1, 2}, {23.8, 53.6}, scans, views, true});
  const Swath swath(dataset);
  for (size_t i = 0; filled && i < scans * views; ++i) {
    const size_t scan = i / views;
    const auto across = static_cast<float>(i % views);
    swath.time[scan] = 1.3e9 + 8.0 * static_cast<double>(scan);
    swath.height[scan] = 830;
    swath.latitude[i] = static_cast<float>(scan) / 2;
    swath.longitude[i] = across;
    swath.zenith_angle[i] = across;
    swath.plane(0)[i] = swath.plane(1)[i] = 240 + across / 3;
  }
  return dataset;
}

// It has all that the step asks for by name, and nothing in the right type or shape.
Dataset mistyped(const mwcdr_step& step, const std::string& content) {
  Dataset dataset(content);
  for (const char* dimension : {"scan", "fov", "channel", "time", "latitude", "longitude"})
    dataset.set_dimension(dimension, 1);
  const std::string required = step.required != nullptr ? step.required : "";
  for (const std::string& name :
       split(required + " brightness_temperature scan_time time latitude longitude channel"))
    dataset.add<char>(name, {});
  return dataset;
}

// The other sample without which a step refuses this one, such as its geolocation; else "".
std::string companion_of(PluginUnderTest& tested, const mwcdr_step& step, TrialInput input) {
  if (try_step(tested, step, input.name, input).status == MWCDR_OK) return {};
  for (const std::string& other : tested.samples) {
    input.companion = other;
    if (other != input.name && try_step(tested, step, input.name, input).status == MWCDR_OK)
      return other;
  }
  return {};
}

}  // namespace

// The host creates every step before it looks at the inputs, and a source refuses to have any.
void check_creation(PluginUnderTest& tested) {
  for (const mwcdr_step* step : std::span(tested.plugin->steps, tested.plugin->step_count)) {
    if (step->kind == MWCDR_KIND_COMPONENT) continue;
    try_step(tested, *step, "its default options",
             {.bytes = step->kind == MWCDR_KIND_SOURCE ? "x" : ""});
  }
}

void check_foreign_input(PluginUnderTest& tested) {
  for (const mwcdr_step* step : tested.steps_of_kind(MWCDR_KIND_DECODER)) {
    for (const size_t size : {1, 100, 70000}) {
      for (const std::string& bytes : {noise(size), std::string(size, '\0')}) {
        const Trial trial =
            try_step(tested, *step, fmt::format("{} foreign bytes", size), {.bytes = bytes});
        if (!trial.results.empty()) throw Error(tested.activity + ": it made data of them");
      }
    }
  }
}

void check_odd_datasets(PluginUnderTest& tested) {
  for (const mwcdr_step* step : tested.steps_of_kind(MWCDR_KIND_FILTER, MWCDR_KIND_SINK)) {
    const auto offer = [&](const std::string& given, const Dataset& dataset) {
      try_step(tested, *step, given, {&dataset});
    };
    const bool takes_any = step->accepts == nullptr || *step->accepts == 0;
    for (const std::string& content : split(takes_any ? "swath" : step->accepts)) {
      offer("an empty " + content, Dataset(content));
      offer("a " + content + " of the wrong types", mistyped(*step, content));
    }
    for (const size_t scans : {0, 1, 7}) {
      offer(fmt::format("{} missing scans", scans), trial_swath(scans, 3, false));
      offer(fmt::format("{} scans of one view", scans), trial_swath(scans, 1, true));
    }
  }
}

void check_repeats(PluginUnderTest& tested) {
  const Dataset swath = trial_swath(20, 30, true);
  for (const mwcdr_step* step : tested.steps_of_kind(MWCDR_KIND_FILTER, MWCDR_KIND_SINK)) {
    const Trial first = try_step(tested, *step, "a swath", {&swath});
    if (try_step(tested, *step, "the same swath twice", {&swath}) != first)
      throw Error(tested.activity + ": the results differ");
  }
}

void check_samples(PluginUnderTest& tested) {
  auto steps = tested.steps_of_kind(MWCDR_KIND_DECODER);
  if (steps.empty()) steps = tested.steps_of_kind(MWCDR_KIND_FILTER, MWCDR_KIND_SINK);
  for (const std::string& path : tested.samples) {
    const std::string bytes = read_file(path);
    Names refusals;
    for (const mwcdr_step* step : steps) {
      const std::string companion = companion_of(tested, *step, {.bytes = bytes, .name = path});
      const auto offer = [&](const std::string& given, std::string_view content) {
        return try_step(tested, *step, given, {nullptr, content, path, companion});
      };
      const Trial first = offer(path, bytes);
      if (first.status != MWCDR_OK) refusals.push_back(first.error);
      if (offer(path, bytes) != first)
        throw Error(tested.activity + ": the results differ the second time");
      for (size_t size = bytes.size() * 9 / 10; size > 0; size /= 3)
        offer(fmt::format("{} cut to {} bytes", path, size),
              std::string_view(bytes).substr(0, size));
      offer(path + " with noise for its second half",
            bytes.substr(0, bytes.size() / 2) + noise(bytes.size() / 2));
    }
    if (refusals.size() == steps.size())
      throw Error(fmt::format("no step handles {}: {}", path, join(refusals, "; ")));
  }
}

}  // namespace mwcdr::check
