#include "run/survey.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "core/guard.hpp"
#include "run/workers.hpp"

namespace mwcdr::host {
namespace {

struct Collector {
  void add(const InputEntry* input, const Link* decoder, const mwcdr_part& part,
           std::vector<FoundPart>& parts) {
    const bool timeless = std::isnan(part.start) && std::isnan(part.end);
    if (!timeless &&
        !(is_valid_time(part.start) && is_valid_time(part.end) && part.start <= part.end)) {
      throw BadInput(fmt::format("its times run from {} to {}", format_time(part.start),
                                 format_time(part.end)));
    }
    PartKind kind{or_empty(part.content), or_empty(part.platform), or_empty(part.instrument)};
    const std::lock_guard lock(mutex);
    parts.push_back({input, decoder, &*survey.kinds.insert(std::move(kind)).first, part.start,
                     part.end, part.index, or_empty(part.key),
                     (part.flags & MWCDR_PART_COMPANION) != 0});
  }

  std::mutex mutex;
  Survey survey;
};

std::string unknown_format(const mwcdr_input& input, const Names& reasons) {
  const std::string head = lower(
      trim({reinterpret_cast<const char*>(input.head), std::min<size_t>(input.head_size, 256)}));
  if (head.starts_with("<!doctype html") || head.starts_with("<html") ||
      head.starts_with("<?xml")) {
    return "is a web page, not data: the download may have failed";
  }
  return fmt::format(
      "is in no known format ({})",
      reasons.empty() ? "mwcdr info says why each decoder declines it" : join(reasons, "; "));
}

class Surveyor {
 public:
  Surveyor(Run& run, const Chain& chain, Collector& collector)
      : run_(run), chain_(chain), collector_(collector), instances_(run, log_) {}

  std::vector<FoundPart> survey(const InputEntry& entry) {
    if (entry.dataset) return survey_dataset(entry);
    if (entry.bytes) run_.files.add(entry);
    OpenInput input(entry, buffers_, run_.staging);
    std::vector<std::pair<int32_t, const Link*>> candidates;
    Names reasons;
    for (const Link& decoder : chain_.decoders) {
      const char* reason = nullptr;
      const int32_t confidence = decoder.type->abi.probe(&input.abi(), &reason);
      if (confidence > 0 || !run_.settings.decoder.empty()) {
        candidates.emplace_back(-confidence, &decoder);
      } else if (run_.settings.explain && *or_empty(reason) != 0) {
        reasons.push_back(decoder.type->name + ": " + reason);
      }
    }
    std::sort(candidates.begin(), candidates.end());
    for (const auto& [confidence, decoder] : candidates) {
      try {
        return ask(*decoder, &entry, &input);
      } catch (const NotMyFormat& decline) {
        reasons.insert(reasons.begin(), decoder->type->name + ": " + decline.what());
      }
    }
    throw BadInput(unknown_format(input.abi(), reasons));
  }

  std::vector<FoundPart> ask(const Link& decoder, const InputEntry* entry, OpenInput* input) {
    std::vector<FoundPart> parts;
    const std::function<void(const mwcdr_part&)> add = [&](const mwcdr_part& part) {
      collector_.add(entry, &decoder, part, parts);
    };
    log_.messages.clear();
    instances_[decoder].survey(
        {.input_name = entry != nullptr ? entry->name : "", .input = input, .add_part = &add});
    if (parts.empty() && entry != nullptr) throw BadInput("holds no data");
    return parts;
  }

 private:
  std::vector<FoundPart> survey_dataset(const InputEntry& entry) {
    const mwcdr_dataset& dataset = *entry.dataset;
    std::string content = dataset.text("mwcdr_content");
    if (content.empty() && !chain_.accepted().empty()) content = chain_.accepted().front();
    const std::string platform = dataset.text("platform");
    const std::string instrument = dataset.text("instrument");
    const auto [start, end] = dataset.scan_period();
    const mwcdr_part part{
        sizeof part, 0, content.c_str(), platform.c_str(), instrument.c_str(), start,
        end,         0, nullptr};
    std::vector<FoundPart> parts;
    collector_.add(&entry, nullptr, part, parts);
    return parts;
  }

  Run& run_;
  const Chain& chain_;
  Collector& collector_;
  WorkLog log_;
  Instances instances_;
  InputBuffers buffers_;
};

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
  std::atomic<size_t> next = 0;
  run.reporter.start_phase("looking at the inputs", inputs.size());
  run_workers(run, std::min<size_t>(run.settings.workers, inputs.size()), [&] {
    Surveyor surveyor(run, chain, collector);
    for (size_t i = next++; i < inputs.size(); i = next++) {
      run.stop_if_cancelled();
      try {
        const std::vector<FoundPart> parts = surveyor.survey(inputs[i]);
        const std::lock_guard lock(collector.mutex);
        survey.parts.insert(survey.parts.end(), parts.begin(), parts.end());
      } catch (const BadInput& error) {
        const std::lock_guard lock(collector.mutex);
        survey.skips.push_back(skipped(inputs[i].name, error.what()));
      }
      run.reporter.advance();
    }
  });
  std::stable_sort(
      survey.parts.begin(), survey.parts.end(),
      [](const FoundPart& a, const FoundPart& b) { return std::less<>()(a.input, b.input); });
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
  std::optional<OpenInput> input;
  std::optional<OpenInput> companion;
  InputBuffers companion_buffers;
  if (part.input != nullptr) call.input = &input.emplace(*part.input, buffers, run.staging);
  if (part.companion != nullptr) {
    call.companion = &companion.emplace(*part.companion, companion_buffers, run.staging);
  }
  Instance& decoder = instances[*part.decoder];
  decoder.decode(std::move(call), part.abi());
  if (input && input->cut()) {
    decoder.say({MWCDR_WARNING, part.name() + ": the gzip stream is cut short", part.name()});
  }
}

}  // namespace mwcdr::host
