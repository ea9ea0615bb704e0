// What earlier runs have left where a stage writes: which files are its own, and which of those it
// supersedes. docs/archive.md gives the rules.
#pragma once

#include "run/manifest.hpp"
#include "run/origin.hpp"
#include "run/output_scope.hpp"
#include "run/pipeline.hpp"

namespace mwcdr::host {

class OutputFolder {
 public:
  // `maker` and `options` are those of Manifest; `arguments` are the job's.
  OutputFolder(Run& run, const Chain& chain, std::string output, std::string maker,
               uint64_t options, Names arguments);

  // True if an earlier run of the same recipe or steps wrote this file here.
  bool made(const InputEntry& file);
  // True if this file has the very name of the output, and is no data, as a page is not.
  bool may_displace(const InputEntry& file);

  // When the stage is done. It moves nothing yet, since a later stage may fail.
  void stage_done(const Survey& survey, Outcome& outcome);
  void stage_failed(std::vector<Output> files) { own_.files = std::move(files); }

  // When the job is done: moves aside what is superseded, and names what may be.
  void job_done();
  void job_failed() noexcept;

 private:
  bool is_in_use(const std::string& path) const;
  // Whether this maker or another wrote the file, if any manifest says.
  std::optional<bool> is_listed_as_own(const std::string& path, const FileStatus& status) const;
  void judge(const Manifest& earlier, const Survey& survey, const std::set<uint64_t>& month_keys);
  void judge_unlisted(const Survey& survey, const std::set<uint64_t>& month_keys,
                      const OutputScope& scope);
  void judge_not_remade(const Manifest& earlier, const Survey& survey, const OutputScope& scope);
  bool was_tried_again(const Output& file, const Manifest& earlier, Archive::Cover cover,
                       const OutputScope& scope);
  void settle_claims();
  void name_left(const std::set<std::string>& paths, const char* doubt);
  void write_manifest();

  Run& run_;
  const Chain& chain_;
  std::string output_;  // a folder, or one file
  std::optional<FileStatus> old_output_;
  std::string folder_;
  std::string real_folder_;  // without links; empty if it did not exist
  Names arguments_;
  OriginReader origins_;
  Manifest own_;
  Manifest adopted_;  // the unlisted files that are in doubt, so that later runs name them too
  std::vector<Manifest> earlier_;    // of the same maker
  std::map<uint64_t, bool> listed_;  // by a hash of name and stamp: whether that maker's
  Names unlisted_;                   // files older than any manifest of this shard

  std::vector<Claim> claims_;
  std::map<std::string, const char*> superseded_;  // with the reason
  std::set<std::string> doubtful_;
  std::set<std::string> not_remade_;  // though this run may have tried
};

}  // namespace mwcdr::host
