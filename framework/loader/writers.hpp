// The writers among the plugins' sinks, by file ending. See output.h.
#pragma once

#include <list>

#include "loader/plugin.hpp"

namespace mwcdr::host {

struct Writer {
  bool has_ending(const std::string& ending) const {
    return std::ranges::count(endings, ending) > 0;
  }

  // A step that declares no endings stands in for the writer whose name it hides.
  const StepType* step;
  Names endings;
};

class Writers {
 public:
  // In the order of the plugin folders. `shown` is the step that has the name of `step`. Returns a
  // sentence for each of its endings that an earlier writer has.
  Names add(const StepType& step, const StepType& shown);

  // These give nothing if there is none.
  const Writer* with_ending(const std::string& ending) const;
  const Writer* of_step(const StepType& step) const;
  const Writer* by_default() const { return default_; }

  Names endings() const;
  // Whether the name ends as the default writer's files do.
  bool is_default_format(const std::string& name) const { return stem(name) != name; }
  // Without any ending of the default writer's.
  std::string stem(const std::string& name) const;
  // The ending with which steps and the host name datasets, whichever writer stores them.
  std::string default_ending() const;
  // Such a name, or a pattern for them, as `writer` gives it to a file.
  std::string name_for(const Writer& writer, const std::string& name) const;

 private:
  std::list<Writer> writers_;
  const Writer* default_ = nullptr;
};

}  // namespace mwcdr::host
