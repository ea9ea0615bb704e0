// Labels decoded datasets, and hands them from step to step.
#include "run/chain_walk.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>

namespace mwcdr::host {
namespace {

// What a step emits waits until the step returns, so that its turn is short; but no more than this.
constexpr size_t kMostBytesWaiting = size_t{32} << 20;

constexpr const char* kSupersedes = "mwcdr_supersedes";
constexpr const char* kEarlierSteps = "mwcdr_earlier_steps";

}  // namespace

ChainWalk::ChainWalk(Pipeline& pipeline, OrderedSteps& unit, Instances& own, WorkLog& own_log,
                     size_t ticket)
    : pipeline_(pipeline),
      links_(pipeline.links),
      unit_(unit),
      own_(own),
      own_log_(own_log),
      ticket_(ticket),
      waiting_(links_.size()) {}

void ChainWalk::read(const Item& item, InputBuffers& buffers) {
  const FoundPart& part = *item.part;
  const Emit emit = [&](DatasetPtr dataset) {
    label(*dataset, item);
    adopt_findings(*dataset, part.name());
    hand_to(0, std::move(dataset));
  };
  try {
    read_part(part,
              {.emit = &emit,
               .chain = &pipeline_.chain,
               .wanted = &pipeline_.plan.channels.at(part.kind)},
              own_, pipeline_.run, buffers);
  } catch (const BadInput& error) {
    const Message loss = skipped(part.name(), error.what());
    if (pipeline_.plan.intermediate) refuse_loss_between_stages(pipeline_.run, loss);
    lose(loss, own_log_);
  }
}

void ChainWalk::sweep(std::optional<int32_t> finishing) {
  for (size_t index = 0; index < links_.size(); ++index) {
    deliver(index);
    if (links_[index].scope == finishing) finish_step(index);
    if (OrderedSteps* steps = ordered(index)) steps->gates[index].leave(ticket_);
  }
}

void ChainWalk::label(mwcdr_dataset& dataset, const Item& item) {
  const FoundPart& part = *item.part;
  if (!dataset.has_attribute("mwcdr_content"))
    dataset.set_text("mwcdr_content", part.kind->content);
  // No input steers the run, whichever decoder has copied its attributes. A decoder may name it.
  if (part.input != nullptr) dataset.take_run_attributes("mwcdr_file_name");
  dataset.set_text("mwcdr_input", part.name());
  if (!dataset.has_attribute("mwcdr_file_name")) {
    const Writers& writers = pipeline_.run.registry.writers();
    std::string stem = default_file_stem(part, writers);
    if (decoded_++ > 0) stem += "+" + std::to_string(decoded_);
    dataset.set_text("mwcdr_file_name", stem + writers.default_ending());
  }
  if (!std::isnan(part.start)) dataset.set_numbers("mwcdr_span", {part.start, part.end});
  if (part.input != nullptr) dataset.set_numbers("mwcdr_argument", {1.0 * part.input->argument});
  if (const Names& steps = dataset.provenance->steps; steps.size() > 1) {
    dataset.set_text(kEarlierSteps, join({steps.begin(), steps.end() - 1}, "\n"));
  }
  if (item.neighbour) dataset.set_text("mwcdr_neighbour", "true");
}

void ChainWalk::adopt_findings(const mwcdr_dataset& dataset, const std::string& input) try {
  if (!dataset.has_attribute(kFindingsAttribute)) return;
  const Findings findings = read_findings(dataset.text(kFindingsAttribute), kFindingsAttribute);
  pipeline_.run.reporter.record(findings);
  const std::lock_guard lock(own_log_.mutex);
  own_log_.findings.insert(findings.begin(), findings.end());
} catch (const BadInput& error) {
  pipeline_.run.reporter.say(
      {MWCDR_WARNING, fmt::format("{}: findings not taken over: {}", input, error.what())});
}

// Every part of the month has passed the steps so far, so the list is the same for any -j.
void ChainWalk::attach_findings(mwcdr_dataset& dataset) {
  Findings findings;
  for (WorkLog* log : {&own_log_, &unit_.log}) {
    const std::lock_guard lock(log->mutex);
    findings.insert(log->findings.begin(), log->findings.end());
    for (const Message& message : log->messages) {
      if (!message.lost_input.empty()) findings.insert(finding_of_loss(message));
    }
  }
  if (!findings.empty()) dataset.set_text(kFindingsAttribute, table_text(findings));
}

void ChainWalk::finish_step(size_t index) {
  const Link& link = links_[index];
  const bool checks_month =
      link.scope == MWCDR_SCOPE_MONTH && (link.type->abi.flags & MWCDR_STEP_CHECKS) != 0;
  instance(index).finish([&](DatasetPtr dataset) {
    if (checks_month && !dataset->has_attribute("mwcdr_input")) attach_findings(*dataset);
    hand_to(index + 1, std::move(dataset));
  });
}

OrderedSteps* ChainWalk::ordered(size_t index) {
  if (links_[index].scope == MWCDR_SCOPE_DATASET) return nullptr;
  return links_[index].scope == MWCDR_SCOPE_MONTH ? &unit_ : &pipeline_.whole_run;
}

// Waits for this ticket's turn, if the step has turns.
Instance& ChainWalk::instance(size_t index) {
  OrderedSteps* steps = ordered(index);
  if (steps == nullptr) return own_[links_[index]];
  steps->gates[index].wait(ticket_, pipeline_.run.cancelled);
  std::unique_ptr<Instance>& made = steps->instances[index];
  const int workers = steps == &unit_ ? own_.workers() : pipeline_.run.settings.workers;
  if (!made) made = std::make_unique<Instance>(pipeline_.run, links_[index], steps->log, workers);
  return *made;
}

Emit ChainWalk::emit_to(size_t index) {
  return [this, index](DatasetPtr dataset) { hand_to(index, std::move(dataset)); };
}

void ChainWalk::hand_to(size_t index, DatasetPtr dataset) {
  if (index == links_.size()) return keep_result(std::move(dataset));
  Queue& queue = waiting_[index];
  queue.bytes += dataset->byte_count();
  queue.datasets.push_back(std::move(dataset));
  if (queue.bytes > kMostBytesWaiting) deliver(index);
}

void ChainWalk::deliver(size_t index) {
  const Link& link = links_[index];
  for (DatasetPtr& dataset : std::exchange(waiting_[index], {}).datasets) {
    const bool neighbour = dataset->has_attribute("mwcdr_neighbour");
    if (neighbour && link.scope == MWCDR_SCOPE_ALL) continue;
    if (!link.takes(dataset->text("mwcdr_content")) ||
        (neighbour && link.type->abi.kind == MWCDR_KIND_SINK)) {
      if (!neighbour) check_may_pass(link, *dataset);
      hand_to(index + 1, std::move(dataset));
      continue;
    }
    if (link.type->abi.kind == MWCDR_KIND_SINK) {
      take_claim(link, *dataset);
      dataset->remove_attribute(kEarlierSteps);
    }
    const std::string input = dataset->text("mwcdr_input");
    try {
      instance(index).push(std::move(dataset), emit_to(index + 1));
    } catch (const BadInput& error) {
      lose(skipped(input.empty() ? "a result" : input, link.type->name + ": " + error.what()),
           link.scope == MWCDR_SCOPE_MONTH ? unit_.log : own_log_);
    }
  }
}

void ChainWalk::keep_result(DatasetPtr dataset) {
  if (!pipeline_.run.settings.keep_results || dataset->has_attribute("mwcdr_neighbour")) return;
  dataset->provenance->write_to(*dataset, pipeline_.run.settings.command);
  for (const char* name : {"mwcdr_span", "mwcdr_argument", kSupersedes, kEarlierSteps})
    dataset->remove_attribute(name);
  const std::lock_guard lock(pipeline_.mutex);
  pipeline_.results.emplace(ticket_, std::move(dataset));
}

// For a kind of dataset that no step has announced, since the others are refused before any work.
void ChainWalk::check_may_pass(const Link& link, const mwcdr_dataset& dataset) const {
  if (link.writer == nullptr || &link != &pipeline_.chain.links.back() ||
      !link.written_already.empty()) {
    return;
  }
  throw UsageError(fmt::format("step {} writes only {}, and was given {}", link.type->name,
                               join(link.type->accepts, " or "),
                               in_quotes(dataset.text("mwcdr_content"))));
}

void ChainWalk::take_claim(const Link& sink, mwcdr_dataset& dataset) {
  if (!dataset.has_attribute(kSupersedes)) return;
  Claim claim{dataset.text("mwcdr_file_name"), dataset.text(kSupersedes)};
  dataset.remove_attribute(kSupersedes);
  if (sink.writer != nullptr) {
    const Writers& writers = pipeline_.run.registry.writers();
    claim.file = writers.name_for(*sink.writer, claim.file);
    Names patterns = split(claim.patterns, "\n");
    for (std::string& pattern : patterns) pattern = writers.name_for(*sink.writer, pattern);
    claim.patterns = join(patterns, "\n");
  }
  OrderedSteps& steps = pipeline_.chain.has_scope(MWCDR_SCOPE_ALL) ? pipeline_.whole_run : unit_;
  const std::lock_guard lock(steps.log.mutex);
  steps.claims.push_back(std::move(claim));
}

void ChainWalk::lose(const Message& loss, WorkLog& log) {
  pipeline_.run.reporter.say(loss);
  {
    const std::lock_guard lock(unit_.log.mutex);
    unit_.refused.insert(loss.lost_input);
  }
  const std::lock_guard lock(log.mutex);
  log.messages.push_back(loss);
}

}  // namespace mwcdr::host
