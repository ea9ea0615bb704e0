#include "remarks.hpp"

#include <algorithm>
#include <mwcdr/calendar.hpp>
#include <mwcdr/error.hpp>

namespace mwcdr::merge {

void Remarks::add(const std::string& topic, const std::string& text, bool is_warning) {
  std::string& all = by_topic_[topic];
  all += (all.empty() ? "" : "\n") + text;
  show_(text, is_warning);
}

void Remarks::go_without(const std::string& topic, const std::string& cause,
                         const std::string& instead) {
  if (!keep_thin_) throw Error(cause + ". Add data, or pass --keep-thin: then " + instead);
  warn(topic, cause + ", so " + instead);
}

std::string format_months(std::vector<int> months) {
  std::sort(months.begin(), months.end());
  std::string text;
  for (size_t first = 0, last = 0; first < months.size(); first = ++last) {
    while (last + 1 < months.size() && months[last + 1] <= months[last] + 1) ++last;
    text += (text.empty() ? "" : ", ") + format_month(months[first]);
    if (months[last] > months[first]) text += " to " + format_month(months[last]);
  }
  return text.empty() ? "no month" : text;
}

}  // namespace mwcdr::merge
