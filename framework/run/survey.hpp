// Finds out what each input holds.
#pragma once

#include "run/instance.hpp"

namespace mwcdr::host {

// What many parts have in common.
struct PartKind {
  bool operator<(const PartKind& other) const {
    return std::tie(content, platform, instrument) <
           std::tie(other.content, other.platform, other.instrument);
  }

  std::string content;
  std::string platform;
  std::string instrument;
};

// An mwcdr_part, small enough to keep half a million.
struct FoundPart {
  mwcdr_part abi() const;
  // For messages.
  std::string name() const;

  const InputEntry* input;  // none for a source
  const Link* decoder;      // none for a dataset in memory
  const PartKind* kind;
  double start;
  double end;
  int64_t index;
  std::string key;
  bool is_companion;
  const InputEntry* companion = nullptr;
  int32_t copy = 0;  // counts the parts that would have the same output name
};

struct Survey {
  std::set<PartKind> kinds;
  std::deque<InputEntry> members;  // of bundles, and files that are read once more
  size_t files = 0;                // with each bundle counted as its members
  std::vector<FoundPart> parts;    // in the order of the inputs, with their companions found
  std::vector<Message> skips;
  std::vector<FileIdentity> not_data;  // files in the output folder that no decoder knows
  std::map<std::string, std::string> quality_tables;  // the bytes of each, by its name
  // What the decoders have said, found and looked up meanwhile, as in a WorkLog.
  std::vector<Message> messages;
  Findings findings;
  std::set<std::string> tables;
};

Survey survey_inputs(Run& run, const Chain& chain, const std::vector<InputEntry>& inputs);

// Makes each step's instance when it is first needed, for one thread.
class Instances {
 public:
  Instances(Run& run, WorkLog& log, int workers = 1) : run_(run), log_(log), workers_(workers) {}
  int workers() const { return workers_; }
  Instance& operator[](const Link& link) {
    return instances_.try_emplace(&link, run_, link, log_, workers_).first->second;
  }

 private:
  Run& run_;
  WorkLog& log_;
  int workers_;  // that each may use
  std::map<const Link*, Instance> instances_;
};

// Decodes a part, or copies it if it is a dataset already.
void read_part(const FoundPart& part, Call call, Instances& instances, Run& run,
               InputBuffers& buffers);

}  // namespace mwcdr::host
