// Offers one input to the decoders, surest first.
#include "run/surveyor.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "core/guard.hpp"
#include "input/bundle.hpp"
#include "run/quality_table.hpp"

namespace mwcdr::host {

FoundPart Surveyor::found(const InputEntry* input, const Link* decoder, const mwcdr_part& part) {
  const bool timeless = std::isnan(part.start) && std::isnan(part.end);
  if (!timeless &&
      !(is_valid_time(part.start) && is_valid_time(part.end) && part.start <= part.end)) {
    throw BadInput(
        fmt::format("its times run from {} to {}", format_time(part.start), format_time(part.end)));
  }
  PartKind kind{or_empty(part.content), or_empty(part.platform), or_empty(part.instrument)};
  const std::lock_guard lock(collector_.mutex);
  return {input,
          decoder,
          &*collector_.survey.kinds.insert(std::move(kind)).first,
          part.start,
          part.end,
          part.index,
          or_empty(part.key),
          (part.flags & MWCDR_PART_COMPANION) != 0};
}

// The surest first.
std::vector<const Link*> Surveyor::candidates(const OpenInput& input, Names& reasons) {
  const AtHand probing(run_.watch, input.abi().name, AtHand::Use::kDecoding);
  std::vector<std::pair<int32_t, const Link*>> ranked;
  for (const Link& decoder : chain_.decoders) {
    const char* reason = nullptr;
    const int32_t confidence = decoder.type->abi.probe(&input.abi(), &reason);
    if (confidence > 0 || !run_.settings.decoder.empty()) {
      ranked.emplace_back(-confidence, &decoder);
    } else if (run_.settings.explain && *or_empty(reason) != 0) {
      reasons.push_back(decoder.type->name + ": " + reason);
    }
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<const Link*> decoders(ranked.size());
  for (size_t i = 0; i < ranked.size(); ++i) decoders[i] = ranked[i].second;
  return decoders;
}

std::variant<std::vector<FoundPart>, Listing> Surveyor::survey(const InputEntry& entry) {
  if (entry.dataset) return std::vector{survey_dataset(entry)};
  const AtHand at_hand(run_.watch, entry.name);
  OpenInput input(entry, buffers_, run_.unpacker);
  if (std::optional<Bundle> bundle = input.as_bundle())
    return list_members(std::move(*bundle), run_.unpacker);
  if (is_quality_table(entry.name, as_characters(input.head()))) {
    const std::string_view bytes = as_characters(input.bytes());
    const std::lock_guard lock(collector_.mutex);
    collector_.survey.quality_tables.emplace(entry.name, bytes);
    return std::vector<FoundPart>();
  }
  Names reasons;
  for (const Link* decoder : candidates(input, reasons)) {
    try {
      return ask(*decoder, &entry, &input);
    } catch (const NotMyFormat& decline) {
      reasons.insert(reasons.begin(), decoder->type->name + ": " + decline.what());
    }
  }
  input.check_head();
  throw UnknownFormat(why_unread(input.head(), reasons.empty()
                                                   ? "mwcdr info says why each decoder declines it"
                                                   : join(reasons, "; ")));
}

std::vector<FoundPart> Surveyor::ask(const Link& decoder, const InputEntry* entry,
                                     OpenInput* input) {
  std::vector<FoundPart> parts;
  const std::function<void(const mwcdr_part&)> add = [&](const mwcdr_part& part) {
    parts.push_back(found(entry, &decoder, part));
  };
  instances_[decoder].survey(
      {.input_name = entry != nullptr ? entry->name : "", .input = input, .add_part = &add});
  if (parts.empty() && entry != nullptr) throw EmptyInput("holds no data");
  return parts;
}

void Surveyor::hand_in_log() {
  const std::lock_guard lock(collector_.mutex);
  Survey& survey = collector_.survey;
  std::ranges::move(log_.messages, std::back_inserter(survey.messages));
  log_.messages.clear();
  survey.findings.merge(log_.findings);
  survey.tables.merge(log_.tables);
}

FoundPart Surveyor::survey_dataset(const InputEntry& entry) {
  const mwcdr_dataset& dataset = *entry.dataset;
  std::string content = dataset.text("mwcdr_content");
  if (content.empty() && !chain_.accepted().empty()) content = chain_.accepted().front();
  const std::string platform = dataset.text("platform");
  const std::string instrument = dataset.text("instrument");
  const auto [start, end] = dataset.scan_period();
  return found(&entry, nullptr,
               {sizeof(mwcdr_part), 0, content.c_str(), platform.c_str(), instrument.c_str(), start,
                end, 0, nullptr});
}

}  // namespace mwcdr::host
