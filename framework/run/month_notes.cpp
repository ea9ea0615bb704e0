// Writes a month's survey as a note, and makes a survey of it again.
#include "run/month_notes.hpp"

#include <fmt/core.h>

#include <bit>
#include <mwcdr/calendar.hpp>

#include "core/hash.hpp"
#include "run/manifest.hpp"
#include "run/note_json.hpp"
#include "run/reuse.hpp"

namespace mwcdr::host {
namespace {

// Times go by their bits, since JSON has no NaN.
void put_parts(const Survey& survey, Json& note) {
  Json inputs = Json::array();
  Json parts = Json::array();
  std::map<const InputEntry*, int> places = {{nullptr, -1}};
  const auto place_of = [&](const InputEntry* input) {
    const auto [entry, is_new] = places.emplace(input, inputs.size());
    if (is_new) inputs.push_back(Json::array({input->name, input->stamp()}));
    return entry->second;
  };
  for (const FoundPart& part : survey.parts) {
    parts.push_back(
        Json::array({place_of(part.input), part.decoder->type->name, part.kind->content,
                     part.kind->platform, part.kind->instrument,
                     std::bit_cast<uint64_t>(part.start), std::bit_cast<uint64_t>(part.end),
                     part.index, part.key, part.is_companion, place_of(part.companion)}));
  }
  note["inputs"] = std::move(inputs);
  note["parts"] = std::move(parts);
}

// Throws std::out_of_range or Json::exception if the note is damaged.
void take_parts(const Json& note, const Chain& chain, Survey& survey) {
  for (const Json& input : note.at("inputs"))
    survey.members.push_back({.name = input.at(0), .version = input.at(1)});
  std::map<std::string, const Link*> decoders;
  for (const Link& decoder : chain.decoders) decoders[decoder.type->name] = &decoder;
  for (const Json& part : note.at("parts")) {
    const int companion = part.at(10);
    survey.parts.push_back({&survey.members.at(part.at(0)), decoders.at(part.at(1)),
                            &*survey.kinds.insert({part.at(2), part.at(3), part.at(4)}).first,
                            std::bit_cast<double>(part.at(5).get<uint64_t>()),
                            std::bit_cast<double>(part.at(6).get<uint64_t>()), part.at(7),
                            part.at(8), part.at(9),
                            companion < 0 ? nullptr : &survey.members.at(companion)});
  }
}

}  // namespace

MonthNotes::MonthNotes(Run& run, const Chain& chain, const Supply& supply)
    : run_(run), chain_(chain), supply_(supply) {
  Hash name;
  name.add(supply.name);
  for (const Link& link : chain.links) name.add(link.label);
  name_ = name.value();
  Hash state;
  state.add(MWCDR_VERSION);
  for (const Link& decoder : chain.decoders) state.add(state_of(decoder));
  decoders_state_ = state.value();
}

std::string MonthNotes::path_of(int month) const {
  return path_in(run_.settings.output, fmt::format("{}/month_{}_{:016x}.json", kNotesFolder,
                                                   format_month(month, ""), name_));
}

uint64_t MonthNotes::fingerprint(int month) const {
  Hash hash;
  hash.add(decoders_state_);
  for (const int64_t place : supply_.files_for(month)) {
    const OfferedFile& file = supply_.files[place];
    if (file.version.empty()) return 0;
    hash.add(file_name(file.path)).add(file.version);
  }
  return hash.value();
}

std::optional<Survey> MonthNotes::recall(int month) const try {
  const Json note = read_note(path_of(month));
  const uint64_t state = fingerprint(month);
  if (note.empty() || state == 0 || note.at("fingerprint") != state) return std::nullopt;
  for (const auto& [name, table] : note.at("tables").items()) {
    if (table != run_.data.fingerprint(name)) return std::nullopt;
  }
  Survey survey;
  take_parts(note, chain_, survey);
  survey.skips = to_messages(note.at("skips"));
  survey.messages = to_messages(note.at("messages"));
  survey.findings = read_findings(note.at("findings").get<std::string>(), "findings");
  return survey;
} catch (const Json::exception&) {
  return std::nullopt;
} catch (const std::out_of_range&) {
  return std::nullopt;
} catch (const BadInput&) {
  return std::nullopt;
}

std::vector<Output> MonthNotes::outputs(int month) const {
  std::vector<Output> files = noted_outputs(run_.settings.output, read_note(path_of(month)));
  std::erase_if(files, [](const Output& file) { return !is_intact(file); });
  return files;
}

void MonthNotes::record(int month, const Survey& survey, const std::vector<Output>& made) const {
  std::vector<Output> files = outputs(month);
  std::erase_if(files, [&](const Output& old) {
    return std::ranges::count(made, old.path, &Output::path) > 0;
  });
  files.insert(files.end(), made.begin(), made.end());
  Json note = {{"fingerprint", fingerprint(month)},
               {"tables", Json::object()},
               {"files", to_json(run_.settings.output, files)},
               {"skips", to_json(survey.skips)},
               {"messages", to_json(survey.messages)},
               {"findings", table_text(survey.findings)}};
  for (const std::string& name : survey.tables) note["tables"][name] = run_.data.fingerprint(name);
  put_parts(survey, note);
  run_.staging.write_note(path_of(month), json_text(note, -1));
}

}  // namespace mwcdr::host
