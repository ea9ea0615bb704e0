// Protects a job's inputs, and hands the files of one stage to the next.
#include "run/stage_files.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

namespace mwcdr::host {
namespace {

bool is_own_output(std::list<OutputFolder>& folders, const InputEntry& file) {
  return file.is_file() &&
         std::ranges::any_of(folders, [&](OutputFolder& folder) { return folder.made(file); });
}

}  // namespace

void for_each_link(const Chain& chain, const std::function<void(const Link&)>& action) {
  if (chain.source) action(*chain.source);
  std::ranges::for_each(chain.decoders, action);
  std::ranges::for_each(chain.links, action);
}

void pass_over_own_outputs(Run& run, const Names& arguments, std::list<OutputFolder>& folders,
                           std::vector<InputEntry>& inputs) {
  const size_t count = std::erase_if(inputs, [&](const InputEntry& file) {
    if (file.argument < 1 || file.argument > std::ssize(arguments)) return false;
    const std::string& argument = arguments[file.argument - 1];
    if (argument == file.name) return false;
    if (is_own_output(folders, file)) return true;
    const auto is_in_its_way = [&](OutputFolder& folder) { return folder.may_displace(file); };
    if (!argument.starts_with('@') && std::ranges::any_of(folders, is_in_its_way)) {
      run.staging.keep({file.status.identity});
      return true;
    }
    return false;
  });
  if (count == 0) return;
  run.reporter.say(
      {MWCDR_NOTE, fmt::format("not read: {} of the files in the output folder, which "
                               "an earlier run like this one wrote, or which are no data",
                               count)});
}

Names paths_named(const std::vector<Chain>& chains) {
  std::set<std::string> named;
  for (const Chain& chain : chains) {
    for_each_link(chain, [&](const Link& link) {
      for (const OptionType& option : link.type->options) {
        if (option.type == MWCDR_OPTION_PATH) named.insert(link.options.at(option.name));
      }
    });
  }
  named.erase("");
  return {named.begin(), named.end()};
}

void protect_inputs(Run& run, const Names& arguments, const std::vector<InputEntry>& inputs,
                    const std::vector<Chain>& chains, std::list<OutputFolder>& folders) {
  std::vector<FileIdentity> files;
  files.reserve(inputs.size());
  for (const InputEntry& input : inputs) files.push_back(input.status.identity);
  for (const std::string& argument : arguments) {
    const auto status = file_status(argument.substr(argument.starts_with('@') ? 1 : 0));
    if (status) files.push_back(status->identity);
  }
  for (const std::string& path : paths_named(chains)) {
    for (const InputEntry& file : list_inputs({path}, "").entries) {
      if (file.name == path || !is_own_output(folders, file)) files.push_back(file.status.identity);
    }
  }
  run.staging.protect(files);
}

void protect_outputs(Run& run, const std::vector<Output>& outputs) {
  std::vector<FileIdentity> files;
  for (const Output& output : outputs) {
    if (const auto status = file_status(output.path)) files.push_back(status->identity);
  }
  run.staging.protect(files);
}

Names places_given(const Chain& chain, const std::string& output) {
  Names places = {output};
  for_each_link(chain, [&](const Link& link) {
    for (const auto& option : link.options) places.push_back(option.second);
  });
  return places;
}

std::vector<InputEntry> inputs_from(const std::vector<Output>& outputs, const std::string& only) {
  std::vector<InputEntry> files;
  for (const Output& output : outputs) {
    const FileStatus status = require_unchanged(output);
    if (fnmatch(only.c_str(), file_name(output.path).c_str(), 0) == 0) {
      files.push_back({output.path, status});
    }
  }
  return files;
}

FileStatus require_unchanged(const Output& output) {
  const std::optional<FileStatus> status = file_status(output.path);
  if (!status) throw Error(output.path + " has gone missing since it was written");
  if (status->stamp() != output.stamp && file_checksum(output.path) != output.checksum) {
    throw Error(output.path + " has been changed since it was written, perhaps by another run");
  }
  return *status;
}

}  // namespace mwcdr::host
