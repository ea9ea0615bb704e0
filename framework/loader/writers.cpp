// Settles which writer has each file ending, and gives names the ending of their writer.
#include "loader/writers.hpp"

#include <fmt/core.h>

#include <set>

namespace mwcdr::host {

Names Writers::add(const StepType& step, const StepType& shown) {
  if ((step.writer_flags & MWCDR_WRITER) == 0) return {};
  Names hidden;
  for (const std::string& ending : *step.endings) {
    const Writer* earlier = with_ending(ending);
    if (earlier == nullptr || earlier->step->name == step.name) continue;
    hidden.push_back(fmt::format("the ending {} of its step {} is hidden by step {} in {}", ending,
                                 step.name, earlier->step->name, earlier->step->plugin->path));
  }
  writers_.push_back({shown.endings ? &step : &shown, *step.endings});
  if (default_ == nullptr && (step.writer_flags & MWCDR_WRITER_DEFAULT) != 0)
    default_ = &writers_.back();
  return hidden;
}

const Writer* Writers::with_ending(const std::string& ending) const {
  const auto found = std::ranges::find_if(
      writers_, [&](const Writer& writer) { return writer.has_ending(ending); });
  return found != writers_.end() ? &*found : nullptr;
}

const Writer* Writers::of_step(const StepType& step) const {
  const auto found = std::ranges::find(writers_, &step, &Writer::step);
  return found != writers_.end() ? &*found : nullptr;
}

Names Writers::endings() const {
  std::set<std::string> all;
  for (const Writer& writer : writers_) all.insert(writer.endings.begin(), writer.endings.end());
  return {all.begin(), all.end()};
}

std::string Writers::stem(const std::string& name) const {
  const size_t dot = name.rfind('.');
  const bool has_ending =
      default_ != nullptr && dot != std::string::npos && default_->has_ending(name.substr(dot));
  return has_ending ? name.substr(0, dot) : name;
}

std::string Writers::default_ending() const {
  return default_ != nullptr ? default_->endings.front() : "";
}

std::string Writers::name_for(const Writer& writer, const std::string& name) const {
  const auto ends_it = [&](const std::string& ending) { return name.ends_with(ending); };
  if (&writer == default_ || std::ranges::any_of(writer.endings, ends_it)) return name;
  return stem(name) + writer.endings.front();
}

}  // namespace mwcdr::host
