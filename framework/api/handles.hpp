// What lies behind the handles of the host API.
#pragma once

#include <cfenv>

#include "core/guard.hpp"
#include "input/listing.hpp"
#include "recipe/catalog.hpp"

namespace mwcdr::host {

struct Installation {
  explicit Installation(const std::string& plugin_path)
      : registry(plugin_path), recipes(registry) {}
  // Of plugins, folders and recipes.
  std::vector<LoadFailure> failures() const {
    std::vector<LoadFailure> all = registry.failures();
    all.insert(all.end(), recipes.failures().begin(), recipes.failures().end());
    return all;
  }

  Registry registry;
  RecipeCatalog recipes;
};

// As guard, with the caller's floating-point traps and rounding set aside. Worker threads inherit
// the same. A Fortran program built with -ffpe-trap would otherwise stop at the first NaN.
template <class Action>
mwcdr_status api_call(const Action& action) noexcept {
  std::fenv_t callers;
  std::fegetenv(&callers);
  std::fesetenv(FE_DFL_ENV);
  const mwcdr_status status = guard(action);
  std::fesetenv(&callers);
  return status;
}

}  // namespace mwcdr::host

struct mwcdr_session {
  std::shared_ptr<const mwcdr::host::Installation> installation;
  std::string text{};
};

struct mwcdr_job {
  explicit mwcdr_job(std::shared_ptr<const mwcdr::host::Installation> shared)
      : installation(std::move(shared)), run(installation->registry) {}

  // The files that it names and what it was handed in memory. Reports those that are missing, and
  // settles how many threads will read them.
  std::vector<mwcdr::host::InputEntry> gather_inputs();
  // One for each stage that applies. For `stages_off`, see expand_recipe.
  std::vector<mwcdr::host::StageChain> stage_chains(mwcdr::Names* stages_off);

  std::shared_ptr<const mwcdr::host::Installation> installation;
  mwcdr::host::Run run;
  bool started = false;

  std::optional<mwcdr::host::Recipe> recipe;
  std::vector<mwcdr_option> parameter_views;
  std::deque<std::string> choice_lists;  // what those point to
  mwcdr::host::OptionValues parameters;
  std::vector<mwcdr::host::Link> steps;
  mwcdr::Names arguments;
  std::vector<mwcdr::host::InputEntry> in_memory;

  std::deque<mwcdr::host::DatasetPtr> results;
  mwcdr::Names outputs;
  std::string text;
};

namespace mwcdr::host {

// The chain of one of a job's `stages`, for the output that the run's settings have.
Chain chain_of(Run& run, const StageChain& stage, const std::vector<StageChain>& stages);
// Into the job's text, which keeps what was assembled if it throws.
void show_chain(mwcdr_job& job);

// These return MWCDR_OK or MWCDR_SKIPPED, or throw.
mwcdr_status execute_job(mwcdr_job& job);
mwcdr_status describe_inputs(mwcdr_job& job, int32_t format);

std::string describe_steps(const Installation& installation, const std::string& step,
                           int32_t format);

}  // namespace mwcdr::host
