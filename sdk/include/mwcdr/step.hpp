// Turns a C++ class into a step, and a list of steps into a plugin:
//
//   class Warm : public mwcdr::Step {
//    public:
//     using Step::Step;
//     static mwcdr::StepInfo info() { return {.name = "warm", .summary = "Adds 1 K"}; }
//     void push(mwcdr::Dataset swath) override {
//       for (float& kelvin : mwcdr::Swath(swath).temperature) kelvin += 1;
//       context().emit(std::move(swath));
//     }
//   };
//   MWCDR_PLUGIN("example", "1.0", mwcdr::describe<Warm>())
#pragma once

#include <mwcdr/plugin.h>

#include <mwcdr/context.hpp>

namespace mwcdr {

// See mwcdr_option. All the texts here and in StepInfo must be literals.
struct Option {
  const char* name;
  int32_t type = MWCDR_OPTION_TEXT;
  const char* default_value = "";
  const char* help = "";
  const char* unit = "";
  const char* choices = "";
};

// See mwcdr_step.
struct StepInfo {
  const char* name;
  const char* summary;
  const char* citation = "";
  int32_t kind = MWCDR_KIND_FILTER;
  int32_t scope = MWCDR_SCOPE_DATASET;
  uint32_t flags = 0;
  const char* accepts = "";
  const char* yields = "";
  const char* required = "";
  const char* optional = "";
  const char* produced = "";
  std::vector<Option> options{};
};

// See mwcdr_input. Both are empty for a source.
struct Input {
  std::string_view name;
  std::span<const uint8_t> head;
};

// What a decoder's `static Probe probe(const Input&)` returns. The reason must be a literal.
struct Probe {
  int confidence;
  const char* reason = "";
};

// A filter or sink overrides push, and perhaps finish and needs; a decoder or source overrides
// survey and decode. The constructor reads the options.
class Step {
 public:
  explicit Step(Context context) : context_(context) {}
  Step(const Step&) = delete;
  Step& operator=(const Step&) = delete;
  virtual ~Step() = default;

  virtual void push(Dataset dataset) { context_.emit(std::move(dataset)); }
  virtual void finish() {}
  virtual void needs(const Part& /*part*/) {}
  virtual void survey(const Input& /*input*/) {}
  virtual void decode(const Input& /*input*/, const Part& /*part*/) {}

  const Context& context() const { return context_; }

 private:
  Context context_;
};

namespace detail {

template <class Action>
mwcdr_status guarded(const Context& context, const Action& action) noexcept {
  try {
    action();
    return MWCDR_OK;
  } catch (const Error& error) {
    return context.fail(error.status(), error.what());
  } catch (const std::bad_alloc&) {
    return context.fail(MWCDR_FAILED, "out of memory");
  } catch (const std::exception& error) {
    return context.fail(MWCDR_FAILED, error.what());
  } catch (...) {
    return context.fail(MWCDR_FAILED, "unknown exception");
  }
}

template <class Action>
mwcdr_status call(void* instance, const Action& action) noexcept {
  Step& step = *static_cast<Step*>(instance);
  return guarded(step.context(), [&] { action(step); });
}

inline Input to_input(const mwcdr_input* input) {
  if (input == nullptr) return {};
  return {input->name, {input->head, static_cast<size_t>(input->head_size)}};
}

inline Part to_part(const mwcdr_part* part) {
  return {part->content, part->platform, part->instrument, part->start,
          part->end,     part->index,    part->key};
}

// The C descriptor of a step, with the storage that it points to.
struct Descriptor {
  Descriptor(const StepInfo& info, decltype(mwcdr_step::create) create,
             decltype(mwcdr_step::probe) probe) {
    for (const Option& option : info.options) {
      options.push_back({sizeof(mwcdr_option), option.type, option.name, option.default_value,
                         option.help, option.unit, option.choices});
    }
    for (const mwcdr_option& option : options) option_pointers.push_back(&option);
    step = {
        .size = sizeof step,
        .kind = info.kind,
        .scope = info.scope,
        .flags = info.flags,
        .name = info.name,
        .summary = info.summary,
        .citation = info.citation,
        .accepts = info.accepts,
        .yields = info.yields,
        .required = info.required,
        .optional = info.optional,
        .produced = info.produced,
        .options = option_pointers.data(),
        .option_count = std::ssize(options),
        .create = create,
        .destroy = [](void* self) { delete static_cast<Step*>(self); },
        .push =
            [](void* self, mwcdr_dataset* data) {
              return call(self, [&](Step& s) { s.push(Dataset(data)); });
            },
        .finish = [](void* self) { return call(self, [](Step& s) { s.finish(); }); },
        .needs =
            [](void* self, const mwcdr_part* part) {
              return call(self, [&](Step& s) { s.needs(to_part(part)); });
            },
        .probe = probe,
        .survey =
            [](void* self, const mwcdr_input* input) {
              return call(self, [&](Step& s) { s.survey(to_input(input)); });
            },
        .decode =
            [](void* self, const mwcdr_input* input, const mwcdr_part* part) {
              return call(self, [&](Step& s) { s.decode(to_input(input), to_part(part)); });
            },
        .extension = nullptr,
    };
  }

  std::vector<mwcdr_option> options;
  std::vector<const mwcdr_option*> option_pointers;
  mwcdr_step step{};
};

template <class S>
mwcdr_status create(const mwcdr_host* host, mwcdr_context* handle, void** instance) noexcept {
  const Context context(host, handle);
  if (host->size < sizeof(mwcdr_host) || host->datasets->size < sizeof(mwcdr_dataset_api)) {
    return context.fail(MWCDR_FAILED, "this plugin was built for a newer mwcdr");
  }
  host_api = host;
  dataset_api = host->datasets;
  return guarded(context, [&] { *instance = static_cast<Step*>(new S(context)); });
}

template <class S>
int32_t probe(const mwcdr_input* input, const char** reason) noexcept {
  if constexpr (requires { S::probe(Input{}); }) {
    try {
      const Probe verdict = S::probe(to_input(input));
      *reason = verdict.reason;
      return verdict.confidence;
    } catch (...) {
      *reason = "its probe failed";
    }
  }
  return 0;
}

}  // namespace detail

template <class S>
const mwcdr_step* describe() {
  static const detail::Descriptor descriptor(S::info(), detail::create<S>, detail::probe<S>);
  return &descriptor.step;
}

}  // namespace mwcdr

// Defines the entry point. After the name and version come the steps, as from describe<S>().
#define MWCDR_PLUGIN(name, version, ...)                                                           \
  extern "C" const mwcdr_plugin* mwcdr_plugin_entry(uint32_t /*host_major*/,                       \
                                                    uint32_t /*host_minor*/) try {                 \
    static const mwcdr_step* const steps[] = {__VA_ARGS__};                                        \
    static const mwcdr_plugin plugin = {sizeof plugin, MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR,  0, name, \
                                        version,       steps,           std::ssize(steps)};        \
    return &plugin;                                                                                \
  } catch (...) {                                                                                  \
    return nullptr;                                                                                \
  }
