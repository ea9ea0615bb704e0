// A C++ face for findings.h: what a step has dropped, doubted or repaired.
#pragma once

#include <mwcdr/findings.h>

#include <mwcdr/context.hpp>
#include <sstream>

namespace mwcdr {

enum class Action {
  kDrop = MWCDR_ACTION_DROP,
  kDoubt = MWCDR_ACTION_DOUBT,
  kRepair = MWCDR_ACTION_REPAIR,
};

struct Finding {
  Action action;
  std::string check;  // a fixed word, such as "orbit", "noise", "outlier" or "height"
  std::string platform;
  std::string instrument{};  // "" for all
  int channel = 0;           // 0 for all
  Names layers{};            // empty for all
  Period period{};           // none unless its start is before its end
  bool whole_months = false;
  std::string input{};  // the file, if it is one file's
  std::string note{};   // the cause, with numbers, for people
};

namespace detail {

inline const mwcdr_findings& host_findings(const Context& context) {
  const void* table = context.host()->extension(MWCDR_FINDINGS, 1);
  if (table == nullptr) throw Error("this plugin was built for a newer mwcdr");
  return *static_cast<const mwcdr_findings*>(table);
}

inline Finding from_plain(const mwcdr_finding& plain) {
  const auto text = [](const char* value) { return std::string(value != nullptr ? value : ""); };
  Names layers;
  std::istringstream words(text(plain.layers));
  for (std::string word; words >> word;) layers.push_back(word);
  return {static_cast<Action>(plain.action),
          text(plain.check),
          text(plain.platform),
          text(plain.instrument),
          plain.channel,
          layers,
          {plain.start, plain.end},
          (plain.flags & MWCDR_FINDING_MONTHS) != 0,
          text(plain.input),
          text(plain.note)};
}

// Calls `use` with the C form, which holds no longer than that call.
template <class Use>
auto as_plain(const Finding& finding, const Use& use) {
  std::string layers;
  for (const std::string& layer : finding.layers) layers += (layers.empty() ? "" : " ") + layer;
  return use(mwcdr_finding{sizeof(mwcdr_finding), finding.whole_months ? MWCDR_FINDING_MONTHS : 0,
                           static_cast<int32_t>(finding.action), finding.channel,
                           finding.check.c_str(), finding.platform.c_str(),
                           finding.instrument.c_str(), layers.c_str(), finding.period.start,
                           finding.period.end, finding.input.c_str(), finding.note.c_str()});
}

}  // namespace detail

// One row of quality.csv. It prints nothing. Give the step the flag MWCDR_STEP_CHECKS.
inline void record_finding(const Context& context, const Finding& finding) {
  const mwcdr_status status = detail::as_plain(finding, [&](const mwcdr_finding& plain) {
    return detail::host_findings(context).record(context.handle(), &plain);
  });
  if (status != MWCDR_OK) throw Error(context.host()->datasets->last_error(), status);
}

// See mwcdr_findings.each.
inline std::vector<Finding> findings_so_far(const Context& context) {
  std::vector<Finding> findings;
  const auto keep = [](void* list, const mwcdr_finding* plain) {
    static_cast<std::vector<Finding>*>(list)->push_back(detail::from_plain(*plain));
  };
  const mwcdr_status status =
      detail::host_findings(context).each(context.handle(), keep, &findings);
  if (status != MWCDR_OK) throw Error(context.host()->datasets->last_error(), status);
  return findings;
}

}  // namespace mwcdr
