// Reuses the satellite-months that are up to date, and shares the rest among workers.
#include "run/pipeline.hpp"

#include "run/chain_walk.hpp"
#include "run/reuse.hpp"
#include "run/workers.hpp"

namespace mwcdr::host {
namespace {

template <class Item>
void append_all(std::vector<Item>& to, const std::vector<Item>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

void append_losses(std::vector<Message>& to, const WorkLog& log) {
  std::ranges::copy_if(log.messages, std::back_inserter(to),
                       [](const Message& message) { return !message.lost_input.empty(); });
}

bool reads_files(const Link& link) {
  return std::ranges::any_of(link.type->options, [&](const OptionType& option) {
    return option.type == MWCDR_OPTION_PATH && !link.options.at(option.name).empty();
  });
}

// Joins the logs of finished work.
Work work_of(const Pipeline& pipeline, const OrderedSteps& steps, const WorkLog& part_log,
             uint64_t month_key) {
  Work work;
  Names paths;
  for (const WorkLog* log : {&part_log, &steps.log}) {
    append_all(work.messages, log->messages);
    append_all(paths, log->outputs);
    work.findings.insert(log->findings.begin(), log->findings.end());
    work.tables.insert(log->tables.begin(), log->tables.end());
    work.start = std::min(work.start, log->start);
    work.end = std::max(work.end, log->end);
    work.parts_used += log->parts_used;
    work.repeatable = work.repeatable && log->repeatable;
  }
  for (const std::string& path : paths) {
    work.outputs.emplace_back(pipeline.run.staging.committed(path)).month_key = month_key;
  }
  work.claims = place_claims(steps.claims, paths);
  append_losses(work.doubts, part_log);
  // A month's step that reads no file can refuse a dataset only for what is in it.
  if (std::ranges::any_of(pipeline.links, [](const Link& link) {
        return link.scope == MWCDR_SCOPE_MONTH && reads_files(link);
      })) {
    append_losses(work.doubts, steps.log);
  }
  return work;
}

Outcome outcome_of(const Work& work, bool reused) {
  Outcome outcome;
  outcome.parts_used = work.parts_used;
  outcome.units_reused = reused ? 1 : 0;
  outcome.files_written = reused ? 0 : work.outputs.size();
  outcome.outputs = work.outputs;
  outcome.claims = work.claims;
  return outcome;
}

void tell_again(Run& run, const Work& work) {
  for (const Message& message : work.messages) run.reporter.say(message);
  run.reporter.record(work.findings);
}

// Tries lost inputs again, as far as the first step that needs the others or writes. No cause has
// to be understood: a fault that has passed does not come back.
class InputRetry {
 public:
  explicit InputRetry(const Pipeline& real)
      : quiet_(real.run.registry),
        pipeline_{quiet_,
                  real.chain,
                  {real.links.begin(), std::ranges::find_if(real.links, stops)},
                  real.plan} {
    quiet_.settings = real.run.settings;
  }

  bool all_recur(const SatelliteMonth& unit, const std::vector<Message>& losses) {
    std::set<std::string> inputs;
    for (const Message& loss : losses) inputs.insert(loss.lost_input);
    if (inputs.empty()) return true;
    ActiveMonth trial(unit, pipeline_.links.size(), 0);
    Instances own(quiet_, trial.part_log);
    InputBuffers buffers;
    for (const Item& item : unit.items) {
      if (!inputs.contains(item.part->name())) continue;
      ChainWalk walk(pipeline_, trial, own, trial.part_log, 0);
      walk.read(item, buffers);
      walk.sweep(std::nullopt);
    }
    return std::ranges::all_of(losses, [&](const Message& loss) {
      return std::ranges::count(trial.part_log.messages, loss.text, &Message::text) > 0;
    });
  }

 private:
  static bool stops(const Link& link) {
    return link.scope != MWCDR_SCOPE_DATASET || link.type->abi.kind == MWCDR_KIND_SINK;
  }

  Run quiet_;
  Pipeline pipeline_;
};

class Runner {
 public:
  Runner(Run& run, const Chain& chain, const Plan& plan, bool feeds_a_stage)
      : run_(run), pipeline_{run, chain, chain.links, plan}, reuse_(run, chain, feeds_a_stage) {}

  Outcome run() {
    std::vector<const SatelliteMonth*> to_do = units_to_do();
    size_t items = 0;
    for (const SatelliteMonth* unit : to_do) items += unit->items.size();
    const size_t tickets = items + to_do.size();
    const size_t links = pipeline_.links.size();
    Scheduler scheduler(std::move(to_do), links, pipeline_.chain.has_scope(MWCDR_SCOPE_MONTH));
    run_.reporter.start_phase("working", items);
    run_workers(run_, std::min<size_t>(run_.settings.workers, items), [&] { work(scheduler); });

    WorkLog last_log;
    if (outcome_.parts_used > 0) {
      Instances own(run_, last_log, run_.settings.workers);
      OrderedSteps no_month(links, tickets);
      ChainWalk(pipeline_, no_month, own, last_log, tickets).sweep(MWCDR_SCOPE_ALL);
    }
    add_to_outcome(work_of(pipeline_, pipeline_.whole_run, last_log, Output::kWholeRun), false);
    run_.staging.flush_folders();
    std::ranges::sort(outcome_.outputs, {}, &Output::path);
    if (pipeline_.chain.has_scope(MWCDR_SCOPE_ALL)) place_claims_of_whole_run();
    for (auto& result : pipeline_.results) outcome_.results.push_back(std::move(result.second));
    return std::move(outcome_);
  }

 private:
  std::vector<const SatelliteMonth*> units_to_do() {
    std::vector<const SatelliteMonth*> to_do;
    InputRetry retry(pipeline_);
    for (const SatelliteMonth& unit : pipeline_.plan.units) {
      run_.stop_if_cancelled();
      const std::optional<Work> work = reuse_.recall(unit);
      if (work && retry.all_recur(unit, work->doubts)) {
        tell_again(run_, *work);
        add_to_outcome(*work, true);
      } else {
        to_do.push_back(&unit);
      }
    }
    return to_do;
  }

  void work(Scheduler& scheduler) {
    prefer_huge_pages();
    InputBuffers buffers;
    for (Task task = scheduler.next({}); task.unit;) {
      // New instances for each unit, so that its log has every table that they use.
      const std::shared_ptr<ActiveMonth> unit = task.unit;
      Instances own(run_, unit->part_log);
      for (; task.unit == unit; task = scheduler.next(task)) {
        run_.stop_if_cancelled();
        do_task(task, own, buffers);
      }
    }
  }

  void do_task(const Task& task, Instances& own, InputBuffers& buffers) {
    ActiveMonth& unit = *task.unit;
    ChainWalk walk(pipeline_, unit, own, unit.part_log, unit.first_ticket + task.position);
    if (const Item* item = task.item()) {
      walk.read(*item, buffers);
      walk.sweep(std::nullopt);
      run_.reporter.advance();
    } else {
      walk.sweep(MWCDR_SCOPE_MONTH);
    }
    if (--unit.unfinished > 0) return;
    // Only now is it known, since a step may hold a dataset back until later parts have come.
    for (const Item& item : unit.unit.items) {
      if (unit.refused.extract(item.part->name()).empty() && !item.neighbour) ++unit.log.parts_used;
    }
    // After a step of scope ALL, a file may hold other months than the one at hand.
    const bool by_month = !pipeline_.chain.has_scope(MWCDR_SCOPE_ALL);
    const Work work = work_of(pipeline_, unit, unit.part_log,
                              by_month ? unit.unit.month_key() : Output::kWholeRun);
    run_.staging.flush_folders();
    const std::vector<Output> left = reuse_.record(unit.unit, work);
    add_to_outcome(work, false);
    const std::lock_guard lock(pipeline_.mutex);
    append_all(outcome_.left, left);
  }

  void add_to_outcome(const Work& work, bool reused) {
    const std::lock_guard lock(pipeline_.mutex);
    outcome_.add(outcome_of(work, reused));
  }

  void place_claims_of_whole_run() {
    Names paths;
    for (const Output& output : outcome_.outputs) paths.push_back(output.path);
    outcome_.claims = place_claims(pipeline_.whole_run.claims, paths);
  }

  Run& run_;
  Pipeline pipeline_;
  const ReuseNotes reuse_;
  Outcome outcome_;
};

}  // namespace

void Outcome::add(Outcome more) {
  parts_used += more.parts_used;
  units_reused += more.units_reused;
  files_written += more.files_written;
  append_all(outputs, more.outputs);
  append_all(left, more.left);
  append_all(superseded, more.superseded);
  append_all(claims, more.claims);
  std::ranges::move(more.results, std::back_inserter(results));
}

std::optional<Outcome> recall_plan(Run& run, const Plan& plan, const ReuseNotes& reuse) {
  if (run.settings.redo) return std::nullopt;
  std::vector<Work> recalled;
  for (const SatelliteMonth& unit : plan.units) {
    std::optional<Work> work = reuse.recall(unit);
    if (!work || std::ranges::any_of(work->doubts, is_fault_of_system)) return std::nullopt;
    recalled.push_back(std::move(*work));
  }
  Outcome outcome;
  for (const Work& work : recalled) {
    tell_again(run, work);
    outcome.add(outcome_of(work, true));
  }
  return outcome;
}

Outcome run_pipeline(Run& run, const Chain& chain, const Plan& plan, bool feeds_a_stage) {
  return Runner(run, chain, plan, feeds_a_stage).run();
}

}  // namespace mwcdr::host
