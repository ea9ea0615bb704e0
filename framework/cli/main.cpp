// The mwcdr command. It uses nothing of the library but the host API.
#include <fmt/core.h>
#include <malloc.h>
#include <sched.h>

#include <memory>
#include <mwcdr/error.hpp>
#include <mwcdr/text.hpp>
#include <utility>

#include "arguments.hpp"
#include "console.hpp"
#include "signals.hpp"

namespace mwcdr::cli {
namespace {

using Words = std::vector<std::string>;

const Flag kPluginPath = {"plugin-path", "DIR", "also load the plugins in this folder", true};
const Flag kHelp = {"help,h", "", "show this help"};
const Flag kJson = {"json", "", "print JSON"};
const Flag kStep = {"step,s", "STEP", "name, or name:key=value,key=value; see mwcdr plugins", true};
const Flag kDecoder = {"decoder", "NAME", "try no other decoder"};
const std::vector<Flag> kJobFlags = {
    {"output,o", "OUT", "the folder to write to, or one file, whose ending chooses the format"},
    {"output-format", "ENDING", "the format of the files in a folder, by their ending"},
    {"show-chain", "", "print the steps and their options as assembled, and run nothing"},
    {"jobs,j", "N", "number of workers (default: all cores)"},
    {"shard", "K/N", "do only share K, from 1, of N shares of the satellite-months"},
    {"redo", "", "redo satellite-months whose outputs are up to date"},
    {"quiet,q", "", "show only results, warnings and errors"},
    kDecoder,
    kPluginPath,
    kHelp};

void check(mwcdr_status status) {
  if (status != MWCDR_OK) throw Error(mwcdr_last_error(), status);
}

// Those that this process may use, which on a cluster are fewer than the machine has.
int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

class Job {
 public:
  Job(mwcdr_session* session, const char* recipe) {
    check(mwcdr_job_create(session, recipe, &job_));
    guard_job(job_);
  }
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job() {
    guard_job(nullptr);
    mwcdr_job_destroy(job_);
  }

  mwcdr_job* get() const { return job_; }
  bool has_use_for(const std::string& setting) const {
    return mwcdr_job_has_use_for(job_, setting.c_str()) == MWCDR_OK;
  }

  void configure(const Arguments& arguments, const Words& command) const {
    show_job(job_, arguments.has("quiet"));
    check(mwcdr_job_configure(job_, "command", quote_command(command).c_str()));
    check(mwcdr_job_configure(job_, "jobs", std::to_string(usable_cores()).c_str()));
    const char* patience = std::getenv("MWCDR_PATIENCE");
    if (patience != nullptr && *patience != 0)
      check(mwcdr_job_configure(job_, "patience", patience));
    for (const char* setting : {"output", "output-format", "jobs", "shard", "redo", "decoder"}) {
      for (const std::string& value : arguments.all(setting)) {
        check(mwcdr_job_configure(job_, setting, value.c_str()));
      }
    }
    for (const std::string& step : arguments.all("step"))
      check(mwcdr_job_add_step(job_, step.c_str()));
    for (const std::string& input : arguments.words)
      check(mwcdr_job_add_input(job_, input.c_str()));
  }

  void run_or_show(const Arguments& arguments) const {
    if (!arguments.has("show-chain")) return check(mwcdr_job_run(job_));
    const char* text = "";
    const mwcdr_status status = mwcdr_job_show_chain(job_, &text);
    print_result(text);
    check(status);
  }

 private:
  mwcdr_job* job_ = nullptr;
};

struct Invocation {
  // Nothing if the user asked for help, which has then been shown.
  std::optional<Arguments> parse(const std::string& usage, const std::vector<Flag>& own,
                                 const std::vector<Flag>& general) const {
    std::vector<Flag> flags = own;
    flags.insert(flags.end(), general.begin(), general.end());
    Arguments arguments = parse_arguments(rest, flags);
    if (!arguments.has("help")) return arguments;
    print_result(fmt::format("Usage: mwcdr {} {}\n{}{}", name, usage, flag_help("Options", own),
                             flag_help("General options", general)));
    return std::nullopt;
  }

  mwcdr_session* session;
  Words command;  // as typed
  std::string name;
  Words rest;
};

void show_overview(mwcdr_session* session) {
  std::string text =
      "mwcdr makes climate data records from microwave sounder files.\n\n"
      "Usage: mwcdr COMMAND [INPUT]... [OPTION]...\n"
      "An INPUT is a file, a folder, a tar or zip, or @list. mwcdr COMMAND --help shows its "
      "options.\n\n"
      "Commands:\n"
      "  info         What each file is, by content\n"
      "  run          Any chain of steps, left to right\n"
      "  plugins      The steps and their options, and any plugin that failed to load\n"
      "  check        Test a plugin against the ABI's rules\n\n"
      "Recipes (the path of your own works too):\n";
  const char* name = nullptr;
  const char* summary = nullptr;
  for (int64_t i = 0; mwcdr_session_recipe_at(session, i, &name, &summary) == MWCDR_OK; ++i) {
    text += fmt::format("  {:<12} {}\n", name, summary);
  }
  print_result(text +
               "\nExit status: 0 done; 1 failed; 2 wrong usage; 3 done, but inputs were skipped.");
}

void info(const Invocation& call) {
  const auto arguments = call.parse("FILE... [--json]\n\nWhat each file is, by content",
                                    {kJson, kDecoder}, {kPluginPath, kHelp});
  if (!arguments) return;
  const Job job(call.session, nullptr);
  job.configure(*arguments, call.command);
  const char* text = "";
  const mwcdr_status status = mwcdr_job_info(
      job.get(), arguments->has("json") ? MWCDR_FORMAT_JSON : MWCDR_FORMAT_TEXT, &text);
  print_result(text);
  check(status);
}

void plugins(const Invocation& call) {
  const auto arguments =
      call.parse("[STEP] [--json]\n\nThe steps, and any plugin that failed to load",
                 {kJson, {"markdown", "", "print Markdown"}}, {kPluginPath, kHelp});
  if (!arguments) return;
  if (arguments->words.size() > 1) throw UsageError("plugins takes one step at most");
  int32_t format = arguments->has("json") ? MWCDR_FORMAT_JSON : MWCDR_FORMAT_TEXT;
  if (arguments->has("markdown")) format = MWCDR_FORMAT_MARKDOWN;
  const char* text = "";
  check(mwcdr_session_describe(call.session,
                               arguments->words.empty() ? nullptr : arguments->words[0].c_str(),
                               format, &text));
  print_result(text);
}

void check_plugin(const Invocation& call) {
  const auto arguments = call.parse(
      "PLUGIN.so [SAMPLE]...\n\nTest a plugin against the ABI's rules, and on any sample files",
      {{"timeout", "SECONDS", "for each check (default: 60)"}}, {kHelp});
  if (!arguments) return;
  if (arguments->words.empty()) throw UsageError("name the plugin to check");
  std::vector<const char*> files(arguments->words.size());
  for (size_t i = 0; i < files.size(); ++i) files[i] = arguments->words[i].c_str();
  const double timeout =
      arguments->has("timeout") ? parse_number(arguments->all("timeout")[0]).value_or(0) : 60;
  const char* report = "";
  const mwcdr_status status =
      mwcdr_check_plugin(files[0], files.data() + 1, std::ssize(files) - 1, timeout, &report);
  print_result(report);
  check(status);
}

void run(const Invocation& call) {
  const auto arguments = call.parse(
      "INPUT... [-s STEP]... -o OUT\n\nAny chain of steps, left to right", {kStep}, kJobFlags);
  if (!arguments) return;
  const Job job(call.session, nullptr);
  job.configure(*arguments, call.command);
  job.run_or_show(*arguments);
}

Flag flag_for(const mwcdr_option& parameter) {
  constexpr std::array<const char*, 5> kValueNames = {"TEXT", "", "N", "X", "PATH"};
  Flag flag{parameter.name, kValueNames.at(parameter.type), parameter.help};
  Words notes;
  if (*parameter.choices != 0) notes.push_back(join(split(parameter.choices)));
  if (*parameter.unit != 0) notes.emplace_back(parameter.unit);
  const std::string usual = parameter.default_value;
  if (parameter.type == MWCDR_OPTION_FLAG && usual == "true") flag.value = "true|false";
  if (!usual.empty() && usual != "false") notes.push_back("default: " + usual);
  if (!notes.empty()) flag.help += " (" + join(notes, "; ") + ")";
  return flag;
}

// A recipe that is older than one of them may have a parameter of its name, and keeps that.
std::vector<Flag> general_flags(const Job& job, const std::vector<Flag>& parameters) {
  std::vector<Flag> flags = kJobFlags;
  std::erase_if(flags, [&](const Flag& flag) {
    return std::ranges::count(parameters, flag.name, &Flag::name) > 0;
  });
  for (Flag& flag : flags) {
    if (job.has_use_for(split(flag.name, ",").front())) continue;
    if (flag.name == "redo") {
      flag.help = "changes nothing, since this command never reuses an output";
    } else {
      flag.offered = false;
    }
  }
  return flags;
}

void recipe(const Invocation& call) {
  const Job job(call.session, call.name.c_str());
  std::vector<Flag> parameters;
  const mwcdr_option* parameter = nullptr;
  while (mwcdr_job_parameter_at(job.get(), std::ssize(parameters), &parameter) == MWCDR_OK) {
    parameters.push_back(flag_for(*parameter));
  }
  const char* help = "";
  check(mwcdr_job_recipe_help(job.get(), &help));
  const std::string subject =
      job.has_use_for("inputs") || parameters.empty() ? "" : parameters.front().name;
  auto arguments = call.parse(
      fmt::format("{} [OPTION]...\n\n{}", subject.empty() ? "[INPUT]..." : upper(subject), help),
      parameters, general_flags(job, parameters));
  if (!arguments) return;
  if (!subject.empty()) {
    Words& values = arguments->flags[subject];
    for (const std::string& word : std::exchange(arguments->words, {})) values.push_back(word);
    if (values.size() > 1) throw UsageError("name one " + subject + ", not " + join(values));
  }
  for (const Flag& flag : parameters) {
    for (const std::string& value : arguments->all(flag.name)) {
      check(mwcdr_job_set_parameter(job.get(), flag.name.c_str(), value.c_str()));
    }
    arguments->flags.erase(flag.name);
  }
  job.configure(*arguments, call.command);
  job.run_or_show(*arguments);
}

void dispatch(const Words& command) {
  const Arguments early = parse_arguments(command, {kPluginPath}, true);
  const std::string name = early.words.empty() ? "" : early.words.front();
  if (name == "--version") return print_result(fmt::format("mwcdr {}", mwcdr_version()));
  Invocation call{nullptr, command, name, command};
  if (!name.empty()) call.rest.erase(std::find(call.rest.begin(), call.rest.end(), name));
  // Before any plugin is loaded, since the one to be checked may crash.
  if (name == "check") return check_plugin(call);
  check(mwcdr_session_create(join(early.all("plugin-path"), ":").c_str(), &call.session));
  const std::unique_ptr<mwcdr_session, void (*)(mwcdr_session*)> owner(call.session,
                                                                       mwcdr_session_destroy);
  if (name == "--help" || name == "-h" || name == "help") return show_overview(call.session);
  if (name.empty() || name.starts_with('-'))
    throw UsageError("start with a command; mwcdr --help lists them");
  if (name == "info") return info(call);
  if (name == "plugins") return plugins(call);
  if (name == "run") return run(call);
  recipe(call);
}

}  // namespace
}  // namespace mwcdr::cli

int main(int count, char** words) {
  // Orbit after orbit needs the same few megabytes: keep them rather than ask the kernel each time.
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
  setenv("OPENBLAS_NUM_THREADS", "1", 0);  // else merely loading it starts a thread for each core
  // Many cluster file systems have no locks, and none is needed: outputs are renamed into place.
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
  mwcdr::cli::take_over_signals();
  try {
    mwcdr::cli::dispatch({words + 1, words + count});
    if (std::ferror(stdout) != 0) throw mwcdr::Error("cannot write the results to stdout");
    return 0;
  } catch (const mwcdr::Error& error) {
    const bool known = error.status() == MWCDR_USAGE || error.status() == MWCDR_SKIPPED;
    mwcdr::cli::print_error((error.status() == MWCDR_SKIPPED ? "" : "error: ") +
                            std::string(error.what()));
    return known ? error.status() : MWCDR_FAILED;
  } catch (const std::exception& error) {
    mwcdr::cli::print_error(std::string("error: ") + error.what());
    return MWCDR_FAILED;
  }
}
