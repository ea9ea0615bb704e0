// Runs the chains of a job, one after another.
#include <fmt/core.h>

#include <chrono>
#include <mwcdr/text.hpp>

#include "api/handles.hpp"
#include "core/hash.hpp"
#include "core/locks.hpp"
#include "recipe/provider_flags.hpp"
#include "run/by_month.hpp"
#include "run/quality_table.hpp"
#include "run/set_aside.hpp"
#include "run/stage_files.hpp"

namespace mwcdr::host {
namespace {

// Creating each step once lets it refuse its options before any data are read.
std::vector<Chain> checked_chains(Run& run, const std::vector<StageChain>& stages) {
  std::vector<Chain> chains;
  for (const StageChain& stage : stages) {
    run.settings.output = stage.output;
    const Chain& chain = chains.emplace_back(chain_of(run, stage, stages));
    run.settings.file_ending = chain.file_ending;
    WorkLog log;
    Instances trial(run, log);
    if (chain.source) trial[*chain.source];
    for (const Link& link : chain.decoders) trial[link];
    for (const Link& link : chain.links) trial[link];
  }
  return chains;
}

// What a stage has done, for its closing line.
struct StageCounts {
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  std::optional<size_t> inputs;
  size_t units = 0;
};

void close_stage(Run& run, OutputFolder& folder, const Survey& survey, Outcome& outcome,
                 const StageCounts& counts) {
  protect_outputs(run, outcome.outputs);
  folder.stage_done(survey, outcome);
  if (run.settings.output.empty()) return;
  std::string summary =
      fmt::format("wrote {} to {}", counted(outcome.files_written, "file"), run.settings.output);
  if (counts.inputs) summary += " from " + counted(*counts.inputs, "input");
  if (outcome.units_reused > 0) {
    summary += fmt::format("; reused {} of {}, unchanged since the last run", outcome.units_reused,
                           counted(counts.units, "satellite-month"));
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - counts.start;
  run.reporter.say({MWCDR_NOTE, fmt::format("{} ({:.1f} s)", summary, elapsed.count())});
}

Outcome run_chain(Run& run, const Chain& chain, OutputFolder& folder,
                  const std::vector<InputEntry>& inputs, bool intermediate, bool feeds_a_stage) {
  StageCounts counts;
  const Plan plan(run, chain, survey_inputs(run, chain, inputs), intermediate);
  run.staging.release(plan.survey.not_data);
  adopt_tables(run, plan.survey, chain.has_flag(MWCDR_STEP_CHECKS) ? run.settings.output : "");
  Outcome outcome = run_pipeline(run, chain, plan, feeds_a_stage);
  if (plan.usable_parts == 0 || (outcome.parts_used == 0 && run.settings.shards == 1)) {
    if (intermediate) throw Error("the stage before left nothing to go on with");
    throw Error(inputs.empty() && run.reporter.lost_inputs() == 0 ? "there is no input file"
                                                                  : "no input could be used");
  }
  if (!inputs.empty()) counts.inputs = plan.survey.files;
  counts.units = plan.units.size();
  close_stage(run, folder, plan.survey, outcome, counts);
  return outcome;
}

Outcome run_provided_chain(Run& run, const Chain& chain, OutputFolder& folder, bool feeds_a_stage) {
  StageCounts counts;
  MonthlyOutcome months = run_by_month(run, chain, feeds_a_stage);
  if (months.outcome.parts_used == 0 && run.settings.shards == 1)
    throw Error("no input could be used");
  counts.inputs = months.files_read;
  counts.units = months.survey.parts.size();
  close_stage(run, folder, months.survey, months.outcome, counts);
  return std::move(months.outcome);
}

// A list, since each holds a run of its own and cannot move.
std::list<OutputFolder> output_folders(mwcdr_job& job, const std::vector<StageChain>& stages,
                                       const std::vector<Chain>& chains) {
  std::list<OutputFolder> folders;
  Hash options;
  for (size_t i = 0; i < chains.size(); ++i) {
    Names steps;
    for_each_link(chains[i], [&](const Link& link) {
      const bool is_decoder = link.type->abi.kind == MWCDR_KIND_DECODER;
      if (!is_decoder) options.add(steps.emplace_back(link.type->name));
      // An option at its default is left out, so that a release may add options and decoders.
      for (const OptionType& option : link.type->options) {
        const std::string& value = link.options.at(option.name);
        if (value == option.default_value) continue;
        if (is_decoder) options.add(link.type->name);  // several have options of one name
        options.add(option.name).add(value);
      }
    });
    options.add(job.run.settings.decoder);
    std::string maker = stages[i].recipe.empty() ? join(steps) : stages[i].recipe;
    // Files in one format never supersede those in another.
    const Writer* writer = chains[i].writer;
    if (writer != nullptr && writer != job.run.registry.writers().by_default())
      maker += " as " + writer->endings.front();
    folders.emplace_back(job.run, chains[i], stages[i].output, maker, options.value(),
                         job.in_memory.empty() ? job.arguments : Names());
  }
  return folders;
}

// For when the stage is done: a sink that declares no endings may have made one file.
bool writes_a_folder(const Chain& chain, const std::string& output) {
  const std::optional<FileStatus> status = file_status(output);
  return !output.empty() && chain.file_ending.empty() && (!status || status->is_folder);
}

void run_task(Run& run, const Link& task) {
  WorkLog log;
  Instances(run, log)[task].survey({});
}

void run_stages(mwcdr_job& job, const std::vector<StageChain>& stages,
                const std::vector<Chain>& chains, std::list<OutputFolder>& folders) {
  Run& run = job.run;
  const bool keep_results = run.settings.keep_results;
  run.settings.output = stages.back().output;
  run.staging.set_aside = [&run](const std::string& path) {
    set_aside(run, folder_of(path), path, "a result takes its name, and it may be yours");
  };
  std::vector<InputEntry> inputs = job.gather_inputs();
  pass_over_own_outputs(run, job.arguments, folders, inputs);
  protect_inputs(run, job.arguments, inputs, chains, folders);
  for (const StageChain& stage : stages) run.staging.check_writable(stage.output);

  std::vector<Output> handed_on;
  bool has_checked = false;
  auto folder = folders.begin();
  for (size_t i = 0; i < chains.size(); ++i, ++folder) {
    const bool last = i + 1 == chains.size();
    run.settings.output = stages[i].output;
    run.settings.file_ending = chains[i].file_ending;
    run.settings.keep_results = keep_results && last;
    if (i > 0) inputs = inputs_from(handed_on, stages[i].only);
    Outcome outcome;
    run.staging.start_stage(places_given(chains[i], stages[i].output));
    try {
      outcome = chains[i].provider ? run_provided_chain(run, chains[i], *folder, !last)
                                   : run_chain(run, chains[i], *folder, inputs, i > 0, !last);
      has_checked |= chains[i].has_flag(MWCDR_STEP_CHECKS);
      if (has_checked && writes_a_folder(chains[i], stages[i].output))
        write_quality_table(run, stages[i].output, paths_named(chains));
    } catch (...) {
      folder->stage_failed(run.staging.all_committed());
      throw;
    }
    for (const Output& file : handed_on) require_unchanged(file);
    handed_on = std::move(outcome.outputs);
    for (const Output& file : handed_on) job.outputs.push_back(file.path);
    std::move(outcome.results.begin(), outcome.results.end(), std::back_inserter(job.results));
  }
}

void run_into_folders(mwcdr_job& job, const std::vector<StageChain>& stages,
                      const std::vector<Chain>& chains) {
  std::list<OutputFolder> folders = output_folders(job, stages, chains);
  try {
    run_stages(job, stages, chains, folders);
  } catch (...) {
    for (OutputFolder& folder : folders) folder.job_failed();
    throw;
  }
  for (OutputFolder& folder : folders) folder.job_done();
  job.run.staging.flush_folders();
}

}  // namespace

Chain chain_of(Run& run, const StageChain& stage, const std::vector<StageChain>& stages) {
  const auto lies_within = [&](const StageChain& other) {
    return !name_within(stage.output, other.output).empty();
  };
  const bool needs_folder = std::ranges::any_of(stages, lies_within);
  Chain chain(run, stage.steps, {!stage.recipe.empty(), &stage != &stages.back(), needs_folder});
  if (chain.source && is_task(*chain.source->type) && stages.size() > 1)
    throw UsageError(
        fmt::format("step {} cannot be one of several stages", chain.source->type->name));
  if (chain.provider && &stage != &stages.front())
    throw UsageError(fmt::format("step {} must be in the first stage", chain.provider->type->name));
  if (!chain.file_ending.empty() && needs_folder) {
    throw UsageError(fmt::format(
        "-o {0}: the recipe writes into a folder. For a folder of this name, give -o {0}/",
        stage.output));
  }
  return chain;
}

mwcdr_status execute_job(mwcdr_job& job) {
  Run& run = job.run;
  const std::vector<StageChain> stages = job.stage_chains(nullptr);
  const std::vector<Chain> chains = checked_chains(run, stages);
  const bool has_inputs = !job.arguments.empty() || !job.in_memory.empty();
  if (chains.front().source && has_inputs) {
    throw UsageError(fmt::format("step {} makes its own data, and takes no input",
                                 chains.front().source->type->name));
  }
  if (chains.front().provider && has_inputs) {
    throw UsageError(fmt::format("step {} brings the inputs, so name none besides",
                                 chains.front().provider->type->name));
  }
  if (!chains.front().source && !chains.front().provider && !has_inputs)
    throw UsageError("name at least one input");
  for (const LoadFailure& failure : job.installation->failures()) {
    run.reporter.say(
        {MWCDR_WARNING, fmt::format("not loaded: {}: {}", failure.path, failure.cause)});
  }

  if (chains.front().source && is_task(*chains.front().source->type)) {
    run_task(run, *chains.front().source);
  } else {
    run_into_folders(job, stages, chains);
  }
  const size_t lost = run.reporter.lost_inputs();
  if (lost == 0) return MWCDR_OK;
  return set_last_error(MWCDR_SKIPPED,
                        fmt::format("done, but {} skipped or cut short",
                                    counted(lost, "input") + (lost == 1 ? " was" : " were"))
                            .c_str());
}

}  // namespace mwcdr::host

std::vector<mwcdr::host::StageChain> mwcdr_job::stage_chains(mwcdr::Names* stages_off) {
  if (!recipe) return {{steps, run.settings.output, "*"}};
  mwcdr::host::OptionValues given = parameters;
  given["output"] = run.settings.output;
  given["inputs"] = arguments.empty() && in_memory.empty() ? "false" : "true";
  mwcdr::host::heed_provider(run, *recipe, given);
  auto stages = mwcdr::host::expand_recipe(*recipe, given, stages_off);
  if (stages.empty()) throw mwcdr::UsageError("no stage of the recipe applies");
  return stages;
}

std::vector<mwcdr::host::InputEntry> mwcdr_job::gather_inputs() {
  if (run.settings.workers > 1 && mwcdr::host::this_thread_holds_a_lock()) {
    run.settings.workers = 1;  // the others would wait for it for ever
    run.reporter.say(
        {MWCDR_NOTE, "working on one thread, since the caller holds a lock of mwcdr_lock"});
  }
  const mwcdr::host::Writer* usual = run.registry.writers().by_default();
  mwcdr::host::Listing listing = mwcdr::host::list_inputs(
      arguments, run.settings.output, usual != nullptr ? usual->endings : mwcdr::Names());
  for (const auto& [name, cause] : listing.problems)
    run.reporter.say(mwcdr::host::skipped(name, cause));
  run.staging.keep(listing.unvouched);
  if (listing.passed_over > 0) {
    run.reporter.say({MWCDR_NOTE, fmt::format("not read: {} in the output folder {}; name it as an "
                                              "input if they are data",
                                              mwcdr::host::counted(listing.passed_over, "file"),
                                              run.settings.output)});
  }
  auto place = static_cast<int32_t>(arguments.size());
  for (const mwcdr::host::InputEntry& entry : in_memory)
    listing.entries.emplace_back(entry).argument = ++place;
  return std::move(listing.entries);
}
