// Calls into a step, and turns its status into committed files or an error.
#include "run/instance.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/guard.hpp"
#include "run/order.hpp"

using namespace mwcdr;
using namespace mwcdr::host;

mwcdr_context::mwcdr_context(Run& run, const Link& link, WorkLog& log, int workers)
    : run(run), link(link), log(log), workers(workers) {
  invoke({}, [&] { return link.type->abi.create(host_table(), this, &self_); });
  tables_at_creation_ = tables;
}

mwcdr_context::~mwcdr_context() { link.type->abi.destroy(self_); }

void mwcdr_context::invoke(Call details, const std::function<mwcdr_status()>& function) {
  run.stop_if_cancelled();
  call = std::move(details);
  failure.clear();
  // An instance that keeps nothing between datasets must not tell of the earlier ones either.
  if (link.scope == MWCDR_SCOPE_DATASET) tables = tables_at_creation_;
  try {
    settle(watched(function));
  } catch (...) {
    discard_staged();
    call = {};
    throw;
  }
  call = {};
}

mwcdr_status mwcdr_context::watched(const std::function<mwcdr_status()>& function) {
  std::string name = call.input_name;
  int64_t bytes = call.input != nullptr ? call.input->likely_size() : 0;
  if (call.companion != nullptr) {
    name.append(" or ").append(call.companion->abi().name);
    bytes += call.companion->likely_size();
  }
  const AtHand at_hand(run.watch, std::move(name),
                       call.input != nullptr ? AtHand::Use::kDecoding : AtHand::Use::kOther, bytes);
  const InHost in_step(false);
  return function();
}

void mwcdr_context::settle(mwcdr_status status) {
  if (downstream_failure) std::rethrow_exception(std::exchange(downstream_failure, nullptr));
  if (status == MWCDR_OK) {
    for (; !staged.empty(); staged.pop_front()) {
      run.staging.commit(staged.front().first, staged.front().second);
      const std::lock_guard lock(log.mutex);
      log.outputs.push_back(staged.front().second);
    }
    return;
  }
  run.stop_if_cancelled();
  if (failure.empty()) failure = fmt::format("it returned status {} and gave no cause", status);
  for (const auto& [temporary, path] : staged) {
    const size_t at = failure.find(temporary);
    if (at != std::string::npos) failure.replace(at, temporary.size(), path);
  }
  const bool has_input = !call.input_name.empty();
  if (status == MWCDR_NOT_FOUND && call.add_part != nullptr && has_input)
    throw NotMyFormat(failure);
  if (status == MWCDR_BAD_INPUT && has_input) throw BadInput(failure);
  const bool name_input = has_input && failure.find(call.input_name) == std::string::npos;
  throw Error(fmt::format("{}: {}{}", link.type->name, failure,
                          name_input ? " (at " + call.input_name + ")" : ""),
              status == MWCDR_USAGE ? status : MWCDR_FAILED);
}

void mwcdr_context::discard_staged() noexcept {
  for (const auto& file : staged) run.staging.discard(file.first);
  staged.clear();
}

void mwcdr_context::survey(Call details) {
  const mwcdr_input* input = details.input != nullptr ? &details.input->abi() : nullptr;
  invoke(std::move(details), [&] { return link.type->abi.survey(self_, input); });
}

void mwcdr_context::decode(Call details, const mwcdr_part& part) {
  const mwcdr_input* input = details.input != nullptr ? &details.input->abi() : nullptr;
  invoke(std::move(details), [&] { return link.type->abi.decode(self_, input, &part); });
}

void mwcdr_context::needs(const mwcdr_part& part, std::set<int>& needed) {
  if (link.type->abi.needs == nullptr) return;
  invoke({.input_name = part.instrument, .needed = &needed},
         [&] { return link.type->abi.needs(self_, &part); });
}

void mwcdr_context::push(DatasetPtr dataset, const Emit& emit) {
  const StepType& step = *link.type;
  check_history(link, *dataset);
  for (const std::string& variable : step.required) {
    if (dataset->variable(variable) == nullptr) throw BadInput("it has no variable " + variable);
  }
  note_final(link, *dataset);
  if (link.scope == MWCDR_SCOPE_DATASET) {
    origin_ = *dataset->provenance;
    inherited_.clear();
    for (const char* name : {"mwcdr_input", "mwcdr_file_name", "mwcdr_neighbour"}) {
      if (dataset->has_attribute(name)) inherited_.emplace_back(name, dataset->text(name));
    }
  } else {
    origin_.merge(*dataset->provenance);
  }
  if (step.period_state.describe != nullptr) widen_period(*dataset);
  if (step.abi.kind == MWCDR_KIND_SINK)
    dataset->provenance->write_to(*dataset, run.settings.command);
  Call details{.input_name = dataset->text("mwcdr_input"), .emit = &emit};
  if (link.writer != nullptr && step.endings) {
    details.file_name = run.registry.writers().name_for(*link.writer, name_in_folder(*dataset));
    dataset->provenance->run_attributes = dataset->take_run_attributes();
  }
  invoke(std::move(details), [&] { return step.abi.push(self_, dataset.release()); });
}

std::string mwcdr_context::name_in_folder(const mwcdr_dataset& dataset) const {
  std::string name = dataset.text("mwcdr_file_name");
  if (!name.empty()) return name;
  name = dataset.text("mwcdr_content");
  return (name.empty() ? "result" : name) + run.registry.writers().default_ending();
}

void mwcdr_context::finish(const Emit& emit) {
  if (link.type->abi.finish == nullptr) return;
  invoke({.emit = &emit}, [&] { return link.type->abi.finish(self_); });
}

std::string mwcdr_context::period_state(double start, double end) {
  const char* text = nullptr;
  call_extension(
      [&](void* self) { return link.type->period_state.describe(self, start, end, &text); });
  return or_empty(text);
}

void mwcdr_context::call_extension(const std::function<mwcdr_status(void*)>& function) {
  invoke({}, [&] { return function(self_); });
}

void mwcdr_context::widen_period(const mwcdr_dataset& dataset) {
  const auto [first, last] = dataset.scan_period();
  const std::lock_guard lock(log.mutex);
  // fmax and fmin turn NaN into the limit.
  log.start = std::min(log.start, std::fmax(first, -kEndOfTime));
  log.end = std::max(log.end, std::fmin(last, kEndOfTime));
}

void mwcdr_context::pass_on(DatasetPtr dataset) {
  if (call.emit == nullptr) throw UsageError("emit is for decode, push and finish");
  const StepType& step = *link.type;
  const bool decoded = step.abi.kind == MWCDR_KIND_DECODER || step.abi.kind == MWCDR_KIND_SOURCE;
  if (decoded || !dataset->provenance) {
    dataset->provenance =
        std::make_shared<Provenance>(decoded ? Provenance::take_from(*dataset) : origin_);
  }
  check_final(link, *dataset);
  Provenance& provenance = *dataset->provenance;
  if (step.abi.kind == MWCDR_KIND_DECODER) provenance.inputs.insert(call.input_name);
  provenance.add_step(link.label);
  provenance.run_attributes.remove_if(
      [&](const Attribute& attribute) { return dataset->has_attribute(attribute.name); });
  dataset->attributes.splice(dataset->attributes.end(), provenance.run_attributes);
  for (const FoundTable* table : tables) provenance.tables.insert(table->label());
  for (const auto& [name, value] : inherited_) {
    if (!dataset->has_attribute(name)) dataset->set_text(name, value);
  }
  if (!dataset->has_attribute("mwcdr_content") && !decoded && step.yields.size() == 1) {
    dataset->set_text("mwcdr_content", step.yields.front());
  }
  (*call.emit)(std::move(dataset));
}

void mwcdr_context::say(const Message& message) {
  run.reporter.say(message);
  const std::lock_guard lock(log.mutex);
  if (message.level == MWCDR_RESULT) {
    log.repeatable = false;
  } else if (std::none_of(log.messages.begin(), log.messages.end(),
                          [&](const Message& old) { return old.text == message.text; })) {
    log.messages.push_back(message);
  }
}
