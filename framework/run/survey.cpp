// Surveys all inputs side by side, and pairs parts with their companions.
#include "run/survey.hpp"

#include <fmt/core.h>

#include <condition_variable>
#include <mwcdr/calendar.hpp>

#include "run/surveyor.hpp"
#include "run/workers.hpp"

namespace mwcdr::host {
namespace {

// Hands out the inputs, and the members of each bundle as soon as they are known, while its
// unpacked copy is at hand. For all threads.
class InputQueue {
 public:
  InputQueue(Run& run, const std::vector<InputEntry>& inputs) : run_(run), inputs_(inputs) {}

  // Nothing when all are done. `done` must follow each.
  const InputEntry* take() {
    std::unique_lock lock(mutex_);
    while (members_.empty() && next_ == inputs_.size() && taken_ > 0 && !run_.cancelled) {
      changed_.wait_for(lock, std::chrono::milliseconds(50));
    }
    run_.stop_if_cancelled();
    if (members_.empty() && next_ == inputs_.size()) return nullptr;
    ++taken_;
    if (members_.empty()) return &inputs_[next_++];
    const InputEntry* member = members_.back();
    members_.pop_back();
    return member;
  }

  void done(const std::vector<const InputEntry*>& members) {
    const std::lock_guard lock(mutex_);
    members_.insert(members_.end(), members.rbegin(), members.rend());
    --taken_;
    changed_.notify_all();
  }

 private:
  Run& run_;
  const std::vector<InputEntry>& inputs_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<const InputEntry*> members_;
  size_t next_ = 0;
  size_t taken_ = 0;
};

std::vector<const InputEntry*> add_members(Run& run, Listing listing, Survey& survey) {
  for (const auto& [name, cause] : listing.problems) survey.skips.push_back(skipped(name, cause));
  for (const std::string& text : listing.warnings) run.reporter.say({MWCDR_WARNING, text});
  std::vector<const InputEntry*> members;
  for (InputEntry& member : listing.entries) {
    run.files.add(member);
    members.push_back(&survey.members.emplace_back(std::move(member)));
  }
  run.reporter.add_to_phase(members.size());
  return members;
}

void add_parts(const Chain& chain, const InputEntry& entry, std::vector<FoundPart> parts,
               Survey& survey) {
  if (entry.in_output)
    std::erase_if(parts, [&](const FoundPart& part) { return !chain.takes(part.kind->content); });
  if (!parts.empty()) ++survey.files;
  survey.parts.insert(survey.parts.end(), parts.begin(), parts.end());
  if (entry.repeats.empty() || !chain.has_flag(MWCDR_STEP_EACH_ARGUMENT)) return;
  for (const int32_t argument : entry.repeats) {
    InputEntry& again = survey.members.emplace_back(entry);
    again.argument = argument;
    for (const FoundPart& part : parts) survey.parts.emplace_back(part).input = &again;
  }
}

void survey_all(Run& run, const Chain& chain, InputQueue& queue, Collector& collector) {
  Survey& survey = collector.survey;
  Surveyor surveyor(run, chain, collector);
  while (const InputEntry* entry = queue.take()) {
    std::vector<const InputEntry*> members;
    try {
      auto found = surveyor.survey(*entry);
      const std::lock_guard lock(collector.mutex);
      if (Listing* listing = std::get_if<Listing>(&found)) {
        members = add_members(run, std::move(*listing), survey);
      } else {
        add_parts(chain, *entry, std::get<0>(std::move(found)), survey);
      }
    } catch (const BadInput& error) {
      const std::lock_guard lock(collector.mutex);
      const bool is_foreign = dynamic_cast<const UnknownFormat*>(&error) != nullptr;
      // The user's notes and figures may lie among the outputs.
      if (!entry->in_output || !is_foreign) {
        ++survey.files;
        Message& skip = survey.skips.emplace_back(skipped(entry->name, error.what()));
        skip.is_foreign = is_foreign;
        skip.is_empty = dynamic_cast<const EmptyInput*>(&error) != nullptr;
      } else if (!entry->member) {
        survey.not_data.push_back(entry->status.identity);
      }
    }
    surveyor.hand_in_log();
    queue.done(members);
    run.reporter.advance();
  }
}

// Steps may open these by name, though the name is no path.
void name_bytes_in_memory(Run& run, const std::vector<InputEntry>& inputs) {
  std::set<std::string_view> names;
  for (const InputEntry& entry : inputs) {
    if (entry.bytes) names.insert(entry.name);
  }
  for (const InputEntry& entry : inputs) {
    if (names.contains(entry.name)) run.files.add(entry);
  }
}

// Files by name, and then what is in memory as it was given. The inputs are in that order already.
void sort_by_input(Survey& survey) {
  const auto place = [](const InputEntry& entry) {
    return std::tuple<int32_t, const std::string&, int32_t>(entry.is_file() ? 0 : entry.argument,
                                                            entry.name, entry.argument);
  };
  std::stable_sort(survey.parts.begin(), survey.parts.end(),
                   [&](const FoundPart& a, const FoundPart& b) {
                     return survey.members.empty() ? std::less<>()(a.input, b.input)
                                                   : place(*a.input) < place(*b.input);
                   });
}

void match_companions(Survey& survey) {
  std::map<std::pair<const Link*, std::string>, const InputEntry*> companions;
  std::set<std::pair<const Link*, std::string>> wanted;
  for (const FoundPart& part : survey.parts) {
    if (part.is_companion) companions.try_emplace({part.decoder, part.key}, part.input);
    if (!part.is_companion && !part.key.empty()) wanted.emplace(part.decoder, part.key);
  }
  for (FoundPart& part : survey.parts) {
    if (part.key.empty()) continue;
    const auto match = companions.find({part.decoder, part.key});
    if (!part.is_companion && match != companions.end()) part.companion = match->second;
    if (part.is_companion && !wanted.contains({part.decoder, part.key})) {
      survey.skips.push_back(
          skipped(part.name(), "is the companion of a file that is not among the inputs"));
    }
  }
}

}  // namespace

mwcdr_part FoundPart::abi() const {
  return {sizeof(mwcdr_part),
          is_companion ? MWCDR_PART_COMPANION : 0,
          kind->content.c_str(),
          kind->platform.c_str(),
          kind->instrument.c_str(),
          start,
          end,
          index,
          key.c_str()};
}

std::string FoundPart::name() const {
  if (input != nullptr) return input->name;
  return fmt::format("{} {} {}", decoder->type->name, kind->platform, format_time(start));
}

Survey survey_inputs(Run& run, const Chain& chain, const std::vector<InputEntry>& inputs) {
  Collector collector;
  Survey& survey = collector.survey;
  survey.parts.reserve(inputs.size());
  if (chain.source)
    survey.parts = Surveyor(run, chain, collector).ask(*chain.source, nullptr, nullptr);
  name_bytes_in_memory(run, inputs);
  InputQueue queue(run, inputs);
  run.reporter.start_phase("looking at the inputs", inputs.size());
  constexpr size_t kWorkersForBundle = 8;  // which any input may turn out to be
  run_workers(run, std::min<size_t>(run.settings.workers, kWorkersForBundle * inputs.size()),
              [&] { survey_all(run, chain, queue, collector); });
  sort_by_input(survey);
  match_companions(survey);
  std::sort(survey.skips.begin(), survey.skips.end(),
            [](const Message& a, const Message& b) { return a.text < b.text; });
  return std::move(survey);
}

void read_part(const FoundPart& part, Call call, Instances& instances, Run& run,
               InputBuffers& buffers) {
  call.input_name = part.name();
  if (part.decoder == nullptr) {
    DatasetPtr copy = part.input->dataset->clone();
    copy->provenance = std::make_shared<Provenance>(Provenance::take_from(*copy));
    return (*call.emit)(std::move(copy));
  }
  const AtHand at_hand(run.watch, call.input_name);
  std::optional<OpenInput> input;
  std::optional<OpenInput> companion;
  InputBuffers companion_buffers;
  if (part.input != nullptr) call.input = &input.emplace(*part.input, buffers, run.unpacker);
  if (part.companion != nullptr) {
    call.companion = &companion.emplace(*part.companion, companion_buffers, run.unpacker);
  }
  Instance& decoder = instances[*part.decoder];
  decoder.decode(std::move(call), part.abi());
  if (input && !input->loss().empty()) {
    decoder.say({MWCDR_WARNING, part.name() + ": " + input->loss(), part.name()});
  }
}

}  // namespace mwcdr::host
