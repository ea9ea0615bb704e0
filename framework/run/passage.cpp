#include "run/passage.hpp"

#include <cmath>
#include <mwcdr/text.hpp>

namespace mwcdr::host {
namespace {

// What a step emits waits until the step returns, so that its turn is short; but no more than this.
constexpr size_t kMostBytesWaiting = size_t{32} << 20;

constexpr const char* kSupersedes = "mwcdr_supersedes";
constexpr const char* kEarlierSteps = "mwcdr_earlier_steps";

}  // namespace

Passage::Passage(Pipeline& pipeline, OrderedSteps& unit, Instances& own, WorkLog& own_log,
                 size_t ticket)
    : pipeline_(pipeline),
      links_(pipeline.links),
      unit_(unit),
      own_(own),
      own_log_(own_log),
      ticket_(ticket),
      waiting_(links_.size()) {}

void Passage::read(const Item& item, InputBuffers& buffers) {
  const FoundPart& part = *item.part;
  const Emit emit = [&](DatasetPtr dataset) {
    label(*dataset, item);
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
    if (pipeline_.plan.intermediate) refuse_loss_between_stages(loss);
    lose(loss, own_log_);
  }
}

void Passage::sweep(std::optional<int32_t> finishing) {
  for (size_t index = 0; index < links_.size(); ++index) {
    deliver(index);
    if (links_[index].scope == finishing) instance(index).finish(emit_to(index + 1));
    if (OrderedSteps* steps = ordered(index)) steps->turnstiles[index].leave(ticket_);
  }
}

void Passage::label(mwcdr_dataset& dataset, const Item& item) {
  const FoundPart& part = *item.part;
  if (!dataset.has_attribute("mwcdr_content"))
    dataset.set_text("mwcdr_content", part.kind->content);
  dataset.set_text("mwcdr_input", part.name());
  if (!dataset.has_attribute("mwcdr_file_name")) {
    std::string name = default_file_name(part);
    if (decoded_++ > 0) name.insert(name.size() - 3, "+" + std::to_string(decoded_));
    dataset.set_text("mwcdr_file_name", name);
  }
  if (!std::isnan(part.start)) dataset.set_numbers("mwcdr_span", {part.start, part.end});
  if (part.input != nullptr) dataset.set_numbers("mwcdr_argument", {1.0 * part.input->argument});
  if (part.input != nullptr) dataset.remove_attribute(kSupersedes);  // no input moves a file
  dataset.remove_attribute(kEarlierSteps);
  if (const Names& steps = dataset.provenance->steps; steps.size() > 1) {
    dataset.set_text(kEarlierSteps, join({steps.begin(), steps.end() - 1}, "\n"));
  }
  if (item.neighbour) dataset.set_text("mwcdr_neighbour", "true");
}

OrderedSteps* Passage::ordered(size_t index) {
  if (links_[index].scope == MWCDR_SCOPE_DATASET) return nullptr;
  return links_[index].scope == MWCDR_SCOPE_MONTH ? &unit_ : &pipeline_.whole_run;
}

// Waits for this ticket's turn, if the step has turns.
Instance& Passage::instance(size_t index) {
  OrderedSteps* steps = ordered(index);
  if (steps == nullptr) return own_[links_[index]];
  steps->turnstiles[index].wait(ticket_, pipeline_.run.cancelled);
  std::unique_ptr<Instance>& made = steps->instances[index];
  const int workers = steps == &unit_ ? own_.workers() : pipeline_.run.settings.workers;
  if (!made) made = std::make_unique<Instance>(pipeline_.run, links_[index], steps->log, workers);
  return *made;
}

Emit Passage::emit_to(size_t index) {
  return [this, index](DatasetPtr dataset) { hand_to(index, std::move(dataset)); };
}

void Passage::hand_to(size_t index, DatasetPtr dataset) {
  if (index == links_.size()) return keep_result(std::move(dataset));
  Queue& queue = waiting_[index];
  queue.bytes += dataset->byte_count();
  queue.datasets.push_back(std::move(dataset));
  if (queue.bytes > kMostBytesWaiting) deliver(index);
}

void Passage::deliver(size_t index) {
  const Link& link = links_[index];
  for (DatasetPtr& dataset : std::exchange(waiting_[index], {}).datasets) {
    const bool neighbour = dataset->has_attribute("mwcdr_neighbour");
    if (neighbour && link.scope == MWCDR_SCOPE_ALL) continue;
    if (!link.type->accepts_content(dataset->text("mwcdr_content")) ||
        (neighbour && link.type->abi.kind == MWCDR_KIND_SINK)) {
      hand_to(index + 1, std::move(dataset));
      continue;
    }
    if (link.type->abi.kind == MWCDR_KIND_SINK) {
      take_claim(*dataset);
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

void Passage::keep_result(DatasetPtr dataset) {
  if (!pipeline_.run.settings.keep_results || dataset->has_attribute("mwcdr_neighbour")) return;
  dataset->provenance->write_to(*dataset, pipeline_.run.settings.command);
  for (const char* name : {"mwcdr_span", "mwcdr_argument", kSupersedes, kEarlierSteps})
    dataset->remove_attribute(name);
  const std::lock_guard lock(pipeline_.mutex);
  pipeline_.results.emplace(ticket_, std::move(dataset));
}

void Passage::take_claim(mwcdr_dataset& dataset) {
  if (!dataset.has_attribute(kSupersedes)) return;
  Claim claim{dataset.text("mwcdr_file_name"), dataset.text(kSupersedes)};
  dataset.remove_attribute(kSupersedes);
  OrderedSteps& steps = pipeline_.chain.has_scope(MWCDR_SCOPE_ALL) ? pipeline_.whole_run : unit_;
  const std::lock_guard lock(steps.log.mutex);
  steps.claims.push_back(std::move(claim));
}

void Passage::lose(const Message& loss, WorkLog& log) {
  lost_ = true;
  pipeline_.run.reporter.say(loss);
  const std::lock_guard lock(log.mutex);
  log.messages.push_back(loss);
}

}  // namespace mwcdr::host
