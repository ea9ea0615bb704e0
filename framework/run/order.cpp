// Refuses a step that comes too late, by its flags or by what it changes.
#include "run/order.hpp"

#include <fmt/core.h>
#include <libdeflate.h>

#include "core/hash.hpp"
#include "run/chain.hpp"

namespace mwcdr::host {
namespace {

bool has_flag(const StepType& step, uint32_t flags) { return (step.abi.flags & flags) != 0; }

bool lists(const Names& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

bool uses_work_of(const StepType& step, const StepType& earlier) {
  return std::ranges::any_of(earlier.produced, [&](const std::string& name) {
    return lists(step.required, name) || lists(step.optional, name);
  });
}

bool share_data(const StepType& first, const StepType& second) {
  return first.accepts.empty() || std::ranges::any_of(first.accepts, [&](const std::string& kind) {
           return second.accepts_content(kind);
         });
}

// Why `step` cannot follow `earlier`; nothing if it can.
const char* objection(const StepType& step, const StepType& earlier, bool is_done_again) {
  if (&step == &earlier || !share_data(step, earlier)) return nullptr;
  if (has_flag(step, MWCDR_STEP_AS_MEASURED) && has_flag(earlier, MWCDR_STEP_NORMALISES))
    return "it needs the values as they were measured";
  if (has_flag(step, MWCDR_STEP_EDITS | MWCDR_STEP_ONCE) && has_flag(earlier, MWCDR_STEP_FINAL) &&
      !is_done_again && !uses_work_of(step, earlier))
    return "its changes would be lost";
  return nullptr;
}

std::string too_late(const StepType& step, const StepType& earlier, const char* reason) {
  return fmt::format("step {} must come before step {}, or {}", step.name, earlier.name, reason);
}

// A FINAL step is known by what it adds, which a file keeps even if it has lost its history.
bool has_been_through(const mwcdr_dataset& dataset, const StepType& step) {
  if (!step.accepts_content(dataset.text("mwcdr_content"))) return false;
  if (has_flag(step, MWCDR_STEP_FINAL) && !step.produced.empty())
    return dataset.variable(step.produced.front()) != nullptr;
  return dataset.provenance->has_step(step.name);
}

uint64_t digest_of(const mwcdr_dataset& dataset, std::initializer_list<const Names*> lists) {
  Hash hash;
  for (const Names* names : lists) {
    for (const std::string& name : *names) {
      const Variable* variable = dataset.variable(name);
      if (variable == nullptr) continue;
      hash.add(name).add(libdeflate_crc32(0, variable->data.get(),
                                          variable->count * element_size(variable->type)));
    }
  }
  return hash.value();
}

Provenance::FinalValues final_values(const mwcdr_dataset& dataset, const StepType& step) {
  return {&step, digest_of(dataset, {&step.required, &step.optional}),
          digest_of(dataset, {&step.produced})};
}

void check_needs(const std::vector<Link>& links) {
  Names produced;
  for (auto link = links.begin(); link != links.end(); ++link) {
    const StepType& step = *link->type;
    for (auto later = link + 1; later != links.end(); ++later) {
      if (later->type == &step && has_flag(step, MWCDR_STEP_ONCE)) {
        throw UsageError(
            fmt::format("step {} is an adjustment, and cannot be applied twice", step.name));
      }
      for (const std::string& variable : step.required) {
        if (lists(later->type->produced, variable) && !lists(produced, variable)) {
          throw UsageError(fmt::format("step {} needs {}, so it must come after step {}", step.name,
                                       variable, later->type->name));
        }
      }
    }
    produced.insert(produced.end(), step.produced.begin(), step.produced.end());
  }
}

}  // namespace

void check_order(const Registry& registry, std::vector<Link>& links) {
  check_needs(links);
  for (auto link = links.begin(); link != links.end(); ++link) {
    const StepType& step = *link->type;
    for (const StepType* other : registry.steps()) {
      const auto is_other = [&](const Link& each) { return each.type == other; };
      const bool comes_later = std::any_of(link, links.end(), is_other);
      if (const char* reason = objection(step, *other, comes_later)) {
        if (std::any_of(links.begin(), link, is_other))
          throw UsageError(too_late(step, *other, reason));
        link->cannot_follow.emplace_back(other, reason);
      } else if (has_flag(*other, MWCDR_STEP_FINAL) && !comes_later &&
                 step.abi.kind == MWCDR_KIND_FILTER && !uses_work_of(step, *other)) {
        link->must_not_undo.push_back(other);
      }
    }
  }
}

void check_history(const Link& link, const mwcdr_dataset& dataset) {
  if (has_flag(*link.type, MWCDR_STEP_ONCE) && dataset.provenance->has_step(link.type->name)) {
    throw BadInput("it has been through this adjustment already");
  }
  for (const auto& [earlier, reason] : link.cannot_follow) {
    if (has_been_through(dataset, *earlier)) {
      throw BadInput(fmt::format("it has been through step {} already, and {}", earlier->name,
                                 too_late(*link.type, *earlier, reason)));
    }
  }
}

void note_final(const Link& link, mwcdr_dataset& dataset) {
  dataset.provenance->final_values.clear();
  for (const StepType* earlier : link.must_not_undo) {
    if (has_been_through(dataset, *earlier))
      dataset.provenance->final_values.push_back(final_values(dataset, *earlier));
  }
}

void check_final(const Link& link, mwcdr_dataset& dataset) {
  for (const Provenance::FinalValues& before :
       std::exchange(dataset.provenance->final_values, {})) {
    if (!has_been_through(dataset, *before.step)) continue;
    const Provenance::FinalValues after = final_values(dataset, *before.step);
    if (after.used != before.used && after.added == before.added)
      throw UsageError(too_late(*link.type, *before.step, "its changes would be lost"));
  }
}

}  // namespace mwcdr::host
