// A C++ face for the host's services. plugin.h says when each may be used.
#pragma once

#include <mwcdr/plugin.h>

#include <charconv>
#include <map>
#include <memory>
#include <mutex>
#include <mwcdr/dataset.hpp>
#include <optional>

namespace mwcdr {

// Set when a plugin's first step is created.
inline std::atomic<const mwcdr_host*> host_api{nullptr};

// Holds one of the host's named locks. Outside a plugin there is no host, and nothing to hold.
class HostLock {
 public:
  explicit HostLock(const char* name) : host_(host_api.load()), name_(name) {
    if (host_ != nullptr) host_->lock(name_);
  }
  HostLock(const HostLock&) = delete;
  HostLock& operator=(const HostLock&) = delete;
  ~HostLock() {
    if (host_ != nullptr) host_->unlock(name_);
  }

 private:
  const mwcdr_host* host_;
  const char* name_;
};

// [start, end) in seconds since 1970 UTC.
struct Period {
  double start;
  double end;
};

// See mwcdr_part.
struct Part {
  std::string content = "swath";
  std::string platform{};
  std::string instrument{};
  double start = kMissing;
  double end = kMissing;
  int64_t index = 0;
  std::string key{};
  bool companion = false;
};

struct DataFile {
  std::string path;
  uint64_t checksum;
};

// Cheap to copy.
class Context {
 public:
  Context(const mwcdr_host* host, mwcdr_context* handle) : host_(host), handle_(handle) {}

  // Options. `text` gives "" for one with no value; `number` gives NaN, and `integer` 0.
  std::string text(const char* option) const {
    const char* value = host_->option(handle_, option);
    if (value == nullptr) throw Error(std::string("reads the undeclared option ") + option);
    return value;
  }
  bool flag(const char* option) const { return text(option) == "true"; }
  double number(const char* option) const { return parsed<double>(text(option), kMissing); }
  int64_t integer(const char* option) const { return parsed<int64_t>(text(option), 0); }

  void print(const std::string& text) const { host_->message(handle_, MWCDR_RESULT, text.c_str()); }
  void note(const std::string& text) const { host_->message(handle_, MWCDR_NOTE, text.c_str()); }
  void warn(const std::string& text) const { host_->message(handle_, MWCDR_WARNING, text.c_str()); }
  // Reports the current input, or a named one, as wholly or partly lost: the exit status will be 3.
  void skip(const std::string& cause, const std::string& input = {}) const {
    host_->skip(handle_, input.empty() ? nullptr : input.c_str(), cause.c_str());
  }
  mwcdr_status fail(mwcdr_status status, const char* message) const {
    return host_->fail(handle_, status, message);
  }
  void stop_if_cancelled() const {
    if (host_->cancelled(handle_) != 0) throw Error("cancelled", MWCDR_CANCELLED);
  }
  int workers() const { return host_->workers(handle_); }

  void emit(Dataset dataset) const { check(host_->emit(handle_, dataset.release())); }
  std::optional<Period> month() const {
    Period period{};
    if (host_->month(handle_, &period.start, &period.end) != MWCDR_OK) return std::nullopt;
    return period;
  }

  // Every data file of this name, the user's plugin folders first. An absolute name is itself.
  std::vector<DataFile> find_all_data(const std::string& name) const {
    std::vector<DataFile> files;
    while (std::optional<DataFile> file = data_at(name, std::ssize(files)))
      files.push_back(std::move(*file));
    return files;
  }
  bool has_data(const std::string& name) const { return data_at(name, 0).has_value(); }
  DataFile find_data(const std::string& name) const {
    std::optional<DataFile> file = data_at(name, 0);
    if (!file) throw Error("no plugin folder holds the data file " + name);
    return std::move(*file);
  }
  // What `read(path)` makes of a data file, read once for each place that calls this and shared by
  // all threads. Call it whenever the table is used: that puts its checksum in the output.
  template <class Read>
  const auto& table(const std::string& name, const Read& read) const {
    using Table = decltype(read(name));
    static std::mutex mutex;
    static std::map<std::pair<std::string, uint64_t>, std::unique_ptr<const Table>> tables;
    const DataFile file = find_data(name);
    const std::lock_guard<std::mutex> lock(mutex);
    auto& table = tables[{file.path, file.checksum}];
    try {
      if (!table) table = std::make_unique<const Table>(read(file.path));
    } catch (const BadInput& error) {  // A bad table must stop the run, not skip an input.
      const std::string cause = error.what();
      throw Error(cause.starts_with(file.path) ? cause : file.path + ": " + cause);
    }
    return *table;
  }

  std::string output() const { return host_->output(handle_); }
  // The temporary path to write; the host renames it to `path` when the current call succeeds.
  std::string stage_file(const std::string& path) const {
    const char* temporary = nullptr;
    check(host_->stage_file(handle_, path.c_str(), &temporary));
    return temporary;
  }

  void add_part(const Part& part) const {
    const mwcdr_part plain{sizeof plain,
                           part.companion ? MWCDR_PART_COMPANION : 0,
                           part.content.c_str(),
                           part.platform.c_str(),
                           part.instrument.c_str(),
                           part.start,
                           part.end,
                           part.index,
                           part.key.c_str()};
    check(host_->add_part(handle_, &plain));
  }
  std::span<const uint8_t> input_bytes() const {
    const uint8_t* bytes = nullptr;
    int64_t count = 0;
    check(host_->input_bytes(handle_, &bytes, &count));
    return {bytes, static_cast<size_t>(count)};
  }
  std::string input_path() const {
    const char* path = nullptr;
    check(host_->input_path(handle_, &path));
    return path;
  }
  // "" if no input is this part's companion.
  std::string companion_path() const {
    const char* path = "";
    const mwcdr_status status = host_->companion_path(handle_, &path);
    if (status != MWCDR_NOT_FOUND) check(status);
    return path;
  }
  bool wants_channel(int channel) const { return host_->wants_channel(handle_, channel) != 0; }
  bool wants_variable(const char* name) const { return host_->wants_variable(handle_, name) != 0; }
  void need_channel(int channel) const { host_->need_channel(handle_, channel); }

  // For the host's extensions.
  const mwcdr_host* host() const { return host_; }
  mwcdr_context* handle() const { return handle_; }

 private:
  void check(mwcdr_status status) const {
    if (status != MWCDR_OK) throw Error(host_->datasets->last_error(), status);
  }
  std::optional<DataFile> data_at(const std::string& name, int64_t index) const {
    const char* path = nullptr;
    uint64_t checksum = 0;
    const mwcdr_status status = host_->find_data(handle_, name.c_str(), index, &path, &checksum);
    if (status == MWCDR_NOT_FOUND) return std::nullopt;
    check(status);
    return DataFile{path, checksum};
  }
  template <class T>
  static T parsed(const std::string& text, T value) {
    std::from_chars(text.data(), text.data() + text.size(), value);
    return value;
  }

  const mwcdr_host* host_;
  mwcdr_context* handle_;
};

}  // namespace mwcdr
