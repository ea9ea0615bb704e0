// The host API's calls on a job: setting it up, running it, and reading what came of it.
#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "api/handles.hpp"
#include "run/workers.hpp"

using namespace mwcdr;
using namespace mwcdr::host;

namespace {

mwcdr_job& unstarted(mwcdr_job* job) {
  if (not_null(job, "the job")->started) throw UsageError("the job has been run; make a new one");
  return *job;
}

mwcdr_job& finished(mwcdr_job* job) {
  if (!not_null(job, "the job")->started) throw UsageError("the job has not been run yet");
  return *job;
}

const Recipe& recipe_of(mwcdr_job* job) {
  if (!not_null(job, "the job")->recipe) throw UsageError("the job has no recipe");
  return *job->recipe;
}

template <class List>
auto& item_at(List& items, int64_t index) {
  if (index < 0 || index >= std::ssize(items)) throw Error("there are no more", MWCDR_NOT_FOUND);
  return items[index];
}

int count_from(const std::string& text, int most) {
  const double number = parse_number(text).value_or(0);
  return number >= 1 && number <= most && number == static_cast<int>(number)
             ? static_cast<int>(number)
             : 0;
}

void set_shard(RunSettings& settings, const std::string& value) {
  const Names numbers = split(value, "/");
  const int shards = numbers.size() == 2 ? count_from(numbers[1], 1'000'000) : 0;
  const int shard = shards > 0 ? count_from(numbers[0], shards) : 0;
  if (shard == 0)
    throw UsageError(fmt::format("--shard takes K/N, with K from 1 to N, not \"{}\"", value));
  settings.shard = shard;
  settings.shards = shards;
}

void apply_setting(Run& run, const std::string& name, const std::string& value) {
  RunSettings& settings = run.settings;
  const auto flag = [&] {
    return OptionType{"", MWCDR_OPTION_FLAG, "", "", "", {}}.checked(value, name) == "true";
  };
  if (name == "output") {
    settings.output = value;
  } else if (name == "output-format") {
    settings.output_format = value;
  } else if (name == "keep-results") {
    settings.keep_results = flag();
  } else if (name == "jobs") {
    if (count_from(value, 4096) == 0)
      throw UsageError(fmt::format("--jobs takes 1 to 4096, not \"{}\"", value));
    settings.workers = count_from(value, 4096);
  } else if (name == "shard") {
    set_shard(settings, value);
  } else if (name == "decoder") {
    settings.decoder = value;
  } else if (name == "redo") {
    settings.redo = flag();
  } else if (name == "command") {
    settings.command = value;
  } else if (name == "patience") {
    const double seconds = parse_number(value).value_or(0);
    if (seconds <= 0)
      throw UsageError(
          fmt::format("the patience is a number of seconds above 0, not \"{}\"", value));
    run.watch.patience = seconds;
  } else {
    const Names known = {"output",  "output-format", "keep-results", "jobs",    "shard",
                         "decoder", "redo",          "command",      "patience"};
    throw UsageError(fmt::format("unknown setting \"{}\"{}", name, suggestion(name, known)));
  }
}

bool always(const Condition& condition) {
  return condition.when.empty() && condition.unless.empty();
}

bool needs_all_data(const RecipeStep& step) { return step.type->abi.scope == MWCDR_SCOPE_ALL; }

// True if no choice of parameters or inputs gives it a step that needs all the data at once.
bool can_be_shared(const Recipe& recipe) {
  return std::ranges::none_of(recipe.steps, needs_all_data) &&
         std::ranges::all_of(recipe.stages,
                             [](const Stage& stage) { return can_be_shared(*stage.recipe); });
}

// True if some choice of parameters leaves it a chain without such a step.
bool can_reuse(const Recipe& recipe) {
  if (!recipe.stages.empty()) {
    return std::ranges::any_of(recipe.stages,
                               [](const Stage& stage) { return can_reuse(*stage.recipe); });
  }
  return std::ranges::none_of(recipe.steps, [](const RecipeStep& step) {
    return needs_all_data(step) && always(step.condition);
  });
}

// False if its last step is a sink with files of its own.
bool ends_in_writer(const Recipe& recipe, const Writers& writers) {
  if (!recipe.stages.empty()) return ends_in_writer(*recipe.stages.back().recipe, writers);
  const StepType& last = *recipe.steps.back().type;
  return last.abi.kind != MWCDR_KIND_SINK || writers.of_step(last) != nullptr;
}

// What lasts for as long as a job runs.
class Running {
 public:
  explicit Running(mwcdr_job& job) : run_(job.run), watcher_(run_.watch.start()) {
    job.started = true;
  }
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running() { run_.unpacker.remove_copies(); }

 private:
  Run& run_;
  SignalStack stack_;
  std::jthread watcher_;
};

}  // namespace

mwcdr_status mwcdr_job_create(mwcdr_session* session, const char* recipe, mwcdr_job** created) {
  return api_call([&] {
    *not_null(created, "the result") = nullptr;
    auto job = std::make_unique<mwcdr_job>(not_null(session, "the session")->installation);
    if (recipe != nullptr) {
      job->recipe = job->installation->recipes.recipe(recipe);
      for (const OptionType& parameter : job->recipe->parameters) {
        const std::string& choices = job->choice_lists.emplace_back(join(parameter.choices, " "));
        job->parameter_views.push_back({sizeof(mwcdr_option), parameter.type,
                                        parameter.name.c_str(), parameter.default_value.c_str(),
                                        parameter.help.c_str(), parameter.unit.c_str(),
                                        choices.c_str()});
      }
    }
    *created = job.release();
  });
}

void mwcdr_job_destroy(mwcdr_job* job) { delete job; }

mwcdr_status mwcdr_job_recipe_help(mwcdr_job* job, const char** text) {
  return api_call([&] {
    const Recipe& recipe = recipe_of(job);
    job->text = trim(recipe.summary + "\n\n" + recipe.description);
    *not_null(text, "the result") = job->text.c_str();
  });
}

mwcdr_status mwcdr_job_parameter_at(mwcdr_job* job, int64_t index, const mwcdr_option** parameter) {
  return api_call([&] {
    *not_null(parameter, "the result") = &item_at(not_null(job, "the job")->parameter_views, index);
  });
}

mwcdr_status mwcdr_job_set_parameter(mwcdr_job* job, const char* name, const char* value) {
  return api_call([&] {
    const Recipe& recipe = recipe_of(&unstarted(job));
    const OptionType& parameter =
        require_option(recipe.parameters, not_null(name, "the name"), "recipe " + recipe.name);
    job->parameters[parameter.name] =
        parameter.checked(not_null(value, "the value"), "--" + parameter.name);
  });
}

mwcdr_status mwcdr_job_add_step(mwcdr_job* job, const char* step) {
  return api_call([&] {
    if (unstarted(job).recipe) throw UsageError("a job has either a recipe or steps");
    job->steps.push_back(Link::parse(job->installation->registry, not_null(step, "the step")));
  });
}

mwcdr_status mwcdr_job_add_input(mwcdr_job* job, const char* input) {
  return api_call([&] { unstarted(job).arguments.emplace_back(not_null(input, "the input")); });
}

mwcdr_status mwcdr_job_add_bytes(mwcdr_job* job, const char* name, const void* bytes,
                                 int64_t count) {
  return api_call([&] {
    const auto* first = static_cast<const uint8_t*>(not_null(bytes, "the bytes"));
    if (count < 0) throw UsageError("the count of bytes is negative");
    unstarted(job).in_memory.push_back(
        {.name = not_null(name, "the name"),
         .bytes = std::make_shared<std::vector<uint8_t>>(first, first + count)});
  });
}

mwcdr_status mwcdr_job_add_dataset(mwcdr_job* job, const mwcdr_dataset* dataset) {
  return api_call([&] {
    std::vector<InputEntry>& entries = unstarted(job).in_memory;
    entries.push_back({.name = fmt::format("dataset {}", entries.size() + 1),
                       .dataset = not_null(dataset, "the dataset")->clone()});
  });
}

mwcdr_status mwcdr_job_configure(mwcdr_job* job, const char* setting, const char* value) {
  return api_call([&] {
    apply_setting(unstarted(job).run, not_null(setting, "the setting"),
                  not_null(value, "the value"));
  });
}

mwcdr_status mwcdr_job_has_use_for(mwcdr_job* job, const char* setting) {
  return api_call([&] {
    const std::optional<Recipe>& recipe = not_null(job, "the job")->recipe;
    const std::string name = not_null(setting, "the setting");
    if (recipe && recipe->steps.size() == 1 && is_task(*recipe->steps.front().type) &&
        is_one_of(name, "inputs decoder jobs shard output-format"))
      throw Error("the recipe makes no datasets", MWCDR_NOT_FOUND);
    if (recipe &&
        ((name == "shard" && !can_be_shared(*recipe)) || (name == "redo" && !can_reuse(*recipe))))
      throw Error("the recipe needs all the data at once", MWCDR_NOT_FOUND);
    if (recipe && name == "output-format" && !ends_in_writer(*recipe, job->run.registry.writers()))
      throw Error("the recipe writes files of its own", MWCDR_NOT_FOUND);
  });
}

mwcdr_status mwcdr_job_on_hang(mwcdr_job* job, mwcdr_hang_callback on_hang, void* user) {
  return api_call([&] {
    Watch& watch = unstarted(job).run.watch;
    watch.on_hang = on_hang;
    watch.user = user;
  });
}

const char* mwcdr_input_at_hand(void) { return names_at_hand_here(); }

mwcdr_status mwcdr_job_inputs_at_hand(mwcdr_job* job, const char** names) {
  return api_call([&] {
    thread_local std::string text;
    text = not_null(job, "the job")->run.watch.inputs_at_hand();
    *not_null(names, "the result") = text.c_str();
  });
}

mwcdr_status mwcdr_job_listen(mwcdr_job* job, mwcdr_message_callback on_message,
                              mwcdr_progress_callback on_progress, void* user) {
  return api_call([&] { unstarted(job).run.reporter.listen(on_message, on_progress, user); });
}

mwcdr_status mwcdr_job_run(mwcdr_job* job) {
  return api_call([&] {
    const Running running(unstarted(job));
    return execute_job(*job);
  });
}

mwcdr_status mwcdr_job_info(mwcdr_job* job, int32_t format, const char** text) {
  return api_call([&] {
    *not_null(text, "the result") = "";
    const Running running(unstarted(job));
    const mwcdr_status status = describe_inputs(*job, format);
    *text = job->text.c_str();
    return status;
  });
}

mwcdr_status mwcdr_job_show_chain(mwcdr_job* job, const char** text) {
  return api_call([&] {
    *not_null(text, "the result") = "";
    const RunSettings settings = unstarted(job).run.settings;
    job->text.clear();
    const mwcdr_status status = guard([&] { show_chain(*job); });
    job->run.settings = settings;
    *text = job->text.c_str();
    return status;
  });
}

void mwcdr_job_cancel(mwcdr_job* job) {
  if (job == nullptr) return;
  job->run.cancelled = true;
  job->run.staging.abandon();
}

mwcdr_status mwcdr_job_take_result(mwcdr_job* job, mwcdr_dataset** result) {
  return api_call([&] {
    *not_null(result, "the result") = nullptr;
    *result = item_at(finished(job).results, 0).release();
    job->results.pop_front();
  });
}

mwcdr_status mwcdr_job_message_at(mwcdr_job* job, int64_t index, int32_t* level,
                                  const char** text) {
  return api_call([&] {
    const Message& message = item_at(finished(job).run.reporter.messages(), index);
    *not_null(level, "the level") = message.level;
    *not_null(text, "the text") = message.text.c_str();
  });
}

mwcdr_status mwcdr_job_output_at(mwcdr_job* job, int64_t index, const char** path) {
  return api_call(
      [&] { *not_null(path, "the result") = item_at(finished(job).outputs, index).c_str(); });
}
