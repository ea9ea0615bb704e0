// Shows each message, and keeps it for the notes of the record.
#include "merge_log.hpp"

#include <algorithm>
#include <mwcdr/calendar.hpp>
#include <mwcdr/error.hpp>

namespace mwcdr::merge {

void MergeLog::add(const std::string& topic, const std::string& text, bool is_warning) {
  std::string& all = by_topic_[topic];
  all += (all.empty() ? "" : "\n") + text;
  show_(text, is_warning);
}

void MergeLog::go_without(const std::string& topic, const std::string& cause,
                          const std::string& instead) {
  if (!may_go_without_) throw Error(cause + ". Add data, or pass --keep-thin: then " + instead);
  warn(topic, cause + ", so " + instead);
}

void MergeLog::tell(MonthsFinding finding, const std::string& verdict, bool is_warning) {
  add("months",
      finding.platform + " " + format_months(finding.months) + " " + verdict + ": " +
          finding.reason,
      is_warning);
  keep(std::move(finding));
}

}  // namespace mwcdr::merge
