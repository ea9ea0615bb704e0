// Copies a plugin's descriptors as far as their sizes go, and refuses faulty ones.
#include "loader/plugin.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "core/guard.hpp"
#include "loader/shared_library.hpp"

namespace mwcdr::host {
namespace {

// The sizes in ABI 1.0, the least that a plugin may give.
constexpr size_t kFirstPluginSize = offsetof(mwcdr_plugin, step_count) + sizeof(int64_t);
constexpr size_t kFirstPeriodStateSize = offsetof(mwcdr_period_state, describe) + sizeof(void*);
constexpr size_t kFirstEndingsSize = offsetof(mwcdr_file_endings, endings) + sizeof(void*);
constexpr size_t kFirstProviderSize = offsetof(mwcdr_provider, release) + sizeof(void*);
constexpr size_t kFirstStepSize = offsetof(mwcdr_step, extension) + sizeof(void*);
constexpr size_t kFirstOptionSize = offsetof(mwcdr_option, choices) + sizeof(void*);

template <class Table>
Table copy_table(const Table* table, size_t least, const char* what) {
  if (table == nullptr) throw Error(fmt::format("{} is NULL", what));
  if (table->size < least) {
    throw Error(fmt::format("{} gives its size as {}, not at least {}", what, table->size, least));
  }
  Table copy{};
  std::memcpy(&copy, table, std::min<size_t>(table->size, sizeof copy));
  return copy;
}

std::string checked_name(const char* name, const char* what) {
  std::string text = or_empty(name);
  if (text.empty() ||
      text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos) {
    throw Error(fmt::format("the name of {}, \"{}\", must be lower-case letters, digits, - and _",
                            what, text));
  }
  return text;
}

OptionType read_option(const mwcdr_option* described) {
  const mwcdr_option abi = copy_table(described, kFirstOptionSize, "an option");
  OptionType option{checked_name(abi.name, "an option"),
                    abi.type,
                    or_empty(abi.default_value),
                    or_empty(abi.help),
                    or_empty(abi.unit),
                    split(or_empty(abi.choices))};
  if (abi.type < MWCDR_OPTION_TEXT || abi.type > MWCDR_OPTION_PATH) {
    throw Error(fmt::format("the option {} has the unknown type {}", option.name, abi.type));
  }
  option.default_value = option.checked(option.default_value, "the default of " + option.name);
  return option;
}

void check_functions(const mwcdr_step& abi) {
  const auto require = [](bool present, const char* function) {
    if (!present) throw Error(fmt::format("its {} function is NULL", function));
  };
  if (abi.kind == MWCDR_KIND_COMPONENT) return require(abi.extension != nullptr, "extension");
  require(abi.create != nullptr, "create");
  require(abi.destroy != nullptr, "destroy");
  if (abi.kind == MWCDR_KIND_DECODER) require(abi.probe != nullptr, "probe");
  if (abi.kind == MWCDR_KIND_DECODER || abi.kind == MWCDR_KIND_SOURCE) {
    require(abi.survey != nullptr, "survey");
    require(abi.decode != nullptr, "decode");
  } else {
    require(abi.push != nullptr, "push");
  }
}

void read_endings(StepType& step) {
  if (step.abi.kind != MWCDR_KIND_SINK || step.abi.extension == nullptr) return;
  const auto* table =
      static_cast<const mwcdr_file_endings*>(step.abi.extension(MWCDR_FILE_ENDINGS, 1));
  if (table == nullptr) return;
  const mwcdr_file_endings declared = copy_table(table, kFirstEndingsSize, "its table of endings");
  step.writer_flags = declared.flags;
  for (const std::string& ending : step.endings.emplace(split(or_empty(declared.endings)))) {
    if (ending.size() < 2 || ending[0] != '.' ||
        ending.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789", 1) != std::string::npos) {
      throw Error(
          fmt::format("the ending \"{}\" must be a dot and lower-case letters or digits", ending));
    }
  }
  if (declared.flags != 0 && step.endings->empty()) throw Error("a writer needs a file ending");
}

void read_provider(StepType& step) {
  if (step.abi.kind != MWCDR_KIND_SOURCE || step.abi.extension == nullptr) return;
  const auto* table = static_cast<const mwcdr_provider*>(step.abi.extension(MWCDR_PROVIDER, 1));
  if (table == nullptr) return;
  step.provider = copy_table(table, kFirstProviderSize, "its provider's table");
  if (table->implied == nullptr || table->list == nullptr || table->bring == nullptr ||
      table->release == nullptr)
    throw Error("a function of its provider's table is NULL");
}

StepType read_step(const Plugin& plugin, const mwcdr_step* described) {
  const mwcdr_step abi = copy_table(described, kFirstStepSize, "a step");
  const auto list = [](const char* words) { return split(or_empty(words)); };
  StepType step{&plugin,
                abi,
                checked_name(abi.name, "a step"),
                list(abi.accepts),
                list(abi.yields),
                list(abi.required),
                list(abi.optional),
                list(abi.produced),
                {}};
  try {
    if (abi.kind < MWCDR_KIND_FILTER || abi.kind > MWCDR_KIND_COMPONENT ||
        abi.scope < MWCDR_SCOPE_DATASET || abi.scope > MWCDR_SCOPE_ALL) {
      throw Error(fmt::format("its kind {} or scope {} is unknown", abi.kind, abi.scope));
    }
    check_functions(abi);
    read_endings(step);
    read_provider(step);
    if (abi.push != nullptr && abi.extension != nullptr) {
      if (const auto* table =
              static_cast<const mwcdr_period_state*>(abi.extension(MWCDR_PERIOD_STATE, 1)))
        step.period_state = copy_table(table, kFirstPeriodStateSize, "its period state");
    }
    for (int64_t i = 0; i < abi.option_count; ++i) {
      OptionType option = read_option(not_null(abi.options, "its list of options")[i]);
      if (find_option(step.options, option.name) != nullptr) {
        throw Error("it has two options named " + option.name);
      }
      step.options.push_back(std::move(option));
    }
  } catch (const Error& error) {
    throw Error(fmt::format("step {}: {}", step.name, error.what()));
  }
  return step;
}

}  // namespace

Plugin::Plugin(std::string absolute_path) : path(std::move(absolute_path)) {
  const mwcdr_plugin* described = open_plugin(path);
  if (described == nullptr) throw Error("its mwcdr_plugin_entry returned NULL");
  if (described->abi_major != MWCDR_ABI_MAJOR) {
    throw Error(fmt::format("it was built for ABI version {}.{}, and this mwcdr has {}.{}",
                            described->abi_major, described->abi_minor, MWCDR_ABI_MAJOR,
                            MWCDR_ABI_MINOR));
  }
  const mwcdr_plugin abi = copy_table(described, kFirstPluginSize, "the plugin's descriptor");
  name = checked_name(abi.name, "the plugin");
  version = or_empty(abi.version);
  label = name + " " + version;
  for (int64_t i = 0; i < abi.step_count; ++i) {
    StepType step = read_step(*this, not_null(abi.steps, "the list of steps")[i]);
    std::vector<StepType>& list = step.abi.kind == MWCDR_KIND_COMPONENT ? components : steps;
    for (const StepType& earlier : list) {
      if (earlier.name == step.name) throw Error("it has two steps named " + step.name);
    }
    list.push_back(std::move(step));
  }
}

}  // namespace mwcdr::host
