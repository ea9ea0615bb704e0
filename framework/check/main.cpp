// The child process of mwcdr check. These checks call the plugin directly; those of trials.cpp go
// through the host.
#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <ctime>
#include <map>

#include "plugin_under_test.hpp"

namespace mwcdr::check {
namespace {

void load(PluginUnderTest& tested) {
  tested.announce("loading");
  const char* listing = "";
  if (mwcdr_session_create(tested.path.c_str(), &tested.session) != MWCDR_OK ||
      mwcdr_session_describe(tested.session, nullptr, MWCDR_FORMAT_TEXT, &listing) != MWCDR_OK) {
    throw Error(mwcdr_last_error());
  }
  for (const std::string& line : split(listing, "\n")) {
    if (line.starts_with(tested.path + ": ")) throw Error(line.substr(tested.path.size() + 2));
  }
  void* library = dlopen(tested.path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library != nullptr)
    tested.entry = reinterpret_cast<decltype(tested.entry)>(dlsym(library, "mwcdr_plugin_entry"));
  if (tested.entry == nullptr) throw Error("it has no mwcdr_plugin_entry");
  tested.plugin = tested.entry(MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR);
}

void check_descriptions(PluginUnderTest& tested) {
  tested.announce("calling its entry again");
  const std::clock_t start = std::clock();
  tested.entry(MWCDR_ABI_MAJOR + 1, 0);
  if (tested.entry(MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR) != tested.plugin)
    throw Error("its entry gives another descriptor the second time");
  if (std::clock() - start > CLOCKS_PER_SEC / 10) throw Error("its entry takes over 100 ms");
  const auto blank = [](const char* text) { return text == nullptr || *text == 0; };
  if (blank(tested.plugin->version)) throw Error("it has no version");
  for (const mwcdr_step* step : std::span(tested.plugin->steps, tested.plugin->step_count)) {
    if (blank(step->summary)) throw Error(fmt::format("step {} has no summary", step->name));
    for (const mwcdr_option* option : std::span(step->options, step->option_count)) {
      if (blank(option->help))
        throw Error(fmt::format("{}:{} has no help", step->name, option->name));
    }
    if (step->extension != nullptr && step->extension("no-such-extension", 1) != nullptr) {
      throw Error(fmt::format("step {} answers to an extension that does not exist", step->name));
    }
  }
}

// Each head ends at a page that may not be read.
void check_probes(PluginUnderTest& tested) {
  constexpr size_t kRoom = 65536;
  void* pages =
      mmap(nullptr, 2 * kRoom, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) throw std::bad_alloc();
  uint8_t* end = static_cast<uint8_t*>(pages) + kRoom;
  mprotect(end, kRoom, PROT_NONE);
  for (const mwcdr_step* step : tested.steps_of_kind(MWCDR_KIND_DECODER)) {
    tested.announce(fmt::format("step {} probing short heads", step->name));
    for (const size_t size : {1, 2, 3, 4, 7, 8, 31, 100, 513, 2561, 16384}) {
      for (const std::string& head :
           {noise(size), std::string(size, '\0'), std::string(size, '\xFF')}) {
        std::memcpy(end - size, head.data(), size);
        const mwcdr_input input{sizeof input, 0, "noise", end - size, static_cast<int64_t>(size)};
        const char* reason = nullptr;
        const int32_t confidence = step->probe(&input, &reason);
        if (confidence < 0 || confidence >= 50) {
          throw Error(fmt::format("step {} claims {} bytes of noise with confidence {}", step->name,
                                  size, confidence));
        }
      }
    }
  }
}

}  // namespace
}  // namespace mwcdr::check

int main(int count, char** words) {
  using namespace mwcdr::check;
  if (count < 4) {
    std::fputs("mwcdr check runs this program; it is not for use by hand\n", stderr);
    return 2;
  }
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  unsetenv("MWCDR_PLUGIN_PATH");
  mwcdr::dataset_api = mwcdr_dataset_functions();
  const std::map<std::string, void (*)(PluginUnderTest&)> checks = {
      {"loads", [](PluginUnderTest&) {}},
      {"exports", check_exports},
      {"describes", check_descriptions},
      {"probes", check_probes},
      {"creates", check_creation},
      {"foreign-input", check_foreign_input},
      {"odd-datasets", check_odd_datasets},
      {"repeats", check_repeats},
      {"samples", check_samples}};
  PluginUnderTest tested{words[2], words[3], {words + 4, words + count}};
  std::string finding;
  try {
    load(tested);
    checks.at(words[1])(tested);
  } catch (const std::exception& error) {
    finding = error.what();
  }
  mwcdr_session_destroy(tested.session);
  mwcdr::write_file(tested.folder + "/" + kVerdictFile, finding);
  return 0;
}
