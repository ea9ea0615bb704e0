// mwcdr check: starts the program mwcdr-check once for each check, and sees how it ends.
#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <mwcdr/text.hpp>
#include <thread>

#include "api/handles.hpp"
#include "check/protocol.hpp"
#include "loader/shared_library.hpp"

namespace mwcdr::host {
namespace {

class ScratchFolder {
 public:
  ScratchFolder() {
    if (mkdtemp(path_.data()) == nullptr)
      throw Error(fmt::format("cannot make {}: {}", path_, std::strerror(errno)));
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::string& path() const { return path_; }
  std::optional<std::string> read(const char* name) const {
    const std::string file = path_in(path_, name);
    return file_status(file) ? std::optional(read_file(file)) : std::nullopt;
  }

 private:
  std::string path_ = temporary_pattern();
};

pid_t start_child(Names words, const std::string& log) {
  std::vector<char*> arguments(words.size() + 1);
  for (size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
  posix_spawnattr_t settings;
  posix_spawnattr_init(&settings);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&settings, &none);
  posix_spawnattr_setflags(&settings, POSIX_SPAWN_SETSIGMASK);
  pid_t child = 0;
  const int error = posix_spawn(&child, arguments[0], &files, &settings, arguments.data(), environ);
  posix_spawnattr_destroy(&settings);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw Error(fmt::format("cannot run {}: {}", words[0], std::strerror(error)));
  return child;
}

// How it ended, or nothing if it had to be killed.
std::optional<int> wait_for_child(pid_t child, double timeout) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(timeout);
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      return std::nullopt;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return status;
}

// The finding, or "" if the check passes.
std::string run_check(const char* name, const Names& files, double timeout) {
  const ScratchFolder folder;
  Names words = {path_in(built_in_folder(), "mwcdr-check"), name, folder.path()};
  words.insert(words.end(), files.begin(), files.end());
  const std::optional<int> status =
      wait_for_child(start_child(words, path_in(folder.path(), "printed")), timeout);
  const std::string activity = folder.read(check::kActivityFile).value_or("starting");
  const std::optional<std::string> verdict = folder.read(check::kVerdictFile);
  const Names printed = split(folder.read("printed").value_or(""), "\n");
  const std::string output =
      printed.empty() ? "" : "; it printed: " + printed.front().substr(0, 200);
  if (!status) return fmt::format("{}: it did not end within {} s", activity, timeout);
  if (WIFSIGNALED(*status))
    return fmt::format("{}: it crashed ({}){}", activity, strsignal(WTERMSIG(*status)), output);
  if (!verdict) return fmt::format("{}: it ended the program{}", activity, output);
  if (!verdict->empty()) return *verdict;
  return printed.empty() ? "" : "a plugin must use the host's messages" + output;
}

}  // namespace
}  // namespace mwcdr::host

mwcdr_status mwcdr_check_plugin(const char* plugin, const char* const* samples,
                                int64_t sample_count, double timeout, const char** report) {
  using namespace mwcdr;
  using namespace mwcdr::host;
  thread_local std::string text;
  return api_call([&] {
    *not_null(report, "the report") = "";
    if (!(timeout > 0)) throw UsageError("the timeout must be a number of seconds above 0");
    Names files = {not_null(plugin, "the plugin")};
    for (int64_t i = 0; i < sample_count; ++i)
      files.emplace_back(not_null(not_null(samples, "the list of samples")[i], "a sample"));
    for (std::string& file : files) {
      if (!file_status(file)) throw UsageError(fmt::format("{}: {}", file, std::strerror(errno)));
      file = absolute_path(file);
    }
    text.clear();
    Names failed;
    for (const auto& [name, rule] : check::kChecks) {
      if (std::string_view(name) == "samples" && files.size() == 1) continue;
      const std::string finding = run_check(name, files, timeout);
      text += fmt::format("{:<5} {:<14} {}\n", finding.empty() ? "ok" : "FAIL", name,
                          finding.empty() ? rule : printable(finding));
      if (!finding.empty()) failed.emplace_back(name);
      if (!failed.empty() && failed.front() == "loads") break;
    }
    *report = text.c_str();
    if (!failed.empty()) throw Error(fmt::format("{} fails: {}", plugin, join(failed)));
  });
}
