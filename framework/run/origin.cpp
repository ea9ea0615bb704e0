// Decodes an earlier output to read its history.
#include "run/origin.hpp"

#include <mwcdr/text.hpp>

namespace mwcdr::host {
namespace {

Chain decoders_alone(Run& run) {
  run.settings.keep_results = true;
  return {run, {}};
}

}  // namespace

OriginReader::OriginReader(const Run& run, const Chain& chain)
    : run_(run), chain_(chain), quiet_(run.registry), decoders_(decoders_alone(quiet_)) {}

Names OriginReader::steps_that_yield(const std::string& content) const {
  Names steps;
  for (const Link& link : chain_.links) {
    if (std::ranges::count(link.type->yields, content) > 0) steps.push_back(link.type->name);
  }
  return steps;
}

bool OriginReader::holds_data(const InputEntry& file) {
  return !survey_inputs(quiet_, decoders_, {file}).parts.empty();
}

std::optional<OriginReader::Origin> OriginReader::read(const std::string& path) {
  run_.stop_if_cancelled();
  const auto yields = [](const Link& link) { return !link.type->yields.empty(); };
  if (std::ranges::none_of(chain_.links, yields)) return std::nullopt;
  const std::optional<FileStatus> status = file_status(path);
  if (!run_.registry.writers().is_default_format(path) || !status || !status->is_regular)
    return std::nullopt;
  const std::vector<InputEntry> inputs = {{path, *status}};
  std::optional<Origin> origin;
  try {
    const Survey survey = survey_inputs(quiet_, decoders_, inputs);
    if (survey.parts.size() != 1) return std::nullopt;
    const FoundPart& part = survey.parts.front();
    const Names makers = steps_that_yield(part.kind->content);
    if (makers.empty()) return std::nullopt;
    const Emit emit = [&](DatasetPtr dataset) {
      const Provenance& provenance = *dataset->provenance;
      const auto was_run = [&](const std::string& step) { return provenance.has_step(step); };
      if (std::ranges::any_of(makers, was_run) && !provenance.history.empty() &&
          !dataset->has_attribute("CDO") && !dataset->has_attribute("NCO")) {
        origin = Origin{provenance.history.back(), month_key_of(part), provenance.steps,
                        split(provenance.earlier_inputs, "\n")};
      }
    };
    WorkLog log;
    Instances instances(quiet_, log);
    InputBuffers buffers;
    read_part(part, {.emit = &emit}, instances, quiet_, buffers);
  } catch (const Error&) {
    quiet_.cancelled = false;
    return std::nullopt;
  }
  return origin;
}

}  // namespace mwcdr::host
