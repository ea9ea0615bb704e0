// Decides which earlier files a stage supersedes, and which it only names.
#include "run/output_folder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <mwcdr/text.hpp>

#include "core/hash.hpp"
#include "run/set_aside.hpp"

namespace mwcdr::host {
namespace {

constexpr size_t kMostDoubtfulNamed = 48;  // a year of grids
constexpr const char* kSameInputs = "the same inputs no longer give it";
constexpr const char* kNewOptions = "the present options do not give it";

// A sink need not declare whether it makes a file or a folder, so this is a guess until it has.
std::string folder_written(const std::string& output) {
  const std::optional<FileStatus> status = file_status(output);
  const std::string name = file_name(output);
  const size_t dot = name.rfind('.');
  const bool has_ending =
      dot != std::string::npos && dot > 0 &&
      std::ranges::all_of(name.substr(dot + 1), [](uint8_t c) { return std::isalpha(c) != 0; });
  return (status ? status->is_folder : !has_ending) ? output : folder_of(output);
}

std::string shard_name(const RunSettings& settings) {
  return fmt::format("{}/{}", settings.shard, settings.shards);
}

uint64_t listing_key(const std::string& path, uint64_t stamp) {
  return Hash().add(file_name(path)).add(stamp).value();
}

bool mentions_all(const std::string& command, const Names& arguments) {
  return !arguments.empty() && std::ranges::all_of(arguments, [&](const std::string& word) {
    return (command + " ").find(" " + word + " ") != std::string::npos ||
           command.find(" '" + word + "'") != std::string::npos;
  });
}

}  // namespace

OutputFolder::OutputFolder(Run& run, const Chain& chain, std::string output, std::string maker,
                           uint64_t options, Names arguments)
    : run_(run),
      chain_(chain),
      output_(std::move(output)),
      old_output_(file_status(output_)),
      folder_(folder_written(output_)),
      real_folder_(real_path(folder_)),
      arguments_(std::move(arguments)),
      origins_(run, chain) {
  own_.maker = std::move(maker);
  own_.options = options;
  for (const Link& link : chain.links) own_.steps.push_back(link.label);
  if (real_folder_.empty()) return;
  earlier_ = Manifest::read_all(folder_);
  for (const Manifest& other : earlier_) {
    for (const Output& file : other.files)
      listed_[listing_key(file.path, file.stamp)] |= other.maker == own_.maker;
  }
  std::erase_if(earlier_, [&](const Manifest& other) { return other.maker != own_.maker; });
  const bool has_run_here = std::ranges::any_of(earlier_, [&](const Manifest& other) {
    return other.shard == shard_name(run.settings) && std::ranges::any_of(other.files, is_intact);
  });
  const bool is_readable =
      chain.writer == nullptr || chain.writer == run.registry.writers().by_default();
  if (has_run_here || folder_ != output_ || !is_readable) return;
  for (const std::string& name : folder_entries(folder_).value_or(Names())) {
    const std::string path = path_in(folder_, name);
    const std::optional<FileStatus> status = file_status(path);
    if (is_plain_name(name) && status && !is_listed_as_own(path, *status).has_value())
      unlisted_.push_back(path);
  }
}

std::optional<bool> OutputFolder::is_listed_as_own(const std::string& path,
                                                   const FileStatus& status) const {
  const auto entry = listed_.find(listing_key(path, status.stamp()));
  return entry != listed_.end() ? std::optional(entry->second) : std::nullopt;
}

// An input or an output of this job. A file that has gone needs no more thought either.
bool OutputFolder::is_in_use(const std::string& path) const {
  const std::optional<FileStatus> status = file_status(path);
  return !status || run_.staging.is_protected(*status);
}

bool OutputFolder::made(const InputEntry& file) {
  const std::optional<bool> own = is_listed_as_own(file.name, file.status);
  const bool is_readable = run_.registry.writers().is_default_format(file.name);
  if (real_folder_.empty() || !own.value_or(is_readable)) return false;
  if (name_within(real_folder_, real_path(file.name)).empty()) return false;
  return own.has_value() || origins_.read(file.name).has_value();
}

bool OutputFolder::may_displace(const InputEntry& file) {
  return old_output_ && file.is_file() && old_output_->identity == file.status.identity &&
         !origins_.holds_data(file);
}

void OutputFolder::stage_done(const Survey& survey, Outcome& outcome) {
  if (output_.empty()) return;
  own_.files = outcome.outputs;
  own_.archive = Archive(arguments_, survey, run_.reporter);
  claims_ = std::move(outcome.claims);
  for (const Output& file : outcome.left) {
    if (is_intact(file)) doubtful_.insert(file.path);
  }
  for (const Output& file : outcome.superseded) superseded_.emplace(file.path, kSameInputs);
  if (folder_ != folder_written(output_)) earlier_.clear();
  folder_ = folder_written(output_);
  if (folder_ != output_) own_.options = Hash().add(own_.options).add(file_name(output_)).value();
  std::set<uint64_t> month_keys = {Output::kWholeRun};
  for (const FoundPart& part : survey.parts) month_keys.insert(month_key_of(part));
  const OutputScope scope(run_.registry, chain_, survey, own_.files);
  own_.naming = scope.naming_options(own_.files);
  for (const Manifest& earlier : earlier_) {
    judge(earlier, survey, month_keys);
    judge_not_remade(earlier, survey, scope);
  }
  judge_unlisted(survey, month_keys, scope);
}

// For files of the months that this run had too. `earlier` has no archive if it stands for files
// that no manifest lists.
void OutputFolder::judge_not_remade(const Manifest& earlier, const Survey& survey,
                                    const OutputScope& scope) {
  if (folder_ != output_) return;
  std::vector<Output> left = earlier.files;
  std::erase_if(left, [&](const Output& file) {
    return (earlier.options == own_.options && file.month_key != Output::kWholeRun) ||
           !is_in_shard(file.month_key, run_.settings) || is_in_use(file.path) || !is_intact(file);
  });
  if (left.empty()) return;
  std::set<std::string> naming = scope.naming_options(earlier.files);
  naming.insert(earlier.naming.begin(), earlier.naming.end());
  const Archive::Cover cover = earlier.path.empty() ? Archive::Cover::kPerhaps
                                                    : own_.archive.covers(earlier.archive, survey);
  // An option may send files to a folder below, where names tell nothing.
  const auto lies_here = [&](const Output& file) {
    return name_within(folder_, file.path) == file_name(file.path);
  };
  const bool writes_here = std::ranges::all_of(own_.files, lies_here);
  for (const Output& file : left) {
    if (writes_here && lies_here(file) && was_tried_again(file, earlier, cover, scope)) {
      superseded_.emplace(file.path, kNewOptions);
    } else if (scope.may_include(file, naming)) {
      not_remade_.insert(file.path);
    }
  }
}

// Where the manifest cannot settle it, the file itself must show that this run had all its inputs.
bool OutputFolder::was_tried_again(const Output& file, const Manifest& earlier,
                                   Archive::Cover cover, const OutputScope& scope) {
  if (cover == Archive::Cover::kNone) return false;
  const bool is_whole = cover == Archive::Cover::kWhole;
  if (is_whole && scope.surely_includes(file, earlier.steps)) return true;
  if (!is_whole && !own_.archive.lost.empty()) return false;
  if (!earlier.steps.empty() && !scope.surely_includes(file, earlier.steps)) return false;
  const std::optional<OriginReader::Origin> origin = origins_.read(file.path);
  return origin && scope.had_all(origin->inputs) && scope.surely_includes(file, origin->steps);
}

// With other options, as for another layer, only a month that has left the archive is in doubt.
void OutputFolder::judge(const Manifest& earlier, const Survey& survey,
                         const std::set<uint64_t>& month_keys) {
  const bool same_options = earlier.options == own_.options;
  Names left;
  for (const Output& file : earlier.files) {
    if (is_in_shard(file.month_key, run_.settings) &&
        (same_options || !month_keys.contains(file.month_key)) && !is_in_use(file.path) &&
        is_intact(file)) {
      left.push_back(file.path);
    }
  }
  if (left.empty()) return;
  const Archive::Cover cover = own_.archive.covers(earlier.archive, survey);
  if (cover == Archive::Cover::kNone) return;
  for (const std::string& path : left) {
    if (same_options && cover == Archive::Cover::kWhole) {
      superseded_.emplace(path, kSameInputs);
    } else {
      doubtful_.insert(path);
    }
  }
}

// Here the command in a file's history stands in for the manifest, and the count of files that
// were made again for the share of the archive that is still there.
void OutputFolder::judge_unlisted(const Survey& survey, const std::set<uint64_t>& month_keys,
                                  const OutputScope& scope) {
  Manifest of_other_commands;
  std::vector<Output> of_this_command;
  for (const std::string& path : unlisted_) {
    const std::optional<FileStatus> status = file_status(path);
    const auto origin = is_in_use(path) ? std::nullopt : origins_.read(path);
    if (!status || !origin || !mentions_all(origin->command, arguments_)) continue;
    const Output file{path, status->stamp(), 0, origin->month_key};
    if (origin->command == run_.settings.command) {
      of_this_command.push_back(file);
    } else if (!month_keys.contains(file.month_key) && is_in_shard(file.month_key, run_.settings)) {
      adopted_.files.push_back(file);
    } else {
      of_other_commands.files.push_back(file);
    }
  }
  judge_not_remade(of_other_commands, survey, scope);
  const auto is_list = [](const std::string& argument) { return argument.starts_with('@'); };
  const bool sure = own_.archive.lost.empty() && std::ranges::none_of(arguments_, is_list) &&
                    run_.staging.replaced() >= of_this_command.size();
  for (const Output& file : of_this_command) {
    if (sure) {
      superseded_.emplace(file.path, kSameInputs);
    } else {
      adopted_.files.push_back(file);
    }
  }
  for (const Output& file : adopted_.files) doubtful_.insert(file.path);
  adopted_.maker = own_.maker;
  adopted_.options = own_.options;
  adopted_.archive.arguments = own_.archive.arguments;
  adopted_.archive.sample = {0};  // of no part, so that no later run covers it wholly
}

void OutputFolder::settle_claims() {
  for (const auto& [path, claimant] : claimed_files(claims_)) {
    const std::optional<FileStatus> status = file_status(path);
    if (!status || run_.staging.is_protected(*status)) continue;
    if (is_listed_as_own(path, *status).value_or(false) || origins_.read(path)) {
      set_aside(run_, folder_of(claimant), path, file_name(claimant) + " supersedes it");
    } else {
      run_.reporter.say(
          {MWCDR_WARNING, fmt::format("{} is named like an earlier {}, but does not read as "
                                      "mwcdr's own, and stays",
                                      path, file_name(claimant))});
    }
  }
}

void OutputFolder::name_left(const std::set<std::string>& paths, const char* doubt) {
  Names names;
  for (const std::string& path : paths) {
    if (!is_in_use(path)) names.push_back(path);
  }
  if (names.empty()) return;
  if (const size_t count = names.size(); count > kMostDoubtfulNamed) {
    names.resize(kMostDoubtfulNamed);
    names.push_back(fmt::format("and {} more", count - kMostDoubtfulNamed));
  }
  run_.reporter.say(
      {MWCDR_WARNING, fmt::format("left from an earlier run with {}: {}", doubt, join(names))});
}

// Beside a single file a manifest would be clutter, unless that file will be found as an input.
void OutputFolder::write_manifest() {
  const std::string file = real_path(output_);
  const auto holds_it = [&](const std::string& argument) {
    return !name_within(real_path(argument), file).empty();
  };
  if (folder_ == output_ || std::ranges::any_of(arguments_, holds_it)) {
    own_.write(folder_, run_.staging);
  }
}

void OutputFolder::job_done() {
  if (output_.empty()) return;
  own_.shard = shard_name(run_.settings);
  try {
    write_manifest();
    adopted_.write(folder_, run_.staging);
  } catch (const Error& error) {
    run_.stop_if_cancelled();
    own_.path.clear();
    run_.reporter.say(
        {MWCDR_WARNING,
         fmt::format("a later run will not know what this one wrote: {}", error.what())});
  }
  settle_claims();
  for (const auto& [path, reason] : superseded_) {
    if (!is_in_use(path)) set_aside(run_, folder_, path, reason);
  }
  name_left(doubtful_, "other inputs, and out of date if those were withdrawn");
  name_left(not_remade_,
            "other options or inputs, and perhaps out of date, since this run does not give them");
  if (own_.path.empty()) return;
  std::set<uint64_t> own_files;
  for (const Output& file : own_.files) own_files.insert(listing_key(file.path, file.stamp));
  for (const Manifest& earlier : earlier_) {
    const bool adds_nothing = std::ranges::all_of(earlier.files, [&](const Output& file) {
      return own_files.contains(listing_key(file.path, file.stamp)) || !is_intact(file);
    });
    if (adds_nothing && earlier.path != own_.path) unlink(earlier.path.c_str());
  }
}

// Its files are noted, so that they are not taken for inputs; with no archive, none is ever moved.
void OutputFolder::job_failed() noexcept try {
  if (output_.empty()) return;
  own_.archive = {};
  folder_ = folder_written(output_);
  write_manifest();
} catch (const std::exception&) {
  return;  // the failure that ended the job is the one to tell
}

}  // namespace mwcdr::host
