// The functions of mwcdr_host.
#include <mwcdr/task.h>

#include <mwcdr/calendar.hpp>

#include "core/guard.hpp"
#include "run/instance.hpp"

namespace mwcdr::host {
namespace services {
namespace {

// A C step may return a service's status as it is, so the cause is noted for it.
template <class Action>
mwcdr_status serve(Instance* context, const Action& action) noexcept {
  const InHost in_host;
  const mwcdr_status status = guard([&] {
    not_null(context, "the context");
    return action();
  });
  if (status != MWCDR_OK && context != nullptr)
    guard([&] { context->failure = mwcdr_last_error(); });
  return status;
}

OpenInput& input_of(Instance* context) {
  if (context->call.input == nullptr) throw UsageError("only a decoder has an input");
  return *context->call.input;
}

mwcdr_status fail(Instance* context, mwcdr_status status, const char* message) {
  serve(context, [&] { context->failure = or_empty(message); });
  return status;
}

void message(Instance* context, int32_t level, const char* text) {
  serve(context, [&] {
    const bool about_input = context->call.input != nullptr && level != MWCDR_RESULT;
    context->say({level, (about_input ? context->call.input_name + ": " : "") + or_empty(text)});
  });
}

void skip(Instance* context, const char* input, const char* cause) {
  serve(context, [&] {
    std::string name = input != nullptr ? input : context->call.input_name;
    if (name.empty()) name = context->link.type->name;
    context->say({MWCDR_WARNING, name + ": " + or_empty(cause), name});
  });
}

int32_t cancelled(Instance* context) {
  const InHost sign_of_life;
  return context != nullptr && context->run.cancelled ? 1 : 0;
}

const char* option(Instance* context, const char* name) {
  const char* value = nullptr;
  serve(context, [&] {
    const auto match = context->link.options.find(or_empty(name));
    if (match != context->link.options.end()) value = match->second.c_str();
  });
  return value;
}

int32_t workers(Instance* context) { return context != nullptr ? context->workers : 1; }

mwcdr_status emit(Instance* context, mwcdr_dataset* dataset) {
  DatasetPtr owned(dataset);
  return serve(context, [&] {
    not_null(dataset, "the dataset");
    try {
      context->pass_on(std::move(owned));
    } catch (...) {
      context->downstream_failure = std::current_exception();
      throw;
    }
  });
}

mwcdr_status month(Instance* context, double* start, double* end) {
  return serve(context, [&] {
    if (!context->log.month) return set_last_error(MWCDR_NOT_FOUND, "there is no month at hand");
    *not_null(start, "the start") = start_of_month(*context->log.month);
    *not_null(end, "the end") = start_of_month(*context->log.month + 1);
    return MWCDR_OK;
  });
}

mwcdr_status find_data(Instance* context, const char* name, int64_t index, const char** path,
                       uint64_t* checksum) {
  return serve(context, [&] {
    const FoundTables& matches = context->run.data.find(not_null(name, "the name"));
    if (index == 0) {
      const std::lock_guard lock(context->log.mutex);
      context->log.tables.insert(name);
    }
    if (index < 0 || index >= std::ssize(matches)) {
      return set_last_error(MWCDR_NOT_FOUND, "no data file ", name);
    }
    context->tables.insert(&matches[index]);
    *not_null(path, "the path") = matches[index].path.c_str();
    if (checksum != nullptr) *checksum = matches[index].checksum;
    return MWCDR_OK;
  });
}

const char* output(Instance* context) {
  return context != nullptr ? context->run.settings.output.c_str() : "";
}

mwcdr_status stage_file(Instance* context, const char* path, const char** temporary) {
  return serve(context, [&] {
    if (context->call.emit == nullptr)
      throw UsageError("stage_file is for decode, push and finish");
    not_null(temporary, "the result");
    const std::string name = context->run.staging.begin(not_null(path, "the path"));
    *temporary = context->staged.emplace_back(name, path).first.c_str();
  });
}

mwcdr_status add_part(Instance* context, const mwcdr_part* part) {
  return serve(context, [&] {
    if (context->call.add_part == nullptr) throw UsageError("add_part is for survey");
    if (!MWCDR_HAS_MEMBER(mwcdr_part, not_null(part, "the part"), key)) {
      throw UsageError("set the part's size to sizeof(mwcdr_part)");
    }
    (*context->call.add_part)(*part);
  });
}

mwcdr_status input_bytes(Instance* context, const uint8_t** bytes, int64_t* count) {
  return serve(context, [&] {
    const std::span<const uint8_t> content = input_of(context).bytes();
    *not_null(bytes, "the result") = content.data();
    *not_null(count, "the count") = std::ssize(content);
  });
}

mwcdr_status input_path(Instance* context, const char** path) {
  return serve(context, [&] { *not_null(path, "the result") = input_of(context).path().c_str(); });
}

mwcdr_status companion_path(Instance* context, const char** path) {
  return serve(context, [&] {
    OpenInput* companion = context->call.companion;
    if (companion == nullptr) return set_last_error(MWCDR_NOT_FOUND, "its companion is missing");
    *not_null(path, "the result") = companion->path().c_str();
    return MWCDR_OK;
  });
}

int32_t wants_channel(Instance* context, int32_t channel) {
  const Channels* wanted = context != nullptr ? context->call.wanted : nullptr;
  return wanted == nullptr || !*wanted || (*wanted)->contains(channel) ? 1 : 0;
}

int32_t wants_variable(Instance* context, const char* name) {
  bool wanted = false;
  serve(context, [&] {
    wanted = context->call.chain != nullptr && context->call.chain->wants_variable(or_empty(name));
  });
  return wanted ? 1 : 0;
}

void need_channel(Instance* context, int32_t channel) {
  serve(context, [&] {
    if (context->call.needed != nullptr) context->call.needed->insert(channel);
  });
}

mwcdr_status component_at(Instance* context, int64_t index, const mwcdr_step** component,
                          const char** plugin) {
  return serve(context, [&] {
    const std::vector<const StepType*>& all = context->run.registry.components();
    if (index < 0 || index >= std::ssize(all))
      return set_last_error(MWCDR_NOT_FOUND, "there are no more");
    *not_null(component, "the result") = &all[index]->abi;
    *not_null(plugin, "the plugin") = all[index]->plugin->label.c_str();
    return MWCDR_OK;
  });
}

const char* load_failures(Instance* context) {
  thread_local std::string lines;
  serve(context, [&] { lines = context->run.registry.failure_lines(); });
  return lines.c_str();
}

mwcdr_status add_finding(Instance* context, const mwcdr_finding* plain) {
  return serve(context, [&] {
    if (!MWCDR_HAS_MEMBER(mwcdr_finding, not_null(plain, "the finding"), note))
      throw UsageError("set the finding's size to sizeof(mwcdr_finding)");
    if (plain->action < MWCDR_ACTION_DROP || plain->action > MWCDR_ACTION_REPAIR)
      throw UsageError("a finding's action must be one of MWCDR_ACTION_*");
    const Finding finding = as_in_table(detail::from_plain(*plain));
    context->run.reporter.record({finding});
    const std::lock_guard lock(context->log.mutex);
    context->log.findings.insert(finding);
  });
}

mwcdr_status each_finding(Instance* context, void (*visit)(void*, const mwcdr_finding*),
                          void* user) {
  return serve(context, [&] {
    if (visit == nullptr) throw UsageError("the function to call is NULL");
    for (const Finding& finding : context->run.reporter.findings())
      detail::as_plain(finding, [&](const mwcdr_finding& plain) { visit(user, &plain); });
  });
}

void progress(Instance* context, const char* phase, int64_t done, int64_t total) {
  guard([&] { not_null(context, "the context")->run.reporter.show(or_empty(phase), done, total); });
}

int32_t redo(Instance* context) { return context != nullptr && context->run.settings.redo ? 1 : 0; }

const void* extension(const char* id, int32_t revision) {
  static const mwcdr_task task = {sizeof task, 0, progress, redo};
  static const mwcdr_findings findings = {sizeof findings, 0, add_finding, each_finding};
  static const mwcdr_components components = {sizeof components, 0, component_at, load_failures};
  const std::string_view name = revision == 1 ? or_empty(id) : "";
  if (name == MWCDR_COMPONENTS) return &components;
  if (name == MWCDR_FINDINGS) return &findings;
  if (name == MWCDR_TASK) return &task;
  if (name == MWCDR_OUTPUT) return output_table();
  return name == MWCDR_FILES ? files_table() : nullptr;
}

}  // namespace
}  // namespace services

const mwcdr_host* host_table() {
  static const mwcdr_host table = {
      .size = sizeof(mwcdr_host),
      .abi_minor = MWCDR_ABI_MINOR,
      .datasets = mwcdr_dataset_functions(),
      .fail = services::fail,
      .message = services::message,
      .skip = services::skip,
      .cancelled = services::cancelled,
      .option = services::option,
      .workers = services::workers,
      .emit = services::emit,
      .month = services::month,
      .find_data = services::find_data,
      .output = services::output,
      .stage_file = services::stage_file,
      .lock = watched_lock,
      .unlock = watched_unlock,
      .add_part = services::add_part,
      .input_bytes = services::input_bytes,
      .input_path = services::input_path,
      .companion_path = services::companion_path,
      .wants_channel = services::wants_channel,
      .wants_variable = services::wants_variable,
      .need_channel = services::need_channel,
      .extension = services::extension,
  };
  return &table;
}

}  // namespace mwcdr::host
