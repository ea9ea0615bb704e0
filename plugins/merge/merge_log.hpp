// What a merge has to tell its user, on the terminal and in the record.
#pragma once

#include <functional>
#include <map>
#include <mwcdr/calendar.hpp>
#include <string>
#include <vector>

namespace mwcdr::merge {

class MergeLog {
 public:
  using Show = std::function<void(const std::string& text, bool is_warning)>;
  MergeLog(Show show, bool keep_thin) : show_(std::move(show)), keep_thin_(keep_thin) {}

  void note(const std::string& topic, const std::string& text) { add(topic, text, false); }
  void warn(const std::string& topic, const std::string& text) { add(topic, text, true); }
  // The data cannot support a step. Throws, unless the user accepts `instead` by --keep-thin.
  void go_without(const std::string& topic, const std::string& cause, const std::string& instead);

  const std::map<std::string, std::string>& by_topic() const { return by_topic_; }

 private:
  void add(const std::string& topic, const std::string& text, bool is_warning);

  Show show_;
  bool keep_thin_;
  std::map<std::string, std::string> by_topic_;
};

}  // namespace mwcdr::merge
