// Finds out what one input holds.
#pragma once

#include <variant>

#include "run/survey.hpp"

namespace mwcdr::host {

// What the surveyors of all threads have found.
struct Collector {
  std::mutex mutex;
  Survey survey;
};

// No decoder takes the input.
struct UnknownFormat : BadInput {
  using BadInput::BadInput;
};

// Its decoder finds no part in the input.
struct EmptyInput : BadInput {
  using BadInput::BadInput;
};

// For one thread.
class Surveyor {
 public:
  Surveyor(Run& run, const Chain& chain, Collector& collector)
      : run_(run), chain_(chain), collector_(collector), instances_(run, log_) {}

  // The parts of an input, or the members of a bundle. Throws BadInput with the cause alone.
  std::variant<std::vector<FoundPart>, Listing> survey(const InputEntry& entry);
  // A source has no entry and no input.
  std::vector<FoundPart> ask(const Link& decoder, const InputEntry* entry, OpenInput* input);
  // Moves what the decoders have logged into the survey.
  void hand_in_log();

 private:
  FoundPart found(const InputEntry* input, const Link* decoder, const mwcdr_part& part);
  std::vector<const Link*> candidates(const OpenInput& input, Names& reasons);
  FoundPart survey_dataset(const InputEntry& entry);

  Run& run_;
  const Chain& chain_;
  Collector& collector_;
  WorkLog log_;
  Instances instances_;
  InputBuffers buffers_;
};

}  // namespace mwcdr::host
