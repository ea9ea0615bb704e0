#include "run/pipeline.hpp"

#include <cmath>

#include "run/ledger.hpp"
#include "run/scheduler.hpp"
#include "run/workers.hpp"

namespace mwcdr::host {
namespace {

// What a step emits waits until the step returns, so that its turn is short; but no more than this.
constexpr size_t kMostBytesWaiting = size_t{32} << 20;

struct Pipeline {
  void add_to_outcome(const WorkLog& log, bool reused) {
    const std::lock_guard lock(mutex);
    outcome.parts_used += log.parts_used;
    outcome.units_reused += reused ? 1 : 0;
    outcome.files_written += reused ? 0 : log.outputs.size();
    outcome.outputs.insert(outcome.outputs.end(), log.outputs.begin(), log.outputs.end());
  }

  Run& run;
  const Chain& chain;
  const Plan& plan;
  OrderedSteps whole_run{chain.links.size(), 0};
  std::mutex mutex{};
  Outcome outcome{};
  std::multimap<size_t, DatasetPtr> results{};  // by ticket
};

// One ticket's way down the chain.
class Passage {
 public:
  Passage(Pipeline& pipeline, OrderedSteps& unit, Instances& own, size_t ticket)
      : pipeline_(pipeline),
        links_(pipeline.chain.links),
        unit_(unit),
        own_(own),
        ticket_(ticket),
        waiting_(links_.size()) {}

  void read(const Item& item, InputBuffers& buffers) {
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
      lose(part.name(), error.what());
    }
  }

  // Takes what is waiting through the rest of the chain, and finishes the steps of one scope.
  void sweep(std::optional<int32_t> finishing) {
    for (size_t index = 0; index < links_.size(); ++index) {
      deliver(index);
      if (links_[index].scope == finishing) instance(index).finish(emit_to(index + 1));
      if (OrderedSteps* steps = ordered(index)) steps->turnstiles[index].leave(ticket_);
    }
  }

  bool lost() const { return lost_; }

 private:
  struct Queue {
    std::vector<DatasetPtr> datasets;
    size_t bytes = 0;
  };

  void label(mwcdr_dataset& dataset, const Item& item) {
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
    if (item.neighbour) dataset.set_text("mwcdr_neighbour", "true");
  }

  OrderedSteps* ordered(size_t index) {
    if (links_[index].scope == MWCDR_SCOPE_DATASET) return nullptr;
    return links_[index].scope == MWCDR_SCOPE_MONTH ? &unit_ : &pipeline_.whole_run;
  }

  // Waits for this ticket's turn, if the step has turns.
  Instance& instance(size_t index) {
    OrderedSteps* steps = ordered(index);
    if (steps == nullptr) return own_[links_[index]];
    steps->turnstiles[index].wait(ticket_, pipeline_.run.cancelled);
    std::unique_ptr<Instance>& made = steps->instances[index];
    const int workers = steps == &unit_ ? own_.workers() : pipeline_.run.settings.workers;
    if (!made) made = std::make_unique<Instance>(pipeline_.run, links_[index], steps->log, workers);
    return *made;
  }

  Emit emit_to(size_t index) {
    return [this, index](DatasetPtr dataset) { hand_to(index, std::move(dataset)); };
  }

  void hand_to(size_t index, DatasetPtr dataset) {
    if (index == links_.size()) return keep_result(std::move(dataset));
    Queue& queue = waiting_[index];
    queue.bytes += dataset->byte_count();
    queue.datasets.push_back(std::move(dataset));
    if (queue.bytes > kMostBytesWaiting) deliver(index);
  }

  void deliver(size_t index) {
    const Link& link = links_[index];
    for (DatasetPtr& dataset : std::exchange(waiting_[index], {}).datasets) {
      const bool neighbour = dataset->has_attribute("mwcdr_neighbour");
      if (neighbour && link.scope == MWCDR_SCOPE_ALL) continue;
      if (!link.type->accepts_content(dataset->text("mwcdr_content")) ||
          (neighbour && link.type->abi.kind == MWCDR_KIND_SINK)) {
        hand_to(index + 1, std::move(dataset));
        continue;
      }
      const std::string input = dataset->text("mwcdr_input");
      try {
        instance(index).push(std::move(dataset), emit_to(index + 1));
      } catch (const BadInput& error) {
        lose(input.empty() ? "a result" : input, link.type->name + ": " + error.what());
      }
    }
  }

  void keep_result(DatasetPtr dataset) {
    if (!pipeline_.run.settings.keep_results || dataset->has_attribute("mwcdr_neighbour")) return;
    dataset->provenance->write_to(*dataset, pipeline_.run.settings.command);
    for (const char* name : {"mwcdr_span", "mwcdr_argument"}) dataset->remove_attribute(name);
    const std::lock_guard lock(pipeline_.mutex);
    pipeline_.results.emplace(ticket_, std::move(dataset));
  }

  void lose(const std::string& input, const std::string& cause) {
    lost_ = true;
    const Message message = skipped(input, cause);
    pipeline_.run.reporter.say(message);
    const std::lock_guard lock(unit_.log.mutex);
    unit_.log.messages.push_back(message);
    // A fault of the disk may be gone next time.
    if (cause.starts_with(kUnreadable)) unit_.log.repeatable = false;
  }

  Pipeline& pipeline_;
  const std::vector<Link>& links_;
  OrderedSteps& unit_;
  Instances& own_;  // the steps that keep nothing between datasets
  size_t ticket_;
  std::vector<Queue> waiting_;  // by link
  int decoded_ = 0;
  bool lost_ = false;
};

void do_task(Pipeline& pipeline, const Ledger& ledger, const Task& task, Instances& own,
             InputBuffers& buffers) {
  ActiveUnit& unit = *task.unit;
  Passage passage(pipeline, unit, own, unit.first_ticket + task.position);
  if (const Item* item = task.item()) {
    passage.read(*item, buffers);
    passage.sweep(std::nullopt);
    pipeline.run.reporter.advance();
    const std::lock_guard lock(unit.log.mutex);
    if (!passage.lost() && !item->neighbour) ++unit.log.parts_used;
  } else {
    passage.sweep(MWCDR_SCOPE_MONTH);
  }
  if (--unit.unfinished > 0) return;
  ledger.record(unit.unit, unit.log);
  pipeline.add_to_outcome(unit.log, false);
}

void work(Pipeline& pipeline, const Ledger& ledger, Scheduler& scheduler) {
  prefer_huge_pages();
  InputBuffers buffers;
  for (Task task = scheduler.next({}); task.unit;) {
    // New instances for each unit, so that its log has every table that they use.
    const std::shared_ptr<ActiveUnit> unit = task.unit;
    Instances own(pipeline.run, unit->log);
    for (; task.unit == unit; task = scheduler.next(task)) {
      pipeline.run.stop_if_cancelled();
      do_task(pipeline, ledger, task, own, buffers);
    }
  }
}

}  // namespace

Outcome run_pipeline(Run& run, const Chain& chain, const Plan& plan) {
  Pipeline pipeline{run, chain, plan};
  const Ledger ledger(run, chain);
  std::vector<const Unit*> to_do;
  size_t items = 0;
  for (const Unit& unit : plan.units) {
    WorkLog log;
    if (ledger.recall(unit, log)) {
      pipeline.add_to_outcome(log, true);
    } else {
      to_do.push_back(&unit);
      items += unit.items.size();
    }
  }
  const size_t tickets = items + to_do.size();
  Scheduler scheduler(std::move(to_do), chain.links.size(), chain.has_scope(MWCDR_SCOPE_MONTH));
  run.reporter.start_phase("working", items);
  run_workers(run, std::min<size_t>(run.settings.workers, items),
              [&] { work(pipeline, ledger, scheduler); });

  if (pipeline.outcome.parts_used > 0) {
    Instances own(run, pipeline.whole_run.log, run.settings.workers);
    OrderedSteps no_month(chain.links.size(), tickets);
    Passage(pipeline, no_month, own, tickets).sweep(MWCDR_SCOPE_ALL);
  }
  pipeline.add_to_outcome(pipeline.whole_run.log, false);
  std::sort(pipeline.outcome.outputs.begin(), pipeline.outcome.outputs.end());
  for (auto& result : pipeline.results)
    pipeline.outcome.results.push_back(std::move(result.second));
  return std::move(pipeline.outcome);
}

}  // namespace mwcdr::host
