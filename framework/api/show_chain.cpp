// --show-chain: a job's stages and steps as they are assembled, without running them.
#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "api/handles.hpp"

namespace mwcdr::host {
namespace {

// In place of an output that the user has not named.
constexpr const char* kAnyFolder = "OUT";

std::string step_line(const std::string& name, const std::string& remark) {
  return fmt::format("  {:<15} {}\n", name, remark);
}

// `listed` is its entry in a recipe, if it has one.
std::string option_lines(const Link& link, const ListedStep* listed) {
  std::string text;
  for (const OptionType& option : link.type->options) {
    const std::string& value = link.options.at(option.name);
    const std::string setting = option.name + " = " + (value.empty() ? "(none)" : value);
    Names flags;
    if (listed != nullptr && listed->step->options.contains(option.name))
      flags = placeholders(listed->step->options.at(option.name));
    std::ranges::transform(flags, flags.begin(), flag_of);
    text += flags.empty() ? fmt::format("      {}\n", setting)
                          : fmt::format("      {:<32} {}\n", setting, join(flags));
  }
  return text;
}

std::string listed_lines(const ListedStep& listed, const Link* link) {
  const RecipeStep& step = *listed.step;
  const std::string rule = condition_text(step.condition);
  if (link == nullptr)
    return step_line(step.type->name, fmt::format("off; runs {} ({})", rule, step.where));
  return step_line(step.type->name,
                   (rule.empty() ? "" : "runs " + rule + " ") + "(" + step.where + ")") +
         option_lines(*link, &listed);
}

bool is_decoder(const StepType& step) { return step.abi.kind == MWCDR_KIND_DECODER; }

// A writer that the recipe names may have made way for another.
bool is_in(const Chain& chain, const Link& link) {
  return link.type->abi.kind != MWCDR_KIND_SINK ||
         std::ranges::count(chain.links, link.type, &Link::type) > 0;
}

std::string step_lines(const StageChain& stage, const Chain* chain) {
  std::string providers;
  std::string decoders;
  std::string steps;
  const auto add = [&](const StepType& step, const std::string& lines) {
    (is_provider(step) ? providers : is_decoder(step) ? decoders : steps) += lines;
  };
  auto link = stage.steps.begin();
  for (const ListedStep& listed : stage.listing) {
    const Link* own = listed.is_on ? &*link++ : nullptr;
    if (own == nullptr || chain == nullptr || is_in(*chain, *own))
      add(*listed.step->type, listed_lines(listed, own));
  }
  for (; link != stage.steps.end(); ++link)
    add(*link->type, step_line(link->type->name, "(-s)") + option_lines(*link, nullptr));
  return (providers.empty() ? "" : "In place of inputs:\n" + providers) +
         (decoders.empty() ? ""
                           : "Options of decoders, which are chosen by content:\n" + decoders) +
         "Steps:\n" + steps;
}

std::string output_lines(const StageChain& stage, const Chain& chain) {
  std::string text;
  for (const Link& link : chain.links) {
    if (std::ranges::count(stage.steps, link.type, &Link::type) == 0)
      text += step_line(link.type->name, "(added for -o)") + option_lines(link, nullptr);
  }
  if (chain.writer == nullptr) {
    const Link& last = chain.links.empty() ? *chain.source : chain.links.back();
    return text + fmt::format("Writer: none; {} has its own output\n", last.type->name);
  }
  const std::string place = stage.output.empty() ? kAnyFolder : stage.output;
  return text + fmt::format("Writer: {} of the plugin {}, {}\n", chain.writer->step->name,
                            chain.writer->step->plugin->name,
                            chain.file_ending.empty()
                                ? chain.writer->endings.front() + " files in " + place
                                : "the one file " + place);
}

}  // namespace

void show_chain(mwcdr_job& job) {
  Run& run = job.run;
  run.settings.keep_results = false;
  if (run.settings.output.empty() && job.recipe && !job.recipe->stages.empty())
    run.settings.output = kAnyFolder;
  Names stages_off;
  const std::vector<StageChain> stages = job.stage_chains(&stages_off);
  for (const StageChain& stage : stages) {
    const ptrdiff_t place = &stage - stages.data();
    if (place > 0) job.text += "\n";
    if (stages.size() > 1) job.text += fmt::format("Stage {} of {}: ", place + 1, stages.size());
    job.text += stage.recipe.empty() ? "run" : stage.recipe;
    if (place > 0) job.text += fmt::format(", on the files of stage {}", place);
    if (stage.only != "*") job.text += " that match " + stage.only;
    job.text += "\n";
    run.settings.output = stage.output.empty() ? kAnyFolder : stage.output;
    try {
      const Chain chain = chain_of(run, stage, stages);
      job.text += printable(step_lines(stage, &chain) + output_lines(stage, chain));
    } catch (const UsageError&) {
      job.text += printable(step_lines(stage, nullptr));  // they show what is wrong
      throw;
    }
  }
  if (!stages_off.empty())
    job.text += "\nStages that are off:\n  " + join(stages_off, "\n  ") + "\n";
}

}  // namespace mwcdr::host
