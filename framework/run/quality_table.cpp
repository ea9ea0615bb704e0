// Writes quality.csv without harm to a user's file, and takes over the rows of earlier ones.
#include "run/quality_table.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <mwcdr/text.hpp>

#include "core/hash.hpp"
#include "run/set_aside.hpp"

namespace mwcdr::host {
namespace {

constexpr std::string_view kTableEnding = ".csv";

bool has_table_name(const std::string& name) {
  return name.starts_with("quality.") && name.ends_with(kTableEnding);
}

// Where a table goes if its usual name is taken.
std::string beside_table(const std::string& path) {
  return path.substr(0, path.size() - kTableEnding.size()) + ".new.csv";
}

std::string mark_of(std::string_view text) {
  return fmt::format("{:016x}\n", Hash().add(text).value());
}

// Nothing for a file that is absent or cannot be read.
std::optional<std::string> bytes_of(const std::string& path) try {
  const std::optional<FileStatus> status = file_status(path);
  return status && status->is_regular ? std::optional(read_file(path)) : std::nullopt;
} catch (const BadInput&) {
  return std::nullopt;
}

// The tables in one folder. Each has a note in .mwcdr/ with the mark of what was written.
class TableFolder {
 public:
  TableFolder(Run& run, std::string folder, const Names& named)
      : run_(run), folder_(std::move(folder)) {
    for (const std::string& path : named) {
      if (const auto status = file_status(path)) named_.insert(status->identity);
    }
  }

  // Returns the name that it was given.
  std::string write(std::string name, const std::string& text) {
    while (const char* reason = why_it_stays(name)) {
      const std::string taken = std::exchange(name, beside_table(name));
      run_.reporter.say({MWCDR_NOTE, fmt::format("{} stays as it is, since {}; this run's is {}",
                                                 path_of(taken), reason, name)});
    }
    const std::optional<std::string> old = bytes_of(path_of(name));
    if (old && old != text && !is_as_written(name))
      set_aside(run_, folder_, path_of(name), "a result takes its name, and it may be yours");
    // The note comes first and knows both, in case the run is stopped between the two.
    if (old != text) {
      const bool replaces = file_status(path_of(name)).has_value();
      run_.staging.write_note(note_of(name), (replaces ? mark_of(*old) : "") + mark_of(text));
      run_.staging.write_note(path_of(name), text);
    } else if (!is_as_written(name)) {
      run_.staging.write_note(note_of(name), mark_of(text));
    }
    return name;
  }

  void remove_if_ours(const std::string& name) const {
    if (why_it_stays(name) != nullptr || !is_as_written(name)) return;
    unlink(path_of(name).c_str());
    unlink(note_of(name).c_str());
  }

 private:
  std::string path_of(const std::string& name) const { return path_in(folder_, name); }
  std::string note_of(const std::string& name) const {
    return path_in(path_in(folder_, kNotesFolder), name + ".mark");
  }

  bool is_as_written(const std::string& name) const {
    const std::optional<std::string> text = bytes_of(path_of(name));
    return text && (*text == table_text({}) ||
                    bytes_of(note_of(name)).value_or("").find(mark_of(*text)) != std::string::npos);
  }

  const char* why_it_stays(const std::string& name) const {
    const std::optional<FileStatus> status = file_status(path_of(name));
    if (!status) return nullptr;
    if (named_.contains(status->identity)) return "an option names it";
    const bool is_like_ours = bytes_of(path_of(name)).value_or("").starts_with(table_text({}));
    return is_like_ours ? nullptr : "it is yours";
  }

  Run& run_;
  std::string folder_;
  std::set<FileIdentity> named_;
};

}  // namespace

bool is_quality_table(const std::string& path, std::string_view head) {
  if (!has_table_name(file_name(path))) return false;
  const std::string start = lower(decode_text(head.substr(0, 1024)));
  return std::ranges::all_of(std::array{"platform", "action", "check"}, [&](const char* column) {
    return start.find(column) != std::string::npos;
  });
}

void adopt_tables(Run& run, const Survey& survey, const std::string& own_folder) {
  if (survey.quality_tables.empty()) return;
  std::set<std::string> with_products;
  for (const FoundPart& part : survey.parts) {
    if (part.input != nullptr && part.kind->content != "swath")
      with_products.insert(folder_of(part.input->name));
  }
  for (const auto& [path, bytes] : survey.quality_tables) {
    const std::string folder = folder_of(path);
    if (!with_products.contains(folder) || survey.quality_tables.contains(beside_table(path)) ||
        (file_status(own_folder) && real_path(folder) == real_path(own_folder))) {
      continue;
    }
    try {
      run.reporter.record(read_findings(bytes, path));
    } catch (const BadInput& error) {
      run.reporter.say({MWCDR_NOTE, fmt::format("findings not taken over: {}", error.what())});
    }
  }
}

void write_quality_table(Run& run, const std::string& folder, const Names& named) {
  const RunSettings& settings = run.settings;
  const std::string of_shards = fmt::format("-of-{}.", settings.shards);
  TableFolder tables(run, folder, named);
  const std::string own =
      tables.write(settings.shards == 1 ? "quality.csv"
                                        : fmt::format("quality.{}{}csv", settings.shard, of_shards),
                   table_text(run.reporter.findings()));
  for (const std::string& name : folder_entries(folder).value_or(Names())) {
    const bool is_of_fellow = settings.shards > 1 && name.find(of_shards) != std::string::npos;
    if (has_table_name(name) && name != own && !is_of_fellow) tables.remove_if_ours(name);
  }
}

}  // namespace mwcdr::host
