// What a merge has to tell its user: on the terminal, in the record and in quality.csv.
#pragma once

#include <functional>
#include <map>
#include <mwcdr/calendar.hpp>
#include <mwcdr/findings.hpp>
#include <string>
#include <vector>

namespace mwcdr::merge {

// Months of one satellite that were dropped, doubted or repaired for one reason.
struct MonthsFinding {
  Action action;
  std::string check;
  std::string platform;
  std::vector<int> months;  // in order
  std::string reason;
};

class MergeLog {
 public:
  using Show = std::function<void(const std::string& text, bool is_warning)>;
  MergeLog(Show show, bool may_go_without)
      : show_(std::move(show)), may_go_without_(may_go_without) {}

  void note(const std::string& topic, const std::string& text) { add(topic, text, false); }
  void warn(const std::string& topic, const std::string& text) { add(topic, text, true); }
  // The data cannot support a step. Throws, unless the user has accepted `instead`.
  void go_without(const std::string& topic, const std::string& cause, const std::string& instead);
  // Shows "NOAA-6 1983-04 left out: <reason>", with that verdict, and keeps the finding.
  void tell(MonthsFinding finding, const std::string& verdict, bool is_warning);
  // Keeps it without a word.
  void keep(MonthsFinding finding) { findings_.push_back(std::move(finding)); }

  const std::map<std::string, std::string>& by_topic() const { return by_topic_; }
  const std::vector<MonthsFinding>& findings() const { return findings_; }

 private:
  void add(const std::string& topic, const std::string& text, bool is_warning);

  Show show_;
  bool may_go_without_;
  std::map<std::string, std::string> by_topic_;
  std::vector<MonthsFinding> findings_;
};

}  // namespace mwcdr::merge
