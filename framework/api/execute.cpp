// Runs the chains of a job, one after another.
#include <fmt/core.h>
#include <fnmatch.h>

#include <chrono>

#include "api/handles.hpp"
#include "run/pipeline.hpp"

namespace mwcdr::host {
namespace {

std::string counted(size_t count, const char* thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::vector<ChainOrder> orders_of(const mwcdr_job& job) {
  if (!job.recipe) return {{job.steps, job.run.settings.output, "*"}};
  OptionValues given = job.parameters;
  given["output"] = job.run.settings.output;
  given["inputs"] = job.arguments.empty() && job.in_memory.empty() ? "false" : "true";
  std::vector<ChainOrder> orders = expand_recipe(*job.recipe, given);
  if (orders.empty()) throw UsageError("no stage of the recipe applies");
  return orders;
}

// Creating each step once lets it refuse its options before any data are read.
std::vector<Chain> checked_chains(Run& run, const std::vector<ChainOrder>& orders) {
  std::vector<Chain> chains;
  for (const ChainOrder& order : orders) {
    run.settings.output = order.output;
    const Chain& chain = chains.emplace_back(run, order.steps);
    WorkLog log;
    Instances trial(run, log);
    if (chain.source) trial[*chain.source];
    for (const Link& link : chain.decoders) trial[link];
    for (const Link& link : chain.links) trial[link];
  }
  return chains;
}

std::vector<InputEntry> files_for(const ChainOrder& order, const Names& outputs) {
  std::vector<InputEntry> files;
  for (const std::string& path : outputs) {
    const std::optional<FileStatus> status = file_status(path);
    if (!status) throw Error(path + " has gone missing since it was written");
    if (fnmatch(order.only.c_str(), file_name(path).c_str(), 0) == 0)
      files.push_back({path, *status});
  }
  return files;
}

Outcome run_chain(Run& run, const Chain& chain, const std::vector<InputEntry>& inputs,
                  bool intermediate) {
  const auto start = std::chrono::steady_clock::now();
  std::vector<std::pair<uint64_t, uint64_t>> identities(inputs.size());
  for (size_t i = 0; i < inputs.size(); ++i) identities[i] = inputs[i].status.identity;
  run.staging.protect(std::move(identities));
  const Plan plan(run, chain, survey_inputs(run, chain, inputs), intermediate);
  Outcome outcome = run_pipeline(run, chain, plan);
  if (plan.usable_parts == 0 || (outcome.parts_used == 0 && run.settings.shards == 1)) {
    if (intermediate) throw Error("the stage before left nothing to go on with");
    throw Error(inputs.empty() && run.reporter.lost_inputs() == 0 ? "there is no input file"
                                                                  : "no input could be used");
  }
  if (run.settings.output.empty()) return outcome;
  std::string summary =
      fmt::format("wrote {} to {}", counted(outcome.files_written, "file"), run.settings.output);
  if (!inputs.empty()) summary += " from " + counted(inputs.size(), "input");
  if (outcome.units_reused > 0) {
    summary += fmt::format("; reused {} of {}, unchanged since the last run", outcome.units_reused,
                           counted(plan.units.size(), "satellite-month"));
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  run.reporter.say({MWCDR_NOTE, fmt::format("{} ({:.1f} s)", summary, elapsed.count())});
  return outcome;
}

}  // namespace

mwcdr_status execute_job(mwcdr_job& job) {
  Run& run = job.run;
  const std::vector<ChainOrder> orders = orders_of(job);
  const std::vector<Chain> chains = checked_chains(run, orders);
  const bool has_inputs = !job.arguments.empty() || !job.in_memory.empty();
  if (chains.front().source && has_inputs) {
    throw UsageError(fmt::format("step {} makes its own data, and takes no input",
                                 chains.front().source->type->name));
  }
  if (!chains.front().source && !has_inputs) throw UsageError("name at least one input");
  for (const LoadFailure& failure : job.installation->failures()) {
    run.reporter.say(
        {MWCDR_WARNING, fmt::format("not loaded: {}: {}", failure.path, failure.cause)});
  }

  const bool keep_results = run.settings.keep_results;
  run.settings.output = orders.back().output;
  std::vector<InputEntry> inputs = job.gather_inputs();
  for (size_t i = 0; i < chains.size(); ++i) {
    const bool last = i + 1 == chains.size();
    run.settings.output = orders[i].output;
    run.settings.keep_results = keep_results && last;
    Outcome outcome = run_chain(run, chains[i], inputs, i > 0);
    if (!last) inputs = files_for(orders[i + 1], outcome.outputs);
    std::move(outcome.outputs.begin(), outcome.outputs.end(), std::back_inserter(job.outputs));
    std::move(outcome.results.begin(), outcome.results.end(), std::back_inserter(job.results));
  }
  const size_t lost = run.reporter.lost_inputs();
  if (lost == 0) return MWCDR_OK;
  return set_last_error(MWCDR_SKIPPED,
                        fmt::format("done, but {} skipped or cut short",
                                    counted(lost, "input") + (lost == 1 ? " was" : " were"))
                            .c_str());
}

}  // namespace mwcdr::host

std::vector<mwcdr::host::InputEntry> mwcdr_job::gather_inputs() {
  mwcdr::host::Listing listing = mwcdr::host::list_inputs(arguments, run.settings.output);
  for (const auto& [name, cause] : listing.problems)
    run.reporter.say(mwcdr::host::skipped(name, cause));
  auto place = static_cast<int32_t>(arguments.size());
  for (const mwcdr::host::InputEntry& entry : in_memory)
    listing.entries.emplace_back(entry).argument = ++place;
  return std::move(listing.entries);
}
